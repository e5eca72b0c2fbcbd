// The tables that only an allocation has.
#include "service/report/result_tables.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

using enum ColumnKind;
using Text = std::string;

Row allocation_row(const Scenario& scenario, const Allocation& allocation, std::size_t index,
                   Pollutant pollutant) {
  const Source& source = scenario.sources[index];
  const Category& category = scenario.categories[source.category];
  const SourceMeans& before = allocation.baseline.sources[index];
  const SourceMeans& after = allocation.allocated.sources[index];
  const double cuttable_kg_yr = before.cuttable_kg_yr[pollutant];
  std::optional<double> reduction;
  if (cuttable_kg_yr > 0) reduction = 1 - after.cuttable_kg_yr[pollutant] / cuttable_kg_yr;
  return {source.id,
          scenario.reaches[source.reach].id,
          category.id,
          Text(allocation_name(category.kind)),
          Text(scenario.name_of(pollutant)),
          before.flow_m3_s,
          before.kg_yr[pollutant],
          after.kg_yr[pollutant],
          after.kg_yr[pollutant],
          cell_or_blank(reduction),
          cell_or_blank(mean_mg_l(before, pollutant)),
          cell_or_blank(mean_mg_l(after, pollutant))};
}

/// A step can cut thousands of sources, and a spreadsheet's cell is small. result.json has them all.
Text source_list(const Scenario& scenario, const std::vector<SourceCut>& sources) {
  constexpr std::size_t kMostListed = 20;
  Text list;
  for (std::size_t index = 0; index < sources.size(); ++index) {
    if (index == kMostListed) return list + " and " + counted(sources.size() - index, "other", "others");
    if (index > 0) list += ", ";
    list += scenario.sources[sources[index].source].id;
  }
  return list;
}

}  // namespace

std::optional<double> mean_mg_l(const SourceMeans& source, Pollutant pollutant) {
  if (source.flow_m3_s <= 0) return std::nullopt;
  return source.kg_yr[pollutant] / kKgYrPerGDay / (source.flow_m3_s * kSecondsPerDay);
}

ResultTable tmdl_table(const Scenario& scenario, const Allocation& allocation) {
  ResultTable table{"tmdl", "TMDL by reach", {{"reach"}, {"name"}, {"pollutant"}}};
  for (const ColumnKind kind : {yearly_load, daily_load}) {
    for (const char* name : {"wla", "la", "reserve", "mos", "upstream", "tmdl"})
      table.columns.push_back({name, kind});
  }
  for (const TmdlRow& tmdl : allocation.tmdl) {
    const Reach& reach = scenario.reaches[tmdl.reach];
    const Row loads{tmdl.wla_kg_yr, tmdl.la_kg_yr,       tmdl.reserve_kg_yr,
                    tmdl.mos_kg_yr, tmdl.upstream_kg_yr, tmdl.tmdl_kg_yr};
    Row row{reach.id, reach.name, Text(scenario.name_of(tmdl.pollutant))};
    row.insert(row.end(), loads.begin(), loads.end());  // By the year,
    row.insert(row.end(), loads.begin(), loads.end());  // and by the day.
    table.add(std::move(row));
  }
  return table;
}

ResultTable reductions_table(const Scenario& scenario, const Allocation& allocation) {
  ResultTable table{"reductions",
                    "Reductions by sub-watershed",
                    {{"reach"},
                     {"name"},
                     {"pollutant"},
                     {"baseline", yearly_load},
                     {"removed", yearly_load},
                     {"alkalinity_added", yearly_load},
                     {"allocated", yearly_load},
                     {"reduction", share},
                     {"dose", concentration}}};
  for (const ReductionRow& row : allocation.reductions) {
    const Reach& reach = scenario.reaches[row.reach];
    const bool is_acid = row.pollutant == Pollutant::net_acidity;
    table.add({reach.id, reach.name, Text(scenario.name_of(row.pollutant)), row.baseline_kg_yr,
               row.removed_kg_yr, is_acid ? Cell(row.alkalinity_kg_yr) : Cell(),
               row.baseline_kg_yr - row.removed_kg_yr - row.alkalinity_kg_yr, cell_or_blank(row.share),
               is_acid ? Cell(allocation.controls.dose_of(row.reach)) : Cell()});
  }
  return table;
}

