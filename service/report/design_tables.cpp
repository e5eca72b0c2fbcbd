// What a search found besides its structures: their order, what was ruled out, and what still fails.
#include "service/report/design_tables.hpp"

#include <algorithm>
#include <array>

#include "service/report/wording.hpp"

namespace loadline {
namespace {

struct ObstacleNames {
  std::string_view key;
  std::string_view plain;
};

constexpr auto kObstacleNames = std::to_array<ObstacleNames>({
    {"no_site", "no site collects it"},
    {"no_kind", "no kind allowed removes it"},
    {"land", "too little land at its site"},
    {"performance", "the best train leaves this"},
    {"budget", "beyond the budget"},
});

std::string new_kinds_of(const Train& train) {
  std::string text;
  for (const Structure& structure : train) {
    if (!structure.existing) text.append(text.empty() ? "" : " ").append(traits_of(structure.kind).id);
  }
  return text;
}

std::vector<ResultColumn> flow_case_columns() {
  return {{"flow_scale", ColumnKind::number},
          {"reach"},
          {"pollutant"},
          {"bound"},
          {"statistic"},
          {"unit"},
          {"target", ColumnKind::number},
          {"value", ColumnKind::number},
          {"date", ColumnKind::date}};
}

Row flow_case_cells(const Scenario& scenario, double flow_scale, const Verdict& verdict) {
  const Endpoint& endpoint = scenario.endpoints[verdict.endpoint];
  return {flow_scale,
          scenario.reaches[verdict.reach].id,
          std::string(endpoint.name()),
          std::string(name_of(verdict.bound)),
          statistic_of(endpoint, verdict.bound),
          std::string(unit_of(endpoint)),
          verdict.target,
          cell_or_blank(verdict.value),
          cell_or_blank(date_of(scenario, verdict))};
}

}  // namespace

std::string_view plain_name(Obstacle obstacle) {
  return kObstacleNames.at(static_cast<std::size_t>(obstacle)).plain;
}

ResultTable construction_table(const Scenario& scenario, const Design& design) {
  ResultTable table{"construction",
                    "Order of construction",
                    {{"step", ColumnKind::number},
                     {"subwatershed"},
                     {"site"},
                     {"structures"},
                     {"cost", ColumnKind::money},
                     {"total_cost", ColumnKind::money},
                     {"restored", ColumnKind::stream_length},
                     {"complying", ColumnKind::stream_length},
                     {"complying_share", ColumnKind::share}}};
  const auto add_step = [&](Row row, const Stage& stage) {
    row.insert(row.begin(), static_cast<double>(table.rows.size()));
    row.insert(row.end(),
               {stage.cost_usd, stage.total_usd, stage.complying_m - design.baseline_complying_m,
                stage.complying_m, design.judged_m > 0 ? Cell(stage.complying_m / design.judged_m) : Cell()});
    table.add(std::move(row));
  };
  add_step(Row(3), {.complying_m = design.baseline_complying_m});
  for (const Stage& stage : design.stages) {
    const Site& site = scenario.sites[stage.site];
    add_step({site.subwatershed, site.id, new_kinds_of(design.controls.train_of(stage.site))}, stage);
  }
  return table;
}

ResultTable ruled_out_table(const Scenario& scenario, const Design& design) {
  ResultTable table{"ruled_out", "Kinds ruled out", {{"subwatershed"}, {"site"}, {"kind"}, {"reason"}}};
  for (const RuledOut& entry : design.ruled_out) {
    const Site& site = scenario.sites[entry.site];
    table.add({site.subwatershed, site.id, std::string(traits_of(entry.kind).id), entry.reason});
  }
  return table;
}

ResultTable blocked_table(const Scenario& scenario, const Design& design) {
  ResultTable table{"blocked", "Endpoints that are not met", flow_case_columns()};
  table.columns.insert(
      table.columns.end(),
      {{"source"}, {"site"}, {"load", ColumnKind::daily_load}, {"share", ColumnKind::share}, {"obstacle"}});
  for (const Blocked& blocked : design.blocked) {
    const Row endpoint = flow_case_cells(scenario, blocked.flow_scale, blocked.verdict);
    for (const Blocker& blocker : blocked.blockers) {
      Row row = endpoint;
      row.insert(row.end(), {scenario.sources[blocker.source].id,
                             blocker.site ? Cell(scenario.sites[*blocker.site].id) : Cell(),
                             blocker.kg_day * kDaysPerYear, blocker.share,
                             std::string(kObstacleNames.at(static_cast<std::size_t>(blocker.obstacle)).key)});
      table.add(std::move(row));
    }
    if (!blocked.blockers.empty()) continue;
    Row row = endpoint;
    row.resize(table.columns.size());
    table.add(std::move(row));
  }
  return table;
}

ResultTable load_targets_table(const Scenario& scenario, const Design& design) {
  ResultTable table{"load_targets",
                    "Loads against the allocation",
                    {{"reach"},
                     {"name"},
                     {"pollutant"},
                     {"allocated", ColumnKind::yearly_load},
                     {"designed", ColumnKind::yearly_load},
                     {"met"}}};
  for (const LoadTarget& target : design.load_targets) {
    const Reach& reach = scenario.reaches[target.reach];
    table.add({reach.id, reach.name, std::string(name_of(target.pollutant)), target.allocated_kg_yr,
               target.designed_kg_yr, std::string(target.met ? "yes" : "no")});
  }
  return table;
}

ResultTable flow_cases_table(const Scenario& scenario, const Design& design) {
  ResultTable table{"flow_cases", "Endpoints with higher and lower flows", flow_case_columns()};
  table.columns.push_back({"met"});
  for (const FlowCase& flow_case : design.flow_cases) {
    for (const Verdict& verdict : flow_case.verdicts) {
      Row row = flow_case_cells(scenario, flow_case.flow_scale, verdict);
      row.emplace_back(std::string(verdict.met ? "yes" : "no"));
      table.add(std::move(row));
    }
  }
  return table;
}

std::vector<ResultTable> design_tables(const Study& study) {
  const Design* design = study.design();
  if (design == nullptr && std::ranges::all_of(study.controls().trains, &Train::empty)) return {};
  std::vector<ResultTable> tables{subwatersheds_table(study), structures_table(study)};
  if (design == nullptr) return tables;
  const Scenario& scenario = study.scenario();
  if (!design->blocked.empty()) tables.insert(tables.begin(), blocked_table(scenario, *design));
  tables.push_back(construction_table(scenario, *design));
  tables.push_back(ruled_out_table(scenario, *design));
  if (study.input.design.allocation) tables.push_back(load_targets_table(scenario, *design));
  if (!design->flow_cases.empty()) tables.push_back(flow_cases_table(scenario, *design));
  return tables;
}

}  // namespace loadline
