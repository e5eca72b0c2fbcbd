#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "service/input/dates.hpp"
#include "service/report/counts.hpp"
#include "service/report/numbers.hpp"
#include "service/report/screen.hpp"
#include "service/report/summary.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

using enum ColumnKind;

/// "cutting 12 sources and adding ... of alkalinity in 3 reaches"; empty if nothing is done.
std::string actions_text(const Scenario& scenario, const Allocation& allocation, UnitSystem units) {
  std::set<std::size_t> sources;
  std::size_t dosed = 0;
  double dose_kg_yr = 0;
  const PollutantSet allocated = allocated_pollutants(scenario);
  for (std::size_t source = 0; source < scenario.sources.size(); ++source) {
    for (const Pollutant pollutant : allocated) {
      if (allocation.controls.remaining_of(source, pollutant) <
          scenario.controls.remaining_of(source, pollutant))
        sources.insert(source);
    }
  }
  for (const ReductionRow& row : allocation.reductions) {
    dosed += row.alkalinity_kg_yr > 0 ? 1 : 0;
    dose_kg_yr += row.alkalinity_kg_yr;
  }
  std::string text = sources.empty() ? "" : "cutting " + counted(sources.size(), "source", "sources");
  if (dosed == 0) return text;
  return fmt::format("{}{}adding {} of alkalinity in {}", text, text.empty() ? "" : " and ",
                     amount_text(dose_kg_yr, Pollutant::net_acidity, yearly_load, units),
                     counted(dosed, "reach", "reaches"));
}

std::string answer(const Scenario& scenario, const Allocation& allocation, UnitSystem units) {
  const std::string actions = actions_text(scenario, allocation, units);
  if (allocation.allocated.verdicts.empty())
    return actions.empty() ? "There are no endpoints, so nothing is cut."
                           : "There are no endpoints, so only the first steps are taken.";
  if (allocation.met()) {
    return actions.empty() ? "Every endpoint is met already, so nothing is cut."
                           : fmt::format("Every endpoint is met after {}.", actions);
  }
  return fmt::format(
      "{} cannot be met, in {} of {}{}.", counted(allocation.shortfalls.size(), "endpoint", "endpoints"),
      readable_number(static_cast<double>(failing_reaches(scenario, allocation.allocated))),
      counted(scenario.reaches.size(), "reach", "reaches"), actions.empty() ? "" : ", even after " + actions);
}

ResultTable largest_cuts_table(const Scenario& scenario, const Allocation& allocation) {
  ResultTable table{
      .columns = {{"Largest cut"}, {"Removed", yearly_load}, {"From"}, {"Forced by"}, {"On", date}}};
  PerPollutant<const Cut*> largest;
  for (const Cut& cut : allocation.cuts) {
    const Cut*& best = largest[cut.pollutant];
    if (!cut.sources.empty() && (!best || cut.removed_kg_yr > best->removed_kg_yr)) best = &cut;
  }
  std::vector<bool> in_counts;
  for (const Cut* cut : largest.values) {
    if (!cut) continue;
    in_counts.push_back(is_counted(cut->pollutant));
    const Verdict& verdict = cut->forced_by;
    table.add({std::string(plain_name(scenario, cut->pollutant)), cut->removed_kg_yr,
               cut->sources.size() == 1
                   ? clipped(scenario.sources[cut->sources.front().source].id, kShownIdWidth)
                   : counted(cut->sources.size(), "source", "sources"),
               fmt::format("{} in reach {}", plain_name(scenario.endpoints[verdict.endpoint]),
                           scenario.reaches[verdict.reach].id),
               cell_or_blank(date_of(scenario, verdict))});
  }
  return with_counts_below(std::move(table), in_counts);
}

Screen shortfall_text(const Scenario& scenario, const Shortfall& shortfall, UnitSystem units) {
  constexpr std::size_t kMostCauses = 2;
  const Verdict& best = shortfall.best;
  const Endpoint& endpoint = scenario.endpoints[best.endpoint];
  const double value = best.value.value_or(best.target);
  const int figures = readable_number(value) == readable_number(best.target) ? 7 : 4;
  const bool is_cut = can_be_cut(endpoint.pollutant);
  Screen screen;
  screen.paragraph(
      fmt::format("Reach {}, {}: the {} is {}{} on {}; the target is {} {}.",
                  clipped(scenario.reaches[best.reach].id, kShownIdWidth), plain_name(endpoint),
                  is_cut ? "best reachable" : "value", readable_number(value, figures),
                  unit_after_number(endpoint), format_date(scenario.period.date_of(best.day)),
                  best.bound == Bound::min ? "at least" : "at most", readable_number(best.target, figures)),
      2);
  if (!is_cut) screen.line(fmt::format("  An allocation makes no cuts for {}.", plain_name(endpoint)));
  for (const Cause& cause :
       std::span(shortfall.causes).first(std::min(shortfall.causes.size(), kMostCauses))) {
    screen.line(fmt::format("  {}% of that day's load is from {} ({}; {})",
                            readable_number(100 * cause.share, 3),
                            clipped(scenario.sources[cause.source].id, kShownIdWidth),
                            amount_text(cause.kg_day * kDaysPerYear, endpoint.pollutant, daily_load, units),
                            plain_name(cause.limit)));
  }
  return screen;
}

