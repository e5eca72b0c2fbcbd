// Statistics of daily values in which higher is worse.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <span>

namespace loadline {

/// Stands in for the value of a day that is not judged.
inline constexpr double kNotJudged = -std::numeric_limits<double>::infinity();

/// A statistic lies `between` of the way from one day's value to another's.
struct Rank {
  std::size_t day = 0;
  std::size_t next_day = 0;
  double between = 0;
};

/// Replaces each judged value by the mean of the judged values among that day and the `days` - 1 before.
/// The first days, which have no whole window behind them, are then not judged.
void take_trailing_mean(std::span<double> values, std::size_t days);

/// Each gives nothing where no day is judged.
std::optional<Rank> worst_day(std::span<const double> values);

/// As a spreadsheet's PERCENTILE.INC; `share` is 0 to 1.
std::optional<Rank> percentile(std::span<const double> values, double share);

/// The day whose value is the tightest limit with no more than `allowed` excursions above it. Excursions
/// are the fewest spans of `span_days` that cover every failing day.
std::optional<Rank> worst_after_excursions(std::span<const double> values, std::size_t allowed,
                                           std::size_t span_days);

}  // namespace loadline
