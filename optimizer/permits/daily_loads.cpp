#include "optimizer/permits/daily_loads.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>

#include "engine/numerics/wavefront.hpp"
#include "engine/simulation/model.hpp"

namespace loadline {
namespace {

// One reach's terms, in kg/day on each judged day.
struct DailyTerms {
  DailySeries baseline;
  DailySeries wla;
  DailySeries la;
  DailySeries reserve;
  DailySeries mos;
  DailySeries upstream;
  DailySeries tmdl;
};

void add_days(DailySeries& sum, const DailySeries& more, double factor = 1) {
  for (std::size_t day = 0; day < sum.size(); ++day) sum[day] += factor * more[day];
}

DailySeries judged_kg_day(const Model& model, const DailySum& g_day) {
  DailySeries kg_day(model.calendar.judged().size());
  g_day.fill(model.calendar.judged(), kg_day);
  for (double& load : kg_day) load /= 1000;
  return kg_day;
}

// All that enters a reach from its own sources, treatment and dose.
DailySeries entering_kg_day(const Model& model, const TmdlRow& row, const Controls& controls) {
  DailySeries sum(model.calendar.judged().size());
  const Range segments = model.network.of_reach[row.reach];
  for (std::size_t segment = segments.first; segment < segments.end; ++segment)
    add_days(sum, judged_kg_day(model, model.segment_load(segment, row.pollutant, controls)));
  return sum;
}

// The parts of it that are not in the LA. Notes the greatest day of each source on the way.
void add_source_days(const Model& model, const TmdlRow& row, const Controls& controls, DailyTerms& terms,
                     std::vector<PerPollutant<double>>& greatest_kg_day) {
  for (const std::size_t index : model.network.sources_in(model.network.of_reach[row.reach])) {
    const Source& source = model.scenario.sources[index];
    if (std::holds_alternative<NoLoad>(source.loads[row.pollutant])) continue;
    const DailySeries load = judged_kg_day(
        model, model.source_load(index, row.pollutant, controls.remaining_of(index, row.pollutant)));
    greatest_kg_day[index][row.pollutant] = std::ranges::max(load);
    const CategoryKind kind = model.scenario.categories[source.category].kind;
    if (kind != CategoryKind::nonpoint)
      add_days(kind == CategoryKind::point ? terms.wla : terms.reserve, load);
  }
}

// A structure in the stream is no load that enters. It is counted at its mean, which the yearly figure has.
void shift_to_mean(DailySeries& kg_day, double kg_yr) {
  const double mean = std::accumulate(kg_day.begin(), kg_day.end(), 0.0) / static_cast<double>(kg_day.size());
  for (double& load : kg_day) load += kg_yr / kDaysPerYear - mean;
}

DailyTerms terms_of(const Model& model, const TmdlRow& row, const Controls& controls, DailySeries upstream,
                    std::vector<PerPollutant<double>>& greatest_kg_day) {
  const std::size_t days = model.calendar.judged().size();
  DailyTerms terms{.baseline = entering_kg_day(model, row, model.scenario.controls),
                   .wla = DailySeries(days),
                   .reserve = DailySeries(days),
                   .mos = DailySeries(days),
                   .upstream = std::move(upstream),
                   .tmdl = entering_kg_day(model, row, controls)};
  terms.upstream.resize(days);
  add_source_days(model, row, controls, terms, greatest_kg_day);
  const double own_kg_yr = row.wla_kg_yr + row.la_kg_yr + row.reserve_kg_yr;
  if (model.treats_the_stream(controls)) shift_to_mean(terms.tmdl, own_kg_yr);
  terms.la = terms.tmdl;
  add_days(terms.la, terms.wla, -1);
  add_days(terms.la, terms.reserve, -1);
  if (own_kg_yr != 0) add_days(terms.mos, terms.tmdl, row.mos_kg_yr / own_kg_yr);
  add_days(terms.tmdl, terms.mos);
  add_days(terms.tmdl, terms.upstream);
  return terms;
}

ReachDays statistics_of(const Calendar& calendar, const DailyTerms& terms) {
  const std::size_t first = calendar.judged().first;
  const auto greatest = std::ranges::max_element(terms.tmdl);
  ReachDays result{std::ranges::max(terms.wla), std::ranges::max(terms.la), *greatest,
                   first + static_cast<std::size_t>(greatest - terms.tmdl.begin())};
  for (std::size_t day = 0; day < terms.tmdl.size(); ++day) {
    SeasonLoads& season = result.seasons[(calendar.month_of(first + day) + 1) % 12 / 3];
    const double weight = 1 / static_cast<double>(++season.days);  // Of this day in the running means.
    season.baseline_kg_day += weight * (terms.baseline[day] - season.baseline_kg_day);
    season.wla_kg_day += weight * (terms.wla[day] - season.wla_kg_day);
    season.la_kg_day += weight * (terms.la[day] - season.la_kg_day);
    season.reserve_kg_day += weight * (terms.reserve[day] - season.reserve_kg_day);
    season.mos_kg_day += weight * (terms.mos[day] - season.mos_kg_day);
    season.upstream_kg_day += weight * (terms.upstream[day] - season.upstream_kg_day);
    season.tmdl_kg_day += weight * (terms.tmdl[day] - season.tmdl_kg_day);
    if (season.days == 1 || terms.tmdl[day] > season.greatest_tmdl_kg_day)
      season.greatest_tmdl_kg_day = terms.tmdl[day];
  }
  return result;
}

}  // namespace

DailyLoads daily_loads(const Scenario& scenario, const Allocation& allocation) {
  const Model model(scenario);
  DailyLoads result;
  result.reaches.resize(allocation.tmdl.size());
  result.greatest_kg_day.resize(scenario.sources.size());
  for_each_index(allocated_pollutants(scenario).size(), [&](std::size_t pollutant) {
    // Days are kept only for the junctions that still await a tributary.
    std::map<std::size_t, DailySeries> arriving;
    for (const std::size_t reach : model.network.reach_order) {
      const std::size_t row = pollutant * scenario.reaches.size() + reach;
      const DailyTerms terms = terms_of(model, allocation.tmdl[row], allocation.controls,
                                        std::move(arriving[reach]), result.greatest_kg_day);
      arriving.erase(reach);
      result.reaches[row] = statistics_of(model.calendar, terms);
      if (const std::optional<std::size_t> below = scenario.reaches[reach].downstream)
        add_days(arriving.try_emplace(*below, terms.tmdl.size()).first->second, terms.tmdl);
    }
  });
  return result;
}

}  // namespace loadline
