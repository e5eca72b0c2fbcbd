#include "service/report/result_json.hpp"

#include <nlohmann/json.hpp>

#include "service/input/dates.hpp"
#include "service/input/text.hpp"
#include "service/report/counts_json.hpp"
#include "service/report/design_json.hpp"
#include "service/report/optimal_tables.hpp"
#include "service/report/permit_tables.hpp"
#include "service/report/result_tables.hpp"
#include "service/report/table_json.hpp"
#include "service/report/uncertainty_json.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

using Json = nlohmann::ordered_json;

/// Null where there is none; never -0.
Json number(std::optional<double> value) {
  return value ? Json(*value + 0.0) : Json();
}

Json date_json(const Scenario& scenario, const Verdict& verdict) {
  const std::optional<Date> date = date_of(scenario, verdict);
  return date ? Json(format_date(*date)) : Json();
}

Json verdict_json(const Scenario& scenario, const Verdict& verdict) {
  const Endpoint& endpoint = scenario.endpoints[verdict.endpoint];
  return {{"reach", scenario.reaches[verdict.reach].id},
          {"pollutant", endpoint.name()},
          {"bound", name_of(verdict.bound)},
          {"statistic", statistic_of(endpoint, verdict.bound)},
          {"criterion", number(verdict.criterion)},
          {"target", number(verdict.target)},
          {"value", number(verdict.value)},
          {"date", date_json(scenario, verdict)},
          {"position_m", number(verdict.position_m)},
          {"failing_days", verdict.failing_days},
          {"met", verdict.met}};
}

Json endpoints_json(const Study& study) {
  Json list = Json::array();
  for (const Verdict& verdict : study.result().verdicts) {
    const Verdict& before = study.baseline().verdicts[list.size()];
    Json entry = verdict_json(study.scenario(), verdict);
    entry["baseline"] = number(before.value);
    entry["baseline_date"] = date_json(study.scenario(), before);
    entry["baseline_met"] = before.met;
    list.push_back(std::move(entry));
  }
  return list;
}

/// All that is carried, but for heat.
PollutantSet carried_masses(const Scenario& scenario) {
  PollutantSet masses;
  for (const Pollutant pollutant : carried_pollutants(scenario)) {
    if (pollutant != Pollutant::temperature) masses.add(pollutant);
  }
  return masses;
}

Json sources_json(const Study& study) {
  const PollutantSet masses = carried_masses(study.scenario());
  const Scenario& scenario = study.scenario();
  const PollutantSet allocated = allocated_pollutants(scenario);
  Json list = Json::array();
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    const Source& source = scenario.sources[index];
    const SourceMeans& before = study.baseline().sources[index];
    const SourceMeans& after = study.result().sources[index];
    for (const Pollutant pollutant : masses) {
      const bool has_days = study.allocation() != nullptr && allocated.has(pollutant);
      list.push_back({{"id", source.id},
                      {"reach", scenario.reaches[source.reach].id},
                      {"category", scenario.categories[source.category].id},
                      {"permit", source.permit.empty() ? Json() : Json(source.permit)},
                      {"pollutant", scenario.name_of(pollutant)},
                      {"baseline_kg_yr", number(before.kg_yr[pollutant])},
                      {"allocated_kg_yr", number(after.kg_yr[pollutant])},
                      {"max_allocated_kg_day",
                       has_days ? number(study.daily_loads.greatest_kg_day.at(index)[pollutant]) : Json()},
                      {"baseline_mg_l", number(mean_mg_l(before, pollutant))},
                      {"allocated_mg_l", number(mean_mg_l(after, pollutant))}});
    }
  }
  return list;
}

Json alkalinity_json(const Study& study) {
  Json list = Json::array();
  for (std::size_t reach = 0; reach < study.scenario().reaches.size(); ++reach) {
    if (study.controls().dose_of(reach) <= 0) continue;
    list.push_back({{"reach", study.scenario().reaches[reach].id},
                    {"dose_mg_l", study.controls().dose_of(reach)},
                    {"kg_yr", number(study.result().reaches[reach].dose_kg_yr)}});
  }
  return list;
}

Json budget_json(const Scenario& scenario, const Simulation& simulation) {
  Json list = Json::array();
  for (const Pollutant pollutant : carried_masses(scenario)) {
    const Budget& budget = simulation.budget[pollutant];
    list.push_back({{"pollutant", scenario.name_of(pollutant)},
                    {"in_kg", number(budget.in_kg)},
                    {"out_kg", number(budget.out_kg)},
                    {"lost_kg", number(budget.lost_kg)},
                    {"removed_kg", number(budget.removed_kg)},
                    {"stored_kg", number(budget.stored_kg)},
                    {"error", number(budget.error())}});
  }
  return list;
}

