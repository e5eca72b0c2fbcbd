#include "engine/endpoints/statistics.hpp"

#include <algorithm>
#include <vector>

namespace loadline {
namespace {

std::vector<std::size_t> judged_days(std::span<const double> values) {
  std::vector<std::size_t> days;
  days.reserve(values.size());
  for (std::size_t day = 0; day < values.size(); ++day) {
    if (values[day] != kNotJudged) days.push_back(day);
  }
  return days;
}

std::size_t count_excursions(std::vector<std::size_t> failing_days, std::size_t span_days) {
  std::ranges::sort(failing_days);
  std::size_t count = 0;
  std::size_t covered_until = 0;
  for (const std::size_t day : failing_days) {
    if (day < covered_until) continue;
    ++count;
    covered_until = day + span_days;
  }
  return count;
}

}  // namespace

void take_trailing_mean(std::span<double> values, std::size_t days) {
  days = std::min(days, values.size());
  if (days <= 1) return;
  struct Total {
    double sum = 0;
    double count = 0;
  };
  std::vector<Total> totals(values.size() + 1);
  Total total;
  for (std::size_t day = 0; day < values.size(); ++day) {
    if (values[day] != kNotJudged) total = {total.sum + values[day], total.count + 1};
    totals[day + 1] = total;
  }
  std::fill_n(values.begin(), days - 1, kNotJudged);
  for (std::size_t day = days - 1; day < values.size(); ++day) {
    const Total& before = totals[day + 1 - days];
    const Total& after = totals[day + 1];
    if (values[day] != kNotJudged) values[day] = (after.sum - before.sum) / (after.count - before.count);
  }
}

std::optional<Rank> worst_day(std::span<const double> values) {
  double worst = kNotJudged;
  std::size_t found = 0;
  for (std::size_t day = 0; day < values.size(); ++day) {
    if (values[day] > worst) [[unlikely]] {
      worst = values[day];
      found = day;
    }
  }
  if (worst == kNotJudged) return std::nullopt;
  return Rank{found, found};
}

std::optional<Rank> percentile(std::span<const double> values, double share) {
  std::vector<std::size_t> days = judged_days(values);
  if (days.empty()) return std::nullopt;
  const auto value_of = [&](std::size_t day) { return values[day]; };
  const double place = share * static_cast<double>(days.size() - 1);
  const auto below = days.begin() + static_cast<std::ptrdiff_t>(place);
  std::ranges::nth_element(days, below, {}, value_of);
  const auto above =
      below + 1 == days.end() ? below : std::ranges::min_element(below + 1, days.end(), {}, value_of);
  return Rank{*below, *above, place - static_cast<double>(below - days.begin())};
}

std::optional<Rank> worst_after_excursions(std::span<const double> values, std::size_t allowed,
                                           std::size_t span_days) {
  std::vector<std::size_t> days = judged_days(values);
  if (days.empty()) return std::nullopt;
  // The allowed spans cover at most allowed x span_days days, so the answer is among that many and one more.
  const std::size_t candidates = std::min(days.size(), std::min(allowed, days.size()) * span_days + 1);
  const auto worst = [&](std::size_t count) { return days.begin() + static_cast<std::ptrdiff_t>(count); };
  std::ranges::partial_sort(days, worst(candidates), std::greater{},
                            [&](std::size_t day) { return values[day]; });
  // The count never falls as more days fail: find the most of the worst days that may.
  std::size_t may_fail = 0;
  for (std::size_t too_many = candidates; too_many - may_fail > 1;) {
    const std::size_t middle = (may_fail + too_many) / 2;
    (count_excursions({days.begin(), worst(middle)}, span_days) <= allowed ? may_fail : too_many) = middle;
  }
  return Rank{days[may_fail], days[may_fail]};
}

}  // namespace loadline
