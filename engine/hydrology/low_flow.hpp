// Low-flow frequency: the 7Q10 and its kin, by log-Pearson type III.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "engine/watershed/period.hpp"

namespace loadline {

/// The climatic year starts in April, so that no dry season is cut in two.
inline constexpr int kClimaticYearMonth = 4;

/// mQn: the lowest mean over m days that comes once in n years.
struct LowFlowStatistic {
  std::size_t days = 7;
  double years = 10;
};

struct AnnualMinimum {
  Date year_start;
  double flow = 0;
};

/// The lowest mean over `days` within each year that has no missing day. NaN is a missing day.
std::vector<AnnualMinimum> annual_minima(Date start, std::span<const double> flows, std::size_t days,
                                         int first_month = kClimaticYearMonth);

/// The flow that a year's minimum falls below once in `years`, in the unit of `minima`.
/// None if it takes a fit, and fewer than three years have any flow.
std::optional<double> low_flow(std::span<const double> minima, double years);

}  // namespace loadline