Json not_fully_rough_json(const Study& study) {
  Json list = Json::array();
  for (std::size_t reach = 0; reach < study.scenario().reaches.size(); ++reach) {
    const std::size_t days = study.result().reaches[reach].days_not_fully_rough;
    if (days > 0) list.push_back({{"reach", study.scenario().reaches[reach].id}, {"days", days}});
  }
  return list;
}

/// Heat is counted from 0 C.
Json heat_json(const Scenario& scenario, const Simulation& simulation) {
  Json sources = Json::array();
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    const SourceMeans& means = simulation.sources[index];
    const double watts =
        means.kg_yr[Pollutant::temperature] * kJoulesPerKgOfTemperature / (kDaysPerYear * kSecondsPerDay);
    sources.push_back({{"id", scenario.sources[index].id},
                       {"kw", number(watts / 1000)},
                       {"temperature_c", number(mean_mg_l(means, Pollutant::temperature))}});
  }
  const Budget& budget = simulation.budget[Pollutant::temperature];
  const auto gj = [](double kg) { return number(kg * kJoulesPerKgOfTemperature / 1e9); };
  return {{"in_gj", gj(budget.in_kg)},
          {"out_gj", gj(budget.out_kg)},
          {"lost_gj", gj(budget.lost_kg)},
          {"removed_gj", gj(budget.removed_kg)},
          {"stored_gj", gj(budget.stored_kg)},
          {"error", number(budget.error())},
          {"sources", sources}};
}

Json to_json(const Scenario& scenario, const TmdlRow& row) {
  return {{"reach", scenario.reaches[row.reach].id},    {"pollutant", scenario.name_of(row.pollutant)},
          {"wla_kg_yr", number(row.wla_kg_yr)},         {"la_kg_yr", number(row.la_kg_yr)},
          {"mos_kg_yr", number(row.mos_kg_yr)},         {"upstream_kg_yr", number(row.upstream_kg_yr)},
          {"reserve_kg_yr", number(row.reserve_kg_yr)}, {"tmdl_kg_yr", number(row.tmdl_kg_yr)}};
}

Json to_json(const Scenario& scenario, const ReductionRow& row) {
  return {{"reach", scenario.reaches[row.reach].id},          {"pollutant", scenario.name_of(row.pollutant)},
          {"baseline_kg_yr", number(row.baseline_kg_yr)},     {"removed_kg_yr", number(row.removed_kg_yr)},
          {"alkalinity_kg_yr", number(row.alkalinity_kg_yr)}, {"share", number(row.share)}};
}

Json to_json(const Scenario& scenario, const SourceCut& cut) {
  return {{"id", scenario.sources[cut.source].id},
          {"remaining_before", number(cut.remaining_before)},
          {"remaining_after", number(cut.remaining_after)}};
}

Json to_json(const Scenario& scenario, const Cause& cause) {
  return {{"source", scenario.sources[cause.source].id},
          {"kg_day", number(cause.kg_day)},
          {"share", number(cause.share)},
          {"limit", name_of(cause.limit)}};
}

Json to_json(const Scenario& scenario, const FirstCut& cut);
Json to_json(const Scenario& scenario, const Cut& cut);
Json to_json(const Scenario& scenario, const Shortfall& shortfall);

template <class Item>
Json list_json(const Scenario& scenario, const std::vector<Item>& items) {
  Json list = Json::array();
  for (const Item& item : items) list.push_back(to_json(scenario, item));
  return list;
}

Json to_json(const Scenario& scenario, const FirstCut& cut) {
  return {{"category", scenario.categories[cut.step.category].id},
          {"pollutant", scenario.name_of(cut.step.pollutant)},
          {"removed_kg_yr", number(cut.removed_kg_yr)},
          {"sources", list_json(scenario, cut.sources)}};
}

Json to_json(const Scenario& scenario, const Cut& cut) {
  const bool is_dose = cut.scope == CutScope::dose;
  return {{"walk", cut.walk + 1},
          {"pollutant", scenario.name_of(cut.pollutant)},
          {"scope", name_of(cut.scope)},
          {"tier", is_dose ? Json() : Json(cut.tier + 1)},
          {"factor", is_dose ? Json() : number(cut.factor)},
          {"dose_mg_l", number(cut.dose_mg_l)},
          {"removed_kg_yr", number(cut.removed_kg_yr)},
          {"forced_by", verdict_json(scenario, cut.forced_by)},
          {"sources", list_json(scenario, cut.sources)}};
}

