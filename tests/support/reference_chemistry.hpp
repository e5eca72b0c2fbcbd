// The rate laws of Appendix B of the Paint Creek TMDL, written apart from the engine so that they can check
// it.
#pragma once

#include "engine/watershed/scenario.hpp"

namespace loadline::test::reference {

using Water = PerPollutant<double>;

/// Eq. 2, and its inverse off the flat.
double ph(const PhCurve& curve, double net_acidity_mg_l);
double net_acidity_mg_l(const PhCurve& curve, double ph);

/// Eq. 4, with a sixtieth of the printed abiotic constant.
double ferrous_loss_per_day(double ph, double temperature_c, double oxygen_mg_l, double bacteria_mg_l);

/// Eq. 13-14.
double reaeration_per_day(double velocity_m_day, double depth_m, double temperature_c);

/// Weiss's formula (1970), which is not the one that the engine uses.
double oxygen_saturation_mg_l(double temperature_c);

/// What water becomes along the scenario's first reach at steady flow and the first day's weather, by
/// classical Runge-Kutta in 2,000 steps. It is for oxygen above 1 mg/L, and leaves out the solubilities.
Water after_reach(const Scenario& scenario, double flow_m3_s, Water water);

}  // namespace loadline::test::reference
