// The inputs that an ensemble or a sweep varies.
#pragma once

#include <vector>

#include "optimizer/parameters/scenario_parameter.hpp"
#include "optimizer/uncertainty/distribution.hpp"

namespace loadline {

/// A parameter, and what its settings mean.
struct VariedParameter : ScenarioParameter {
  /// A setting multiplies each place's own value. Otherwise it is the value itself, or the shift.
  bool is_relative = true;

  /// The setting that stands for the scenario as given.
  double as_given(const Scenario& scenario) const;
  /// Start from a fresh copy of the scenario: see set_parameter.
  void apply(Scenario& scenario, double setting) const;
};

struct UncertainInput {
  VariedParameter parameter;
  Distribution distribution;
  bool is_assumed = false;  ///< A default, and not the scenario's own statement.
};

/// The spreads for a scenario that states none. They are judgement, not measurement. Point sources and
/// reserves keep their loads, since a permit limits those.
std::vector<UncertainInput> assumed_inputs(const Scenario& scenario);

/// The same distribution, drawn independently for each source, site or reach that the input changes.
std::vector<UncertainInput> one_for_each_place(const Scenario& scenario, const UncertainInput& input);

}  // namespace loadline