Json to_json(const Scenario& scenario, const Shortfall& shortfall) {
  Json entry = verdict_json(scenario, shortfall.best);
  entry["causes"] = list_json(scenario, shortfall.causes);
  return entry;
}

/// Permit limits, and the allocation day by day. `result` has its `tmdl` already.
void add_permit_keys(const Study& study, Json& result) {
  for (const char* key : {"permit_limits", "seasons", "load_duration"}) result[key] = Json::array();
  const Allocation* allocation = study.allocation();
  if (allocation == nullptr) return;
  for (std::size_t index = 0; index < study.daily_loads.reaches.size(); ++index) {
    const ReachDays& days = study.daily_loads.reaches[index];
    Json& entry = result["tmdl"][index];
    entry["max_wla_kg_day"] = number(days.greatest_wla_kg_day);
    entry["max_la_kg_day"] = number(days.greatest_la_kg_day);
    entry["max_tmdl_kg_day"] = number(days.greatest_tmdl_kg_day);
    entry["max_date"] = format_date(study.scenario().period.date_of(days.greatest_day));
  }
  result["permit_limits"] = rows_json(permit_limits_table(study, *allocation));
  result["seasons"] = rows_json(seasons_table(study, *allocation, false));
  result["load_duration"] = rows_json(load_duration_table(study));
  if (const ResultTable by_flow = tmdl_by_flow_table(study); !by_flow.rows.empty())
    result[by_flow.name] = rows_json(by_flow);
}

Json optimal_json(const Study& study) {
  const OptimalAllocation* optimal = study.optimal();
  if (optimal == nullptr) return nullptr;
  const OptimalOptions& options = study.input.optimal;
  Json result{{"strict_tiers", options.strict_tiers},
              {"greatest_spread", number(options.greatest_spread)},
              {"alkalinity_weight", options.alkalinity_weight},
              {"is_top_down", optimal->is_top_down},
              {"top_down_met", optimal->top_down.met()}};
  for (const ResultTable& table : optimal_tables(study.scenario(), *optimal, kShareRowsInJson))
    result[table.name] = rows_json(table);
  return result;
}

}  // namespace

Json provenance_json(const Study& study) {
  const Period& period = study.scenario().period;
  Json inputs = Json::array();
  for (const InputFile& file : study.input.inputs) inputs.push_back(file.name);
  Json warnings = Json::array();
  for (const Diagnostic& warning : study.input.warnings) warnings.push_back(trimmed(to_text(warning)));
  return {{"format", 1},
          {"met", study.met()},
          {"program", "loadline"},
          {"version", program_version()},
          {"command", study.command},
          {"method", study.allocation() ? Json(name_of(study.input.method)) : Json()},
          {"solver", study.result().solver == Solver::tamdl ? "tamdl" : "parcel"},
          {"name", study.scenario().name},
          {"input_sha256", study.input.sha256},
          {"inputs", inputs},
          {"period",
           {{"start", format_date(period.start)},
            {"end", format_date(period.end)},
            {"warm_up_days", period.warm_up_days}}},
          {"assumptions", study.input.assumptions},
          {"warnings", warnings}};
}

std::string result_json(const Study& study) {
  const Scenario& scenario = study.scenario();
  const Allocation none;
  const Allocation& allocation = study.allocation() ? *study.allocation() : none;
  Json result = provenance_json(study);
  result["not_fully_rough"] = not_fully_rough_json(study);
  result["shortfalls"] = list_json(scenario, allocation.shortfalls);
  result["endpoints"] = endpoints_json(study);
  result["sources"] = sources_json(study);
  result["alkalinity"] = alkalinity_json(study);
  result["tmdl"] = list_json(scenario, allocation.tmdl);
  result["reductions"] = list_json(scenario, allocation.reductions);
  result["first_steps"] = list_json(scenario, allocation.first_cuts);
  result["cuts"] = list_json(scenario, allocation.cuts);
  result["budget"] = budget_json(scenario, study.result());
  if (scenario.chemistry.weather) result["heat"] = heat_json(scenario, study.result());
  add_permit_keys(study, result);
  result["optimal"] = optimal_json(study);
  result["design"] = design_json(study);
  if (study.reliability) result["reliability"] = reliability_json(*study.reliability);
  separate_counts(result, counted_names(scenario));
  return result.dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace loadline
