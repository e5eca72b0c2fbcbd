// An endpoint over all of its reaches, and whether a member meets it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/watershed/scenario.hpp"

namespace loadline {

/// Whether a value is on the right side of a criterion or target, as a verdict has it. NaN, for no value, is.
bool is_within(double value, Bound bound, double limit);

/// The verdicts that judge one statistic against one criterion, whatever their reaches and margins.
struct EndpointGroup {
  Verdict first;
  std::vector<std::size_t> verdicts;  ///< Indices into the list that was grouped.

  /// The verdict that has the worst of `values`.
  std::size_t worst(std::span<const double> values) const;
  bool meets_criterion(std::span<const double> values) const {
    return is_within(values[worst(values)], first.bound, first.criterion);
  }
};

/// In the order of the scenario's endpoints, min before max.
std::vector<EndpointGroup> endpoint_groups(const Scenario& scenario, std::span<const Verdict> verdicts);

}  // namespace loadline
