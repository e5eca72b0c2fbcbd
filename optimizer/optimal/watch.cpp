#include "optimizer/optimal/watch.hpp"

#include <algorithm>

#include "engine/endpoints/statistics.hpp"

namespace loadline {
namespace {

constexpr double kUnnoticed = 0.1 * kEndpointTolerance;
constexpr std::size_t kDaysAtATime = 2;
constexpr std::size_t kDaysApart = 15;  // Neighbouring days say much the same.
// The slopes of equilibrium chemistry are estimates, so a search aims this far inside each target.
constexpr double kAimMgL = 0.02;
constexpr double kAimShare = 5e-4;

}  // namespace

Watch::Watch(ParcelSolver& solver, Pollutant pollutant)
    : solver_(solver), pollutant_(pollutant), of_segment_(solver.model().network.segments.size()) {
  for (const std::size_t reach : solver.model().network.reach_order) {
    for (const Judge& judge : Judge::all_of(solver.model(), reach)) {
      if (judge.endpoint().pollutant != pollutant) continue;
      for (const StreamPoint point : judge.places()) {
        of_segment_[point.segment].push_back(endpoints.size());
        endpoints.push_back({judge.guide(), point});
      }
    }
  }
}

void Watch::see(std::size_t segment, const SegmentOutput& output, bool excuse) {
  for (const std::size_t index : of_segment_[segment]) {
    Watched& one = endpoints[index];
    DailySeries room;
    const DailySeries& mg_l = one.judge.values_in(one.point, output.mg_l_at(one.point), room);
    one.standing = one.judge.at(one.point, mg_l);
    if (Verdict& verdict = one.standing.verdict; one.judge.is_derived()) {
      const Judge exact(solver_.model(), verdict.endpoint, verdict.reach, verdict.bound);
      verdict = exact.of(one.point, output.mg_l_at(one.point)).verdict;
    }
    const double aim = !solver_.model().equilibrium ? 0 : one.judge.endpoint().is_ph ? kAimMgL : kAimShare;
    if (excuse && one.judge.excuses_days()) one.excused = one.judge.excused_days(one.point, mg_l);
    if (one.standing.excess > one.allowance + kUnnoticed) {
      DailySeries excess = one.judge.daily_excess(one.point, mg_l);
      for (std::size_t day = 0; day < one.excused.size(); ++day) {
        if (one.excused[day]) excess[day] = kNotJudged;
      }
      for (const std::size_t day : one.days) excess[day] = kNotJudged;
      for (std::size_t added = 0; added < kDaysAtATime; ++added) {
        const std::optional<Rank> worst = worst_day(excess);
        if (!worst || excess[worst->day] <= one.allowance) break;
        one.days.push_back(worst->day);
        const std::size_t from = worst->day - std::min(worst->day, kDaysApart);
        std::fill_n(&excess[from], std::min(2 * kDaysApart, excess.size() - from), kNotJudged);
      }
    }
    one.excesses.clear();
    for (const std::size_t day : one.days)
      one.excesses.push_back(one.judge.formula(one.point, day).excess(mg_l) + aim);
    // A percentile lies between two days, so the worse of them may be over the target by the difference.
    if (!one.judge.endpoint().percentile) continue;
    const DailySeries excess = one.judge.daily_excess(one.point, mg_l);
    const std::vector<bool> worst_days = one.judge.excused_days(one.point, mg_l);
    double above = 0;
    for (std::size_t day = 0; day < excess.size(); ++day) {
      if (!worst_days[day]) above = std::max(above, excess[day] - one.standing.excess);
    }
    for (double& day : one.excesses) day -= above;
  }
}

void Watch::observe(const Controls& controls, bool excuse) {
  solver_.run_all({controls, solver_.model().needed_for(pollutant_, controls)},
                  [&](std::size_t segment, SegmentOutput& output) { see(segment, output, excuse); });
}

Sensitivity Watch::observe_and_record(const Controls& controls, bool excuse) {
  return {solver_, controls, pollutant_,
          [&](std::size_t segment, SegmentOutput& output) { see(segment, output, excuse); }};
}

bool Watch::all_within_allowance() const {
  return std::ranges::all_of(endpoints, [](const Watched& one) {
    return one.standing.excess <= one.allowance * (1 + kEndpointTolerance) + kUnnoticed;
  });
}

bool Watch::excuses_days() const {
  return std::ranges::any_of(
      endpoints, [](const Watched& one) { return one.judge.excuses_days() && !one.days.empty(); });
}

}  // namespace loadline
