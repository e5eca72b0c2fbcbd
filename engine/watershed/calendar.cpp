#include "engine/watershed/calendar.hpp"

#include <algorithm>
#include <numeric>

namespace loadline {

Calendar::Calendar(const Period& period)
    : month_(period.days()), days_left_(period.days(), 1), judged_{period.warm_up_days, period.days()} {
  for (std::size_t day = 0; day < days(); ++day) {
    month_[day] = static_cast<std::uint8_t>(period.date_of(day).civil().month - 1);
    if (judged_.contains(day)) judged_share_[month_[day]] += 1;
  }
  for (std::size_t day = days() - 1; day-- > 0;) {
    if (month_[day] == month_[day + 1]) days_left_[day] = static_cast<std::uint8_t>(days_left_[day + 1] + 1);
  }
  for (double& share : judged_share_) share /= static_cast<double>(judged_.size());
}

Range Calendar::block(std::size_t index) const {
  return {index * kBlockDays, std::min(days(), (index + 1) * kBlockDays)};
}

double Calendar::judged_mean(std::span<const double> daily) const {
  const std::span<const double> judged = daily.subspan(judged_.first, judged_.size());
  return std::reduce(judged.begin(), judged.end()) / static_cast<double>(judged.size());
}

double Calendar::judged_mean(const Monthly& monthly) const {
  if (std::ranges::count(monthly, monthly[0]) == 12) return monthly[0];
  return std::inner_product(monthly.begin(), monthly.end(), judged_share_.begin(), 0.0);
}

}  // namespace loadline
