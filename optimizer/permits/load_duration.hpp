// Loads in the stream against its capacity, by how often the flow is exceeded. See docs/permits.md.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "optimizer/allocation/allocation.hpp"

namespace loadline {

/// The days whose flow is exceeded for between two shares of the time.
struct FlowInterval {
  std::string_view name;
  double from = 0;
  double to = 0;
};

inline constexpr auto kFlowIntervals = std::to_array<FlowInterval>(
    {{"high", 0, 0.1}, {"moist", 0.1, 0.4}, {"mid-range", 0.4, 0.6}, {"dry", 0.6, 0.9}, {"low", 0.9, 1}});

/// What leaves a reach on an interval's days.
struct IntervalLoad {
  double kg_day = 0;           ///< The mean.
  std::size_t days_above = 0;  ///< The criterion; 0 without one.
};

struct DurationRow {
  std::size_t reach = 0;
  Pollutant pollutant = Pollutant::net_acidity;
  FlowInterval interval;
  std::size_t days = 0;
  double flow_m3_s = 0;  ///< The mean.
  /// The reach's lowest upper limit, without its margin. A least pH counts as its net acidity.
  std::optional<double> criterion_mg_l;
  std::optional<double> capacity_kg_day;  ///< The criterion times the flow.
  IntervalLoad baseline;
  IntervalLoad allocated;
};

/// By reach, pollutant and interval, for the reaches with daily values. Dry days are left out, and so is an
/// interval with no day.
std::vector<DurationRow> load_duration(const Scenario& scenario, const Allocation& allocation);

}  // namespace loadline
