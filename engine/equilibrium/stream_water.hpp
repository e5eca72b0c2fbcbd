// The stream's pollutants as component totals, and back.
#pragma once

#include "engine/equilibrium/settings.hpp"
#include "engine/watershed/pollutant.hpp"

namespace loadline {

inline constexpr double kCarbonGPerMol = 12.011;

/// In mol/L, which is taken as mol/kg. It may also be a change, or a mass in kmol.
struct StreamWater {
  speciation::Amounts totals;
  double mn_oxide = 0;  ///< Oxidized manganese, which takes no part in equilibrium.

  void add(const StreamWater& other, double times) {
    for (const speciation::Component component : speciation::kComponents)
      totals[component] += times * other.totals[component];
    mn_oxide += times * other.mn_oxide;
  }
};

/// Net acidity stands for total H, since gas exchange, oxidation and the settling of hydroxides all leave it
/// as it is. Both maps are linear.
StreamWater water_of(const PerPollutant<double>& mg_l);
PerPollutant<double> concentrations_of(const StreamWater& water);

/// What comes with each mg/L of alkalinity from the reagent; net acidity is -1.
PerPollutant<double> brought_by(speciation::Reagent reagent);

/// Dissolved CO2 in mol/L under 1 atm of it (eq. 1).
double co2_solubility(double temperature_c);

}  // namespace loadline
