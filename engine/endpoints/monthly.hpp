// Statistics of calendar months. Values are those of the judged days, as in statistics.hpp.
#pragma once

#include <span>
#include <vector>

#include "engine/endpoints/statistics.hpp"
#include "engine/watershed/calendar.hpp"

namespace loadline {

/// West Virginia's rule asks for this many samples in a month. A month with fewer days has no geometric mean.
inline constexpr std::size_t kLeastDaysOfGeometricMean = 5;

/// A day of 0 would make a geometric mean 0, so no day counts as less than this.
constexpr double least_in_geometric_mean(Pollutant pollutant) {
  return is_counted(pollutant) ? 1 : 1e-6;
}

/// The places of each month's days among the judged days.
std::vector<Range> judged_months(const Calendar& calendar);

/// Replaces each judged value by the geometric mean of its month's. Values are `sign` times concentrations.
void take_geometric_means(std::span<double> values, std::span<const Range> months, double sign, double least);

/// A month's judged days, with the worst that may fail first, and next the worst that may not.
struct RankedMonth {
  std::vector<std::size_t> days;
  std::size_t excused = 0;
};
RankedMonth ranked_month(std::span<const double> values, Range month, double share);

/// The day whose value is the tightest limit that no more than `share` of any month's days exceed.
std::optional<Rank> worst_after_monthly_share(std::span<const double> values, std::span<const Range> months,
                                              double share);

}  // namespace loadline
