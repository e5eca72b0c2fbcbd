#include "optimizer/calibration/adjustment.hpp"

#include "optimizer/parameters/scenario_parameter.hpp"

namespace loadline::calibration {
namespace {

bool is_law(const SourceLoad& load) {
  return std::holds_alternative<Concentration>(load) || std::holds_alternative<PowerLaw>(load);
}

void set_value(Scenario& scenario, const NewValue& change) {
  const ScenarioParameter parameter = find_parameter(scenario, change.name);
  const std::vector<Site> sites = scenario.sites;
  const double flow_scale = scenario.flow_scale;
  set_parameter(scenario, parameter, change.value);
  scenario.sites = sites;
  scenario.flow_scale = flow_scale;
}

void set_law(Scenario& scenario, const NewLaw& change) {
  Source& source = scenario.sources[change.source];
  if (change.pollutant == Pollutant::fe && is_law(source.loads[Pollutant::fe])) {
    set_value(scenario, {"fe_a@source:" + source.id, change.law.a});  // These take ferrous iron along.
    set_value(scenario, {"fe_b@source:" + source.id, change.law.b});
  } else {
    source.loads[change.pollutant] = change.law;
  }
}

}  // namespace

void adjust(Scenario& scenario, const Adjustment& adjustment) {
  if (const auto* curve = std::get_if<NewCurve>(&adjustment))
    scenario.reaches[curve->reach].ph_curve = curve->curve;
  if (const auto* law = std::get_if<NewLaw>(&adjustment)) set_law(scenario, *law);
  if (const auto* value = std::get_if<NewValue>(&adjustment)) set_value(scenario, *value);
}

bool takes_power_law(const Source& source, Pollutant pollutant) {
  const SourceLoad& ferrous = source.loads[Pollutant::fe2];
  if (pollutant != Pollutant::fe || std::holds_alternative<NoLoad>(ferrous)) return true;
  return is_law(source.loads[Pollutant::fe]) && is_law(ferrous);
}

}  // namespace loadline::calibration
