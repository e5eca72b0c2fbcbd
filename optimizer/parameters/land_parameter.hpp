// The parameters of land uses that can be fitted or varied, by HSPF's names and in its units.
#pragma once

#include <vector>

#include "optimizer/parameters/scenario_parameter.hpp"

namespace loadline {

std::vector<ParameterQuantity> land_quantities();

/// The land uses that have this quantity and some area; only the one named `id`, unless that is empty.
std::vector<std::size_t> uses_with(const Scenario& scenario, const ParameterQuantity& quantity,
                                   std::string_view id);

/// The mean over its uses and, for a monthly one, over the year.
double land_value(const Scenario& scenario, const ScenarioParameter& parameter);

/// Gives each use `times` its own mean, plus `plus`; months keep their ratios. The land is then stale.
void change_land(Scenario& scenario, const ScenarioParameter& parameter, double times, double plus);

}  // namespace loadline
