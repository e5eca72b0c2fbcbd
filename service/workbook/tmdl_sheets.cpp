#include "service/workbook/tmdl_sheets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "service/report/counts.hpp"
#include "service/report/result_tables.hpp"
#include "service/report/wording.hpp"
#include "service/workbook/cell_text.hpp"

namespace loadline {
namespace {

CategoryKind category_kind_of(const Scenario& scenario, std::size_t source) {
  return scenario.categories[scenario.sources[source].category].kind;
}

/// By reach: what TmdlRow::la_kg_yr is for the allocated stream.
std::vector<double> baseline_nonpoint_kg_yr(const Scenario& scenario, const Simulation& baseline,
                                            Pollutant pollutant) {
  std::vector<double> loads;
  loads.reserve(baseline.reaches.size());
  for (const ReachResult& reach : baseline.reaches)
    loads.push_back(-reach.treated_kg_yr[pollutant] -
                    (pollutant == Pollutant::net_acidity ? reach.dose_kg_yr : 0));
  for (std::size_t source = 0; source < scenario.sources.size(); ++source) {
    if (category_kind_of(scenario, source) == CategoryKind::nonpoint)
      loads[scenario.sources[source].reach] += baseline.sources[source].kg_yr[pollutant];
  }
  return loads;
}

/// Over the baseline's size, so that more alkalinity in an alkaline stream is a reduction too.
Cell relative_reduction(double baseline_kg_yr, double allocated_kg_yr) {
  if (baseline_kg_yr == 0) return {};
  return (baseline_kg_yr - allocated_kg_yr) / std::abs(baseline_kg_yr);
}

std::string_view equivalents_of(Pollutant pollutant) {
  return pollutant == Pollutant::net_acidity ? ", in net acidity as CaCO3" : "";
}

}  // namespace

ResultTable tmdl_by_subwatershed(const Scenario& scenario, const Allocation& allocation,
                                 Pollutant pollutant) {
  const bool is_acid = pollutant == Pollutant::net_acidity;
  const bool has_reserve =
      std::ranges::any_of(allocation.tmdl, [](const TmdlRow& row) { return row.reserve_kg_yr != 0; });
  const std::string name = in_words(is_acid ? "ph" : plain_name(scenario, pollutant)) + " TMDL";
  ResultTable table{name,
                    fmt::format("{} for each sub-watershed{}", name, equivalents_of(pollutant)),
                    {{"SWS"}, {"Stream name"}}};
  const auto add_load = [&](const char* heading) {
    table.columns.push_back({heading, kind_for(pollutant, ColumnKind::yearly_load)});
  };
  for (const char* heading : {"WLA", "LA"}) add_load(heading);
  if (has_reserve) add_load("Reserve");
  for (const char* heading : {"MOS", "Upstream contribution", "TMDL"}) add_load(heading);
  table.columns.push_back({"TMDL", kind_for(pollutant, ColumnKind::daily_load)});
  add_load("Baseline NPS load");
  table.columns.push_back({"Relative NPS load reduction", ColumnKind::share});

  const std::vector<double> baseline = baseline_nonpoint_kg_yr(scenario, allocation.baseline, pollutant);
  for (const TmdlRow& tmdl : allocation.tmdl) {
    if (tmdl.pollutant != pollutant) continue;
    const Reach& reach = scenario.reaches[tmdl.reach];
    Row row{reach.id, reach.name, tmdl.wla_kg_yr, tmdl.la_kg_yr};
    if (has_reserve) row.emplace_back(tmdl.reserve_kg_yr);
    row.insert(row.end(), {tmdl.mos_kg_yr, tmdl.upstream_kg_yr, tmdl.tmdl_kg_yr, tmdl.tmdl_kg_yr,
                           baseline[tmdl.reach], relative_reduction(baseline[tmdl.reach], tmdl.la_kg_yr)});
    table.add(std::move(row));
  }
  return table;
}

ResultTable wasteloads_by_outlet(const Scenario& scenario, const Allocation& allocation) {
  std::vector order{Pollutant::fe, Pollutant::mn, Pollutant::al, Pollutant::net_acidity};
  std::ranges::copy_if(allocated_pollutants(scenario), std::back_inserter(order), is_added);
  ResultTable table{"WLA by outlet",
                    "Allocated effluent concentrations and loads of the point sources",
                    {{"Permit"}, {"Outlet"}, {"SWS"}}};
  for (const ColumnKind kind : {ColumnKind::concentration, ColumnKind::yearly_load}) {
    for (const Pollutant pollutant : order)
      table.columns.push_back({std::string(plain_name(scenario, pollutant)), kind_for(pollutant, kind)});
  }
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    if (category_kind_of(scenario, index) != CategoryKind::point) continue;
    const Source& source = scenario.sources[index];
    const SourceMeans& means = allocation.allocated.sources[index];
    Row row{source.permit, source.id, scenario.reaches[source.reach].id};
    for (const Pollutant pollutant : order) row.push_back(cell_or_blank(mean_mg_l(means, pollutant)));
    for (const Pollutant pollutant : order) row.emplace_back(means.kg_yr[pollutant]);
    table.add(std::move(row));
  }
  return table;
}

ResultTable nonpoint_by_subwatershed(const Scenario& scenario, const Allocation& allocation,
                                     Pollutant pollutant) {
  ResultTable table{
      fmt::format("LA {}", plain_name(scenario, pollutant)),
      fmt::format("Nonpoint load of {} allocated for each sub-watershed{}", plain_name(scenario, pollutant),
                  pollutant == Pollutant::net_acidity ? ", as CaCO3" : ""),
      {{"SWS"},
       {"Stream name"},
       {"Baseline load", kind_for(pollutant, ColumnKind::yearly_load)},
       {"Allocated load", kind_for(pollutant, ColumnKind::yearly_load)},
       {"Relative load reduction", ColumnKind::share}}};
  const std::vector<double> baseline = baseline_nonpoint_kg_yr(scenario, allocation.baseline, pollutant);
  for (const TmdlRow& tmdl : allocation.tmdl) {
    if (tmdl.pollutant != pollutant) continue;
    const Reach& reach = scenario.reaches[tmdl.reach];
    table.add({reach.id, reach.name, baseline[tmdl.reach], tmdl.la_kg_yr,
               relative_reduction(baseline[tmdl.reach], tmdl.la_kg_yr)});
  }
  return table;
}

std::vector<bool> reaches_that_fail(const Scenario& scenario, const Simulation& simulation,
                                    Pollutant pollutant) {
  std::vector<bool> fails(scenario.reaches.size());
  for (const Verdict& verdict : simulation.verdicts) {
    if (!verdict.met && scenario.endpoints[verdict.endpoint].pollutant == pollutant)
      fails[verdict.reach] = true;
  }
  return fails;
}

}  // namespace loadline
