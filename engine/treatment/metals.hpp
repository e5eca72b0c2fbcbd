// The acidity of metals, and what becomes of them in a structure.
#pragma once

#include <span>

#include "engine/treatment/treatment.hpp"

namespace loadline {

/// Dissolved metals, in mg/L.
struct WaterAnalysis {
  double ph = 7;
  double ferrous = 0;
  double ferric = 0;
  double al = 0;
  double mn = 0;
};
/// 50 (2 Fe2 / 56 + 3 Fe3 / 56 + 3 Al / 27 + 2 Mn / 55 + 1000 x 10^-pH), in mg/L as CaCO3.
double calculated_acidity_mg_l(const WaterAnalysis& analysis);

/// Sets the solids to the aluminum and ferric iron that are above their solubility at the water's pH.
void precipitate(const Setting& setting, Water& water);

/// Turns ferrous iron to ferric for the time that each day's flow takes to pass through `volume_m3`.
void oxidize(const Setting& setting, double volume_m3, Water& water);

/// After iron is taken out, against rounding.
void keep_ferrous_within_iron(Water& water);

/// e^(-clearance / flow) for each day: what a first-order loss leaves. A dry day keeps all.
void first_order_survival(double clearance_m3_day, const Water& water, Buffer<double>& survival);

/// A divisor for a day that may be dry.
inline double wet_flow(double flow_m3_day) {
  return flow_m3_day > 1e-12 ? flow_m3_day : 1e-12;
}

/// Under equilibrium chemistry, makes the solid aluminum that of the water's own equilibrium, at the year's
/// mean temperature. Too much alkalinity then dissolves it again.
void equilibrate_aluminum(const Setting& setting, Water& water);

}  // namespace loadline
