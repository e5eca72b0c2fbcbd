#include "engine/endpoints/monthly.hpp"

#include <algorithm>
#include <cmath>

namespace loadline {

std::vector<Range> judged_months(const Calendar& calendar) {
  const Range judged = calendar.judged();
  std::vector<Range> months;
  for (std::size_t day = judged.first; day < judged.end; day = calendar.end_of_month(day))
    months.push_back({day - judged.first, std::min(calendar.end_of_month(day), judged.end) - judged.first});
  return months;
}

void take_geometric_means(std::span<double> values, std::span<const Range> months, double sign,
                          double least) {
  for (const Range month : months) {
    const std::span<double> days = values.subspan(month.first, month.size());
    double log_sum = 0;
    std::size_t count = 0;
    for (const double value : days) {
      if (value == kNotJudged) continue;
      log_sum += std::log(std::max(sign * value, least));
      ++count;
    }
    const double mean = count < kLeastDaysOfGeometricMean
                            ? kNotJudged
                            : sign * std::exp(log_sum / static_cast<double>(count));
    for (double& value : days) value = value == kNotJudged ? value : mean;
  }
}

RankedMonth ranked_month(std::span<const double> values, Range month, double share) {
  RankedMonth ranked;
  ranked.days.reserve(month.size());
  for (std::size_t day = month.first; day < month.end; ++day) {
    if (values[day] != kNotJudged) ranked.days.push_back(day);
  }
  if (ranked.days.empty()) return ranked;
  // A share such as 10% of 30 days is whole, whatever the rounding.
  const auto allowed = static_cast<std::size_t>(share * static_cast<double>(ranked.days.size()) + 1e-9);
  ranked.excused = std::min(allowed, ranked.days.size() - 1);
  std::ranges::nth_element(ranked.days, ranked.days.begin() + static_cast<std::ptrdiff_t>(ranked.excused),
                           std::greater{}, [&](std::size_t day) { return values[day]; });
  return ranked;
}

std::optional<Rank> worst_after_monthly_share(std::span<const double> values, std::span<const Range> months,
                                              double share) {
  std::optional<Rank> worst;
  for (const Range month : months) {
    const RankedMonth ranked = ranked_month(values, month, share);
    if (ranked.days.empty()) continue;
    const std::size_t day = ranked.days[ranked.excused];
    if (!worst || values[day] > values[worst->day]) worst = Rank{day, day};
  }
  return worst;
}

}  // namespace loadline