ResultTable allocations_table(const Scenario& scenario, const Allocation& allocation) {
  ResultTable table{"allocations",
                    "Allocations by source",
                    {{"source"},
                     {"reach"},
                     {"category"},
                     {"allocation"},
                     {"pollutant"},
                     {"flow", flow},
                     {"baseline", yearly_load},
                     {"allocated", yearly_load},
                     {"allocated", daily_load},
                     {"reduction", share},
                     {"baseline", concentration},
                     {"allocated", concentration}}};
  const PollutantSet allocated = allocated_pollutants(scenario);
  for (std::size_t source = 0; source < scenario.sources.size(); ++source) {
    for (const Pollutant pollutant : allocated) {
      if (std::holds_alternative<NoLoad>(scenario.sources[source].loads[pollutant])) continue;
      table.add(allocation_row(scenario, allocation, source, pollutant));
    }
  }
  return table;
}

ResultTable cuts_table(const Scenario& scenario, const Allocation& allocation) {
  ResultTable table{"cuts",
                    "Each cut, and the endpoint and day that forced it",
                    {{"step", number},
                     {"walk", number},
                     {"pollutant"},
                     {"scope"},
                     {"tier", number},
                     {"cut", share},
                     {"dose", concentration},
                     {"removed", yearly_load},
                     {"reach"},
                     {"endpoint"},
                     {"bound"},
                     {"statistic"},
                     {"unit"},
                     {"target", number},
                     {"value_before", number},
                     {"date", date},
                     {"sources"}}};
  // No endpoint forces a first step.
  for (const FirstCut& cut : allocation.first_cuts) {
    Row row{static_cast<double>(table.rows.size() + 1),
            Cell(),
            Text(scenario.name_of(cut.step.pollutant)),
            Text("first"),
            Cell(),
            Cell(),
            Cell(),
            cut.removed_kg_yr};
    row.resize(table.columns.size());
    row.back() = source_list(scenario, cut.sources);
    table.add(std::move(row));
  }
  for (const Cut& cut : allocation.cuts) {
    const Verdict& verdict = cut.forced_by;
    const Endpoint& endpoint = scenario.endpoints[verdict.endpoint];
    const bool is_dose = cut.scope == CutScope::dose;
    table.add({static_cast<double>(table.rows.size() + 1), static_cast<double>(cut.walk + 1),
               Text(scenario.name_of(cut.pollutant)), Text(name_of(cut.scope)),
               is_dose ? Cell() : Cell(static_cast<double>(cut.tier + 1)),
               is_dose ? Cell() : Cell(1 - cut.factor), is_dose ? Cell(cut.dose_mg_l) : Cell(),
               cut.removed_kg_yr, scenario.reaches[verdict.reach].id, Text(endpoint.name()),
               Text(name_of(verdict.bound)), statistic_of(endpoint, verdict.bound), Text(unit_of(endpoint)),
               verdict.target, cell_or_blank(verdict.value), cell_or_blank(date_of(scenario, verdict)),
               source_list(scenario, cut.sources)});
  }
  return table;
}

ResultTable shortfalls_table(const Scenario& scenario, const Allocation& allocation) {
  ResultTable table{"shortfalls",
                    "Endpoints that cannot be met, and their causes",
                    {{"reach"},
                     {"name"},
                     {"pollutant"},
                     {"bound"},
                     {"statistic"},
                     {"unit"},
                     {"target", number},
                     {"best", number},
                     {"date", date},
                     {"source"},
                     {"load", daily_load},
                     {"share", share},
                     {"limit"}}};
  for (const auto& [best, causes] : allocation.shortfalls) {
    const Endpoint& endpoint = scenario.endpoints[best.endpoint];
    const Reach& reach = scenario.reaches[best.reach];
    const auto add = [&, verdict = best](const Row& cause) {
      Row row{reach.id,
              reach.name,
              Text(endpoint.name()),
              Text(name_of(verdict.bound)),
              statistic_of(endpoint, verdict.bound),
              Text(unit_of(endpoint)),
              verdict.target,
              cell_or_blank(verdict.value),
              cell_or_blank(date_of(scenario, verdict))};
      row.insert(row.end(), cause.begin(), cause.end());
      table.add(std::move(row));
    };
    if (causes.empty()) add(Row(4));
    for (const Cause& cause : causes) {
      add({scenario.sources[cause.source].id, cause.kg_day * kDaysPerYear, cause.share,
           Text(name_of(cause.limit))});
    }
  }
  return table;
}

}  // namespace loadline
