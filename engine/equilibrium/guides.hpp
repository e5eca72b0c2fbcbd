// Estimates that steer a search. No verdict rests on them.
#pragma once

#include <optional>

#include "engine/equilibrium/settings.hpp"
#include "engine/watershed/scenario.hpp"

namespace loadline {

/// For each day, about how much base brings the water to `ph`, in mg/L as CaCO3. Its sign is exact, and
/// unlike pH it is nearly linear in the loads. `mg_l` holds daily values, pH among them.
void base_to_reach(double ph, const PerPollutant<DailySeries>& mg_l, DailySeries& base_mg_l);

/// The aluminum that its solid leaves dissolved, in water with about 150 mg/L of sulfate.
double aluminum_left_mg_l(const EquilibriumSettings& settings, double ph, double temperature_c);
/// The pH at which that is least.
double ph_of_least_aluminum(const EquilibriumSettings& settings, double temperature_c);

/// Dissolved aluminum is met either by leaving little aluminum, or by holding pH where little dissolves. This
/// is the scenario with endpoints of pH, after its own, that ask for the second; none if no pH will do all
/// year.
std::optional<Scenario> with_aluminum_held_by_ph(const Scenario& scenario);

}  // namespace loadline
