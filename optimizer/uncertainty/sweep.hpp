// Varying one parameter, to find how far it can be off before an endpoint fails.
#pragma once

#include <optional>

#include "optimizer/uncertainty/endpoint_group.hpp"
#include "optimizer/uncertainty/ensemble.hpp"

namespace loadline {

struct SweepRange {
  VariedParameter parameter;
  double from = 0;
  double to = 0;          ///< Above `from`.
  std::size_t steps = 2;  ///< Evenly spaced settings, with both ends.
};

/// How far one endpoint holds, without its margin, on either side of the scenario as given.
struct SweepTolerance {
  bool met_as_given = true;
  /// The last settings that pass; none where it holds to the end of the sweep, or fails as given.
  std::optional<double> lowest;
  std::optional<double> highest;
};

struct Sweep {
  SweepRange range;
  std::vector<double> settings;  ///< Rising, with the scenario's own among them.
  std::size_t as_given = 0;      ///< Which that is.
  std::vector<MemberValues> values;
  std::vector<SweepTolerance> tolerances;  ///< By group.
};

/// Each limit is found to 1/256 of a step. A failure that begins and ends between two steps is missed.
Sweep run_sweep(const Scenario& scenario, const SweepRange& range, std::span<const EndpointGroup> groups,
                const Progress& progress = {});

}  // namespace loadline
