#include "optimizer/permits/load_duration.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace loadline {
namespace {

// The load of 1 mg/L in 1 m3/s.
constexpr double kKgDayPerGS = kSecondsPerDay / 1000;

std::vector<PerPollutant<std::optional<double>>> lowest_criteria(const Scenario& scenario) {
  std::vector<PerPollutant<std::optional<double>>> criteria(scenario.reaches.size());
  for (const Endpoint& endpoint : scenario.endpoints) {
    const std::optional<double> limit = endpoint.is_ph ? endpoint.min : endpoint.max;
    // Under equilibrium chemistry, no one concentration answers to a pH or to dissolved aluminum.
    if (!limit || (scenario.chemistry.equilibrium && endpoint.quantity() != endpoint.pollutant)) continue;
    for (const std::size_t reach : endpoint.reaches) {
      const double mg_l =
          endpoint.is_ph ? scenario.reaches[reach].ph_curve.most_acidity_mg_l(*limit) : *limit;
      if (std::abs(mg_l) >= PhCurve::kUnboundedMgL) continue;
      std::optional<double>& lowest = criteria[reach][endpoint.pollutant];
      lowest = std::min(mg_l, lowest.value_or(mg_l));
    }
  }
  return criteria;
}

// The judged days with water, the highest flow first.
std::vector<std::size_t> days_by_flow(const Period& period, const DailyValues& outlet) {
  std::vector<std::size_t> days;
  for (std::size_t day = period.warm_up_days; day < period.days(); ++day) {
    if (!outlet.dry[day]) days.push_back(day);
  }
  std::ranges::stable_sort(days, std::greater{}, [&](std::size_t day) { return outlet.flow_m3_s[day]; });
  return days;
}

std::span<const std::size_t> days_within(std::span<const std::size_t> days, const FlowInterval& interval) {
  const auto rank_at = [&](double share) {
    return static_cast<std::size_t>(std::lround(share * static_cast<double>(days.size())));
  };
  return days.subspan(rank_at(interval.from), rank_at(interval.to) - rank_at(interval.from));
}

IntervalLoad interval_load(const DailyValues& outlet, std::span<const std::size_t> days,
                           const DurationRow& row) {
  IntervalLoad load;
  for (const std::size_t day : days) {
    const double mg_l = outlet.mg_l[row.pollutant][day];
    load.kg_day += mg_l * outlet.flow_m3_s[day] * kKgDayPerGS / static_cast<double>(days.size());
    if (row.criterion_mg_l && mg_l - *row.criterion_mg_l > kEndpointTolerance * std::abs(*row.criterion_mg_l))
      ++load.days_above;
  }
  return load;
}

}  // namespace

std::vector<DurationRow> load_duration(const Scenario& scenario, const Allocation& allocation) {
  const std::vector<PerPollutant<std::optional<double>>> criteria = lowest_criteria(scenario);
  std::vector<DurationRow> rows;
  for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
    const std::optional<DailyValues>& before = allocation.baseline.reaches[reach].outlet;
    const std::optional<DailyValues>& after = allocation.allocated.reaches[reach].outlet;
    if (!before || !after) continue;
    const std::vector<std::size_t> ranked = days_by_flow(scenario.period, *after);
    for (const Pollutant pollutant : kAllocatedPollutants) {
      for (const FlowInterval& interval : kFlowIntervals) {
        const std::span<const std::size_t> days = days_within(ranked, interval);
        if (days.empty()) continue;
        DurationRow row{reach, pollutant, interval, days.size(), 0, criteria[reach][pollutant]};
        for (const std::size_t day : days) row.flow_m3_s += after->flow_m3_s[day];
        row.flow_m3_s /= static_cast<double>(days.size());
        if (row.criterion_mg_l) row.capacity_kg_day = *row.criterion_mg_l * row.flow_m3_s * kKgDayPerGS;
        row.baseline = interval_load(*before, days, row);
        row.allocated = interval_load(*after, days, row);
        rows.push_back(row);
      }
    }
  }
  return rows;
}

}  // namespace loadline