/// The worst of each endpoint, and then the others, the worst first.
std::vector<const Shortfall*> ranked_shortfalls(const Scenario& scenario, const Allocation& allocation) {
  std::vector<const Shortfall*> by_excess;
  by_excess.reserve(allocation.shortfalls.size());
  for (const Shortfall& shortfall : allocation.shortfalls) by_excess.push_back(&shortfall);
  std::ranges::stable_sort(by_excess, {},
                           [&](const Shortfall* each) { return -excess_of(scenario, each->best); });
  std::set<std::size_t> seen;
  std::vector<const Shortfall*> ranked;
  std::vector<const Shortfall*> others;
  for (const Shortfall* each : by_excess)
    (seen.insert(each->best.endpoint).second ? ranked : others).push_back(each);
  ranked.insert(ranked.end(), others.begin(), others.end());
  return ranked;
}

}  // namespace

PollutantSet summarized_pollutants(const Scenario& scenario, const Allocation& allocation) {
  const PollutantSet allocated = allocated_pollutants(scenario);
  if (allocated.size() == kAllocatedPollutants.size()) return allocated;
  PollutantSet loaded;
  for (const Pollutant pollutant : allocated) {
    if (allocation.baseline.budget[pollutant].gross_kg + allocation.allocated.budget[pollutant].gross_kg > 0)
      loaded.add(pollutant);
  }
  return loaded;
}

/// The whole watershed. Its TMDL is the sum of those of its outlets.
ResultTable totals_table(const Scenario& scenario, const Allocation& allocation) {
  ResultTable table{.columns = {{""},
                                {"Reaches failing"},
                                {"Removed", yearly_load},
                                {"Cut", share},
                                {"WLA", yearly_load},
                                {"LA", yearly_load},
                                {"MOS", yearly_load},
                                {"TMDL", yearly_load}}};
  PerPollutant<TmdlRow> tmdl;
  PerPollutant<ReductionRow> cut;
  for (const TmdlRow& row : allocation.tmdl) {
    tmdl[row.pollutant].wla_kg_yr += row.wla_kg_yr;
    tmdl[row.pollutant].la_kg_yr += row.la_kg_yr;
    tmdl[row.pollutant].reserve_kg_yr += row.reserve_kg_yr;
    tmdl[row.pollutant].mos_kg_yr += row.mos_kg_yr;
    if (!scenario.reaches[row.reach].downstream) tmdl[row.pollutant].tmdl_kg_yr += row.tmdl_kg_yr;
  }
  for (const ReductionRow& row : allocation.reductions) {
    cut[row.pollutant].baseline_kg_yr += row.baseline_kg_yr;
    cut[row.pollutant].removed_kg_yr += row.removed_kg_yr;
  }
  const PollutantSet shown = summarized_pollutants(scenario, allocation);
  std::vector<bool> in_counts;
  for (const Pollutant pollutant : shown) {
    const ReductionRow& total = cut[pollutant];
    in_counts.push_back(is_counted(pollutant));
    table.add({std::string(plain_name(scenario, pollutant)),
               fmt::format("{} -> {}", failing_reaches(scenario, allocation.baseline, pollutant),
                           failing_reaches(scenario, allocation.allocated, pollutant)),
               total.removed_kg_yr,
               total.baseline_kg_yr > 0 ? Cell(total.removed_kg_yr / total.baseline_kg_yr) : Cell(),
               tmdl[pollutant].wla_kg_yr, tmdl[pollutant].la_kg_yr, tmdl[pollutant].mos_kg_yr,
               tmdl[pollutant].tmdl_kg_yr});
  }
  if (std::ranges::count(scenario.categories, CategoryKind::reserve, &Category::kind) > 0) {
    table.columns.insert(table.columns.end() - 2, {"Reserve", yearly_load});
    for (std::size_t index = 0; index < table.rows.size(); ++index)
      table.rows[index].insert(table.rows[index].end() - 2, tmdl[shown.begin()[index]].reserve_kg_yr);
    if (shown.size() > kAllocatedPollutants.size() || !std::ranges::all_of(shown, is_allocated))
      table.columns[1].name = "Failing";  // To fit the screen.
  }
  return with_counts_below(std::move(table), in_counts);
}

Screen shortfalls_text(const Scenario& scenario, const Allocation& allocation, UnitSystem units,
                       std::size_t most_lines) {
  Screen screen;
  std::size_t left_out = allocation.shortfalls.size();
  for (const Shortfall* shortfall : ranked_shortfalls(scenario, allocation)) {
    const Screen next = shortfall_text(scenario, *shortfall, units);
    if (screen.height() + next.height() + (left_out > 1 ? 1 : 0) > most_lines) break;
    screen.append(next);
    --left_out;
  }
  if (left_out > 0)
    screen.line(fmt::format("... and {} in shortfalls.csv.", counted(left_out, "more", "more")));
  return screen;
}

Screen allocation_heading(const Scenario& scenario, const Allocation& allocation, UnitSystem units) {
  Screen head;
  head.paragraph(answer(scenario, allocation, units));
  head.line(scenario_line(scenario));
  add_extras_line(scenario, head);
  head.line();
  return head;
}

std::string allocation_summary(const Scenario& scenario, const Allocation& allocation, UnitSystem units) {
  Screen head = allocation_heading(scenario, allocation, units);
  Screen tail;
  tail.table(totals_table(scenario, allocation), units);
  constexpr std::size_t kLinesAroundCuts = 5;
  if (const ResultTable cuts = largest_cuts_table(scenario, allocation);
      allocation.met() && !cuts.rows.empty() &&
      cuts.rows.size() + kLinesAroundCuts <= lines_after(head.height() + tail.height())) {
    tail.line();
    tail.table(cuts, units);
  }
  tail.line();
  tail.line(closing_line(allocation.allocated));

  if (!allocation.met()) {
    head.append(shortfalls_text(scenario, allocation, units, lines_after(head.height() + tail.height() + 1)));
    head.line();
  }
  return head.text() + tail.text();
}

}  // namespace loadline
