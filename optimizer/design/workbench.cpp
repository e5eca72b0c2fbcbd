#include "optimizer/design/workbench.hpp"

#include <algorithm>

#include "engine/endpoints/statistics.hpp"
#include "engine/numerics/wavefront.hpp"

namespace loadline {
namespace {

constexpr std::size_t kTrainsInAll = 50000;
constexpr std::size_t kMostTrainsAtASite = 6000;

}  // namespace

Workbench::Workbench(const Scenario& scenario, const DesignOptions& design_options)
    : options(design_options),
      trials(scenario, options),
      response(trials),
      sites(scenario.sites.size()),
      excused_(trials.requirements.size()) {
  for_each_index(sites.size(), [&](std::size_t site) {
    sites[site] =
        list_candidates(trials, site, options, std::min(kMostTrainsAtASite, kTrainsInAll / sites.size()));
  });
  baseline_excesses = anchor(Plan(sites.size()), true);
  for (std::size_t index = 0; index < trials.requirements.size(); ++index) {
    if (!trials.requirements[index].judge) rows.push_back(make_row(index, 0));
  }
  const StreamResponse::Changes none = response.changes(Plan(sites.size()));
  excuse_worst_days(none);
  add_failing_rows(none, [](std::size_t) { return 0.0; });
}

Row Workbench::make_row(std::size_t requirement, std::size_t day) const {
  return response.row(requirement, day, [&](std::size_t site) -> const std::vector<std::size_t>& {
    return sites[site].sample_days;
  });
}

std::vector<double> Workbench::anchor(const Plan& plan, bool measure) {
  std::vector<double> excesses = response.anchor(plan, measure);
  for (Row& row : rows) row = make_row(row.requirement, row.day);
  return excesses;
}

void Workbench::excuse_worst_days(const StreamResponse::Changes& changes) {
  for_each_index(excused_.size(), [&](std::size_t index) {
    const Requirement& need = trials.requirements[index];
    if (!need.judge || !need.judge->excuses_days()) return;
    excused_[index] = need.judge->excused_days(need.point, response.predict(index, changes));
  });
}

bool Workbench::is_excused(const Row& row) const {
  return !excused_[row.requirement].empty() && excused_[row.requirement][row.day];
}

std::size_t Workbench::add_failing_rows(const StreamResponse::Changes& changes,
                                        const std::function<double(std::size_t)>& slack) {
  std::vector<std::optional<std::size_t>> failing(trials.requirements.size());
  for_each_index(failing.size(), [&](std::size_t index) {
    const Requirement& need = trials.requirements[index];
    const double limit = need.allowance + slack(index);
    if (!need.judge || limit >= 1e20) return;
    DailySeries excess = need.judge->daily_excess(need.point, response.predict(index, changes));
    for (std::size_t day = 0; day < excused_[index].size(); ++day) {
      if (excused_[index][day]) excess[day] = kNotJudged;
    }
    const std::optional<Rank> worst = worst_day(excess);
    if (worst && excess[worst->day] > limit + 1e-4) failing[index] = worst->day;
  });
  const std::size_t before = rows.size();
  for (std::size_t index = 0; index < failing.size(); ++index) {
    if (failing[index] && held_.emplace(index, *failing[index]).second)
      rows.push_back(make_row(index, *failing[index]));
  }
  return rows.size() - before;
}

void Workbench::prune_rows(const StreamResponse::Changes& changes) {
  // Each requirement keeps its tightest row, and any within a little of binding.
  std::vector<double> tightest(trials.requirements.size(), std::numeric_limits<double>::lowest());
  for (const Row& row : rows) {
    if (!is_excused(row))
      tightest[row.requirement] = std::max(tightest[row.requirement], excess_of(row, changes));
  }
  std::erase_if(rows, [&](const Row& row) {
    const double limit =
        std::min(tightest[row.requirement], trials.requirements[row.requirement].allowance - 0.1);
    const bool drop = is_excused(row) || excess_of(row, changes) < limit;
    if (drop) held_.erase({row.requirement, row.day});
    return drop;
  });
}

double Workbench::excess_of(const Row& row, const StreamResponse::Changes& changes) const {
  const Requirement& need = trials.requirements[row.requirement];
  double excess = row.base;
  for (const Row::Term& term : row.terms) {
    const std::vector<double>& g_day = changes[need.world][term.site][term.pollutant];
    if (!g_day.empty()) excess += term.weight * g_day[term.day];
  }
  return excess;
}

}  // namespace loadline
