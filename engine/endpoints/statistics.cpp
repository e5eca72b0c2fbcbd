#include "engine/endpoints/statistics.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "engine/numerics/vector_math.hpp"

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
  thread_local std::vector<double> sums;
  thread_local std::vector<std::uint32_t> counts;
  sums.resize(values.size() + 1);
  counts.resize(values.size() + 1);
  double sum = 0;
  std::uint32_t count = 0;
  for (std::size_t day = 0; day < values.size(); ++day) {
    const bool judged = values[day] != kNotJudged;
    sums[day + 1] = sum += judged ? values[day] : 0;
    counts[day + 1] = count += judged ? 1 : 0;
  }
  std::fill_n(values.begin(), days - 1, kNotJudged);
  const std::span<double> means = values.subspan(days - 1);
  for (std::size_t i = 0; i < means.size(); ++i) {
    const double mean =
        (sums[i + days] - sums[i]) / (static_cast<int>(counts[i + days] - counts[i]) + 1e-300);
    means[i] = means[i] != kNotJudged ? mean : means[i];
  }
}

std::optional<Rank> worst_day(std::span<const double> values) {
  const double worst = vector_math::greatest(values);
  if (worst == kNotJudged) return std::nullopt;
  const auto day = static_cast<std::size_t>(std::ranges::find(values, worst) - values.begin());
  return Rank{day, day};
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
