#include "service/report/result_tables.hpp"

#include "service/land/land_tables.hpp"
#include "service/report/counts.hpp"
#include "service/report/design_tables.hpp"
#include "service/report/optimal_tables.hpp"
#include "service/report/permit_tables.hpp"
#include "service/report/wording.hpp"
#include "service/uncertainty/findings.hpp"

namespace loadline {
namespace {

using enum ColumnKind;
using Text = std::string;

Row endpoint_cells(const Scenario& scenario, const Verdict& verdict) {
  const Endpoint& endpoint = scenario.endpoints[verdict.endpoint];
  const Reach& reach = scenario.reaches[verdict.reach];
  return {reach.id,
          reach.name,
          Text(endpoint.name()),
          Text(name_of(verdict.bound)),
          statistic_of(endpoint, verdict.bound),
          Text(unit_of(endpoint)),
          verdict.criterion,
          verdict.target};
}

void add_standing_columns(ResultTable& table, const Text& value, const Text& prefix) {
  table.columns.insert(table.columns.end(), {{value, number},
                                             {prefix + "date", date},
                                             {prefix + "position", length},
                                             {prefix + "failing_days", number},
                                             {prefix + "met"}});
}

void add_standing(Row& row, const Scenario& scenario, const Verdict& verdict) {
  row.insert(row.end(), {cell_or_blank(verdict.value), cell_or_blank(date_of(scenario, verdict)),
                         verdict.value ? Cell(verdict.position_m) : Cell(),
                         static_cast<double>(verdict.failing_days), Text(verdict.met ? "yes" : "no")});
}

// Heat has columns of its own, after the others, and leaves those of mass blank.
void add_budget_rows(ResultTable& table, const Scenario& scenario, const Text& scope, const Cell& reach,
                     PollutantSet carried, const PerPollutant<Budget>& budgets) {
  for (const Pollutant pollutant : carried) {
    const Budget& budget = budgets[pollutant];
    const bool is_heat = pollutant == Pollutant::temperature;
    Row row{scope, reach, Text(scenario.name_of(pollutant))};
    const std::array terms{budget.in_kg, budget.out_kg, budget.removed_kg, budget.stored_kg};
    for (const double kg : terms) row.push_back(is_heat ? Cell() : Cell(kg));
    row.emplace_back(budget.error());
    row.push_back(is_heat ? Cell() : Cell(budget.lost_kg));
    if (is_heat) {
      for (const double kg : terms) row.emplace_back(kg * kJoulesPerKgOfTemperature);
      row.emplace_back(budget.lost_kg * kJoulesPerKgOfTemperature);
    }
    row.resize(table.columns.size());
    table.add(std::move(row));
  }
}

}  // namespace

ResultTable endpoints_table(const Study& study) {
  ResultTable table{"endpoints",
                    "Endpoints",
                    {{"reach"},
                     {"name"},
                     {"pollutant"},
                     {"bound"},
                     {"statistic"},
                     {"unit"},
                     {"criterion", number},
                     {"target", number}}};
  if (study.changes_scenario()) add_standing_columns(table, "baseline", "baseline_");
  add_standing_columns(table, "value", "");
  const std::vector<Verdict>& verdicts = study.result().verdicts;
  for (std::size_t index = 0; index < verdicts.size(); ++index) {
    Row row = endpoint_cells(study.scenario(), verdicts[index]);
    if (study.changes_scenario()) add_standing(row, study.scenario(), study.baseline().verdicts[index]);
    add_standing(row, study.scenario(), verdicts[index]);
    table.add(std::move(row));
  }
  if (const OptimalAllocation* optimal = study.optimal())
    add_binding_columns(table, study.scenario(), *optimal);
  return table;
}

ResultTable budget_table(const Study& study) {
  ResultTable table{"budget",
                    "Mass budget",
                    {{"scope"},
                     {"reach"},
                     {"pollutant"},
                     {"in", mass},
                     {"out", mass},
                     {"removed", mass},
                     {"stored", mass},
                     {"error", number},
                     {"lost", mass}}};
  const Simulation& simulation = study.result();
  const PollutantSet carried = carried_pollutants(study.scenario());
  if (carried.has(Pollutant::temperature)) {
    for (const char* name : {"heat_in", "heat_out", "heat_removed", "heat_stored", "heat_lost"})
      table.columns.push_back({name, heat});
  }
  add_budget_rows(table, study.scenario(), "watershed", Blank(), carried, simulation.budget);
  for (std::size_t reach = 0; reach < simulation.reaches.size(); ++reach) {
    add_budget_rows(table, study.scenario(), "reach", study.scenario().reaches[reach].id, carried,
                    simulation.reaches[reach].budget);
  }
  return table;
}

std::vector<ResultTable> result_tables(const Study& study) {
  std::vector<ResultTable> tables;
  if (const Allocation* allocation = study.allocation()) {
    if (!allocation->met()) tables.push_back(shortfalls_table(study.scenario(), *allocation));
    for (const auto build : {tmdl_table, reductions_table, allocations_table, cuts_table}) {
      tables.push_back(build(study.scenario(), *allocation));
      if (build == tmdl_table) add_maximum_columns(tables.back(), study);
      if (build == allocations_table) add_maximum_column(tables.back(), study);
      if (build == cuts_table && study.optimal() && tables.back().rows.empty()) tables.pop_back();
    }
    if (ResultTable by_flow = tmdl_by_flow_table(study); !by_flow.rows.empty())
      tables.push_back(std::move(by_flow));
    if (auto permits = wla_by_permit_table(study.scenario(), *allocation))
      tables.push_back(std::move(*permits));
    tables.push_back(permit_limits_table(study, *allocation));
    tables.push_back(seasons_table(study, *allocation, true));
    if (!study.load_duration.empty()) tables.push_back(load_duration_table(study));
  }
  if (const OptimalAllocation* optimal = study.optimal()) {
    for (ResultTable& table : optimal_tables(study.scenario(), *optimal, kShareRowsInCsv)) {
      if (table.name != "conflicts" || !table.rows.empty()) tables.push_back(std::move(table));
    }
  }
  for (ResultTable& table : design_tables(study)) tables.push_back(std::move(table));
  if (study.reliability) {
    for (ResultTable& table : reliability_tables(*study.reliability)) tables.push_back(std::move(table));
  }
  for (ResultTable& table : land_tables(study)) tables.push_back(std::move(table));
  tables.push_back(endpoints_table(study));
  tables.push_back(budget_table(study));
  const CountedNames counted = counted_names(study.scenario());
  for (ResultTable& table : tables) separate_counts(table, counted);
  return tables;
}

}  // namespace loadline
