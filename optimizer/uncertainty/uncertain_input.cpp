#include "optimizer/uncertainty/uncertain_input.hpp"

#include <algorithm>
#include <array>

#include "engine/land/landscape.hpp"

namespace loadline {
namespace {

struct AssumedSpread {
  const char* parameter;
  double spread;  ///< A coefficient of variation; for a shift, the standard deviation.
};

// 15% puts about 95% of the flows within the 30% that the Monday Creek design allowed for.
constexpr std::array<AssumedSpread, 15> kAssumedSpreads{{{"flow", 0.15},
                                                         {"net_acidity_load", 0.2},
                                                         {"alkalinity_load", 0.1},
                                                         {"fe_load", 0.2},
                                                         {"al_load", 0.2},
                                                         {"mn_load", 0.2},
                                                         {"chloride_load", 0.2},
                                                         {"selenium_load", 0.2},
                                                         {"tss_load", 0.5},
                                                         {"fecal_coliform_load", 0.5},
                                                         {"al_rate", 0.5},
                                                         {"mn_rate", 0.5},
                                                         {"sediment_diameter", 0.25},
                                                         {"ph_shift", 0.1},
                                                         {"performance", 0.15}}};

// None where there is nothing for it to change.
std::optional<VariedParameter> assumed_parameter(const Scenario& scenario, std::string_view name) {
  VariedParameter parameter;
  try {
    parameter = {find_parameter(scenario, name)};
  } catch (const UnknownParameter&) {
    return std::nullopt;
  }
  const ParameterQuantity& quantity = *parameter.quantity;
  parameter.is_relative = quantity.form != ParameterForm::shift;
  if (quantity.role == ParameterRole::load || quantity.role == ParameterRole::alkalinity) {
    std::erase_if(parameter.sources, [&](std::size_t source) {
      return scenario.categories[scenario.sources[source].category].kind != CategoryKind::nonpoint;
    });
    if (parameter.sources.empty()) return std::nullopt;
  }
  if (quantity.form == ParameterForm::value && parameter_value(scenario, parameter) == 0) return std::nullopt;
  return parameter;
}

}  // namespace

double VariedParameter::as_given(const Scenario& scenario) const {
  return is_relative ? 1 : parameter_value(scenario, *this);
}

void VariedParameter::apply(Scenario& scenario, double setting) const {
  (is_relative ? scale_parameter : set_parameter)(scenario, *this, setting);
  refresh_land(scenario);
}

std::vector<UncertainInput> assumed_inputs(const Scenario& scenario) {
  std::vector<UncertainInput> inputs;
  for (const auto& [name, spread] : kAssumedSpreads) {
    const std::optional<VariedParameter> parameter = assumed_parameter(scenario, name);
    if (!parameter) continue;
    inputs.push_back({*parameter,
                      parameter->is_relative ? Distribution{DistributionKind::lognormal, 1, spread}
                                             : Distribution{DistributionKind::normal, 0, spread},
                      true});
  }
  return inputs;
}

std::vector<UncertainInput> one_for_each_place(const Scenario& scenario, const UncertainInput& input) {
  const VariedParameter& whole = input.parameter;
  std::vector<UncertainInput> inputs;
  const auto add = [&](std::string_view kind, const std::string& id) -> VariedParameter& {
    const ScenarioParameter part{.name = whole.quantity->name + "@" + std::string(kind) + ":" + id,
                                 .quantity = whole.quantity,
                                 .kinds = whole.kinds};
    inputs.push_back({{part, whole.is_relative}, input.distribution, input.is_assumed});
    return inputs.back().parameter;
  };
  for (const std::size_t source : whole.sources)
    add("source", scenario.sources[source].id).sources = {source};
  for (const std::size_t site : whole.sites) add("site", scenario.sites[site].id).sites = {site};
  for (const std::size_t reach : whole.reaches) add("reach", scenario.reaches[reach].id).reaches = {reach};
  for (const std::size_t use : whole.uses) add("use", scenario.land->uses[use].id).uses = {use};
  if (inputs.empty()) inputs.push_back(input);
  return inputs;
}

}  // namespace loadline
