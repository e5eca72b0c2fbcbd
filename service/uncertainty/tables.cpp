#include <algorithm>
#include <cmath>

#include "service/report/wording.hpp"
#include "service/uncertainty/findings.hpp"

namespace loadline {
namespace {

using enum ColumnKind;
constexpr const char* kAllEndpoints = "all together";

Cell yes_or_no(bool answer) {
  return std::string(answer ? "yes" : "no");
}

Cell value_cell(double value) {
  return std::isnan(value) ? Cell() : Cell(value);
}

std::string setting_unit(const VariedParameter& parameter) {
  if (parameter.is_relative) return "factor";
  return parameter.quantity->form == ParameterForm::shift ? "s.u." : std::string(parameter.quantity->unit);
}

/// `first`, then the columns that say what is judged, then `more`.
ResultTable judged_table(std::string name, std::string title, std::vector<ResultColumn> first,
                         std::initializer_list<ResultColumn> more) {
  first.insert(first.end(), {{"pollutant"}, {"bound"}, {"statistic"}, {"unit"}, {"criterion", number}});
  first.insert(first.end(), more);
  return {std::move(name), std::move(title), std::move(first)};
}

Row judged_row(Row first, const Scenario& scenario, const Verdict& verdict,
               std::initializer_list<Cell> more) {
  const Endpoint& endpoint = scenario.endpoints[verdict.endpoint];
  first.insert(first.end(),
               {std::string(endpoint.name()), std::string(name_of(verdict.bound)),
                statistic_of(endpoint, verdict.bound), std::string(unit_of(endpoint)), verdict.criterion});
  first.insert(first.end(), more);
  return first;
}

ResultTable prospect_table(std::string name, std::string title, const char* first) {
  return judged_table(std::move(name), std::move(title), {{first}},
                      {{"chance", share},
                       {"chance_low", share},
                       {"chance_high", share},
                       {"chance_with_margin", share},
                       {"as_given", number},
                       {"p5", number},
                       {"median", number},
                       {"p95", number},
                       {"matters_most"}});
}

void add_prospect(ResultTable& table, Row row, const EnsembleFindings& findings, const Prospect& prospect,
                  Cell as_given) {
  row.insert(row.end(), {prospect.criterion.share, prospect.criterion.low, prospect.criterion.high,
                         prospect.target.share, std::move(as_given)});
  for (const std::optional<double>& value : prospect.percentiles) row.push_back(cell_or_blank(value));
  const bool is_clear = !prospect.influences.empty() && prospect.influences.front().is_clear;
  row.push_back(is_clear ? Cell(findings.inputs[prospect.influences.front().input].parameter.name) : Cell());
  table.add(std::move(row));
}

ResultTable chances_table(const EnsembleFindings& findings, const std::vector<std::string>& labels) {
  ResultTable table =
      prospect_table("chances", "The chance of meeting each endpoint in all its reaches", "endpoint");
  const Prospects& prospects = findings.prospects;
  add_prospect(table, {std::string(kAllEndpoints), {}, {}, {}, {}, {}}, findings, prospects.all, {});
  const MemberValues as_given = values_in(findings.ensemble.as_given);
  for (std::size_t index = 0; index < labels.size(); ++index) {
    const EndpointGroup& group = prospects.groups[index];
    add_prospect(table, judged_row({labels[index]}, findings.scenario, group.first, {}), findings,
                 prospects.of_group[index], value_cell(as_given[group.worst(as_given)]));
  }
  return table;
}

ResultTable reach_chances_table(const EnsembleFindings& findings) {
  ResultTable table =
      prospect_table("reach_chances", "The chance of meeting each endpoint, by reach", "reach");
  for (std::size_t index = 0; index < findings.ensemble.as_given.size(); ++index) {
    const Verdict& verdict = findings.ensemble.as_given[index];
    add_prospect(table,
                 judged_row({findings.scenario.reaches[verdict.reach].id}, findings.scenario, verdict, {}),
                 findings, findings.prospects.of_verdict[index], cell_or_blank(verdict.value));
  }
  return table;
}

ResultTable influence_table(const EnsembleFindings& findings, const std::vector<std::string>& labels) {
  ResultTable table{
      "influence",
      "Which inputs matter most",
      {{"endpoint"}, {"parameter"}, {"explains", share}, {"rank_correlation", number}, {"clear"}}};
  const auto add = [&](const std::string& label, const Prospect& prospect) {
    for (const Influence& influence : prospect.influences) {
      table.add({label, findings.inputs[influence.input].parameter.name, influence.explained,
                 influence.rank_correlation, yes_or_no(influence.is_clear)});
    }
  };
  add(kAllEndpoints, findings.prospects.all);
  for (std::size_t group = 0; group < labels.size(); ++group)
    add(labels[group], findings.prospects.of_group[group]);
  return table;
}

ResultTable spreads_table(const std::vector<UncertainInput>& inputs) {
  ResultTable table{"spreads",
                    "What was varied",
                    {{"parameter"},
                     {"basis"},
                     {"distribution"},
                     {"unit"},
                     {"p5", number},
                     {"median", number},
                     {"p95", number}}};
  for (const UncertainInput& input : inputs) {
    const Distribution& distribution = input.distribution;
    table.add({input.parameter.name, std::string(input.is_assumed ? "assumed" : "stated"),
               distribution_text(input), setting_unit(input.parameter), distribution.quantile(0.05),
               distribution.quantile(0.5), distribution.quantile(0.95)});
  }
  return table;
}

ResultTable members_table(const UncertaintyStudy& study, const std::vector<std::string>& labels) {
  ResultTable table{"members", "Each member's draws, and its worst values", {{"member", number}, {"met"}}};
  for (const UncertainInput& input : study.inputs) table.columns.push_back({input.parameter.name, number});
  for (const std::string& label : labels) table.columns.push_back({label, number});
  for (std::size_t member = 0; member < study.ensemble.members.size(); ++member) {
    const MemberValues& values = study.ensemble.members[member];
    const auto meets = [&](const EndpointGroup& group) { return group.meets_criterion(values); };
    Row row{static_cast<double>(member + 1), yes_or_no(std::ranges::all_of(study.groups, meets))};
    for (std::size_t input = 0; input < study.inputs.size(); ++input)
      row.emplace_back(study.inputs[input].distribution.quantile(study.ensemble.shares[input][member]));
    for (const EndpointGroup& group : study.groups) row.push_back(value_cell(values[group.worst(values)]));
    table.add(std::move(row));
  }
  return table;
}

ResultTable tolerances_table(const UncertaintyStudy& study, const std::vector<std::string>& labels) {
  ResultTable table =
      judged_table("tolerances", "How far each parameter can be off", {{"parameter"}, {"endpoint"}},
                   {{"met"},
                    {"setting_unit"},
                    {"as_given", number},
                    {"lowest", number},
                    {"highest", number},
                    {"swept_from", number},
                    {"swept_to", number}});
  for (const Sweep& sweep : study.sweeps) {
    const VariedParameter& parameter = sweep.range.parameter;
    for (std::size_t group = 0; group < labels.size(); ++group) {
      const SweepTolerance& tolerance = sweep.tolerances[group];
      table.add(
          judged_row({parameter.name, labels[group]}, study.input.scenario, study.groups[group].first,
                     {yes_or_no(tolerance.met_as_given), setting_unit(parameter),
                      sweep.settings[sweep.as_given], cell_or_blank(tolerance.lowest),
                      cell_or_blank(tolerance.highest), sweep.settings.front(), sweep.settings.back()}));
    }
  }
  return table;
}

ResultTable sweep_table(const UncertaintyStudy& study, const std::vector<std::string>& labels) {
  ResultTable table = judged_table("sweep", "The worst value at each setting",
                                   {{"parameter"}, {"setting", number}, {"setting_unit"}, {"endpoint"}},
                                   {{"target", number}, {"value", number}, {"reach"}, {"met"}});
  const Scenario& scenario = study.input.scenario;
  for (const Sweep& sweep : study.sweeps) {
    const VariedParameter& parameter = sweep.range.parameter;
    for (std::size_t index = 0; index < labels.size(); ++index) {
      const EndpointGroup& group = study.groups[index];
      for (std::size_t step = 0; step < sweep.settings.size(); ++step) {
        const MemberValues& values = sweep.values[step];
        const std::size_t worst = group.worst(values);
        const Verdict& verdict = study.ensemble.as_given[worst];
        table.add(judged_row({parameter.name, sweep.settings[step], setting_unit(parameter), labels[index]},
                             scenario, verdict,
                             {verdict.target, value_cell(values[worst]), scenario.reaches[verdict.reach].id,
                              yes_or_no(group.meets_criterion(values))}));
      }
    }
  }
  return table;
}

ResultTable margins_table(const ReliabilityStudy& study) {
  ResultTable table =
      judged_table("margins", "The margins of safety that the reliability amounts to", {{"reach"}},
                   {{"stated_margin", number},
                    {"margin", number},
                    {"margin_share", share},
                    {"value", number},
                    {"binds"},
                    {"out_of_reach"},
                    {"chance", share}});
  for (std::size_t index = 0; index < study.found.margins.size(); ++index) {
    const FoundMargin& margin = study.found.margins[index];
    const Verdict& verdict = study.found.check.as_given[index];
    table.add(
        judged_row({study.scenario.reaches[verdict.reach].id}, study.scenario, verdict,
                   {margin.stated, margin.found,
                    takes_a_share(study.scenario, verdict) ? Cell(margin.found / verdict.criterion) : Cell(),
                    cell_or_blank(verdict.value), yes_or_no(margin.binds), yes_or_no(margin.out_of_reach),
                    study.found.prospects.of_verdict[index].criterion.share}));
  }
  return table;
}

ResultTable rounds_table(const ReliabilityStudy& study) {
  const ResultColumn effort =
      study.is_design ? ResultColumn{"cost", money} : ResultColumn{"weighted_cut", yearly_load};
  ResultTable table{
      "rounds",
      "The search for the margins",
      {{"round", number}, {"members", number}, {"z", number}, effort, {"share_met", share}, {"chosen"}}};
  for (const ReliabilityRound& round : study.found.rounds) {
    table.add({static_cast<double>(table.rows.size() + 1), static_cast<double>(round.members),
               cell_or_blank(round.spreads), round.effort, round.share_met, yes_or_no(round.is_chosen)});
  }
  return table;
}

}  // namespace

std::vector<ResultTable> ensemble_tables(const EnsembleFindings& findings) {
  const std::vector<std::string> labels = group_labels(findings.scenario, findings.prospects.groups);
  return {chances_table(findings, labels), reach_chances_table(findings), influence_table(findings, labels),
          spreads_table(findings.inputs)};
}

std::vector<ResultTable> uncertainty_tables(const UncertaintyStudy& study) {
  const std::vector<std::string> labels = group_labels(study.input.scenario, study.groups);
  std::vector<ResultTable> tables;
  if (study.has_ensemble()) tables = ensemble_tables(study.findings());
  if (!study.sweeps.empty()) {
    tables.push_back(tolerances_table(study, labels));
    tables.push_back(sweep_table(study, labels));
  }
  if (study.has_ensemble()) tables.push_back(members_table(study, labels));
  return tables;
}

std::vector<ResultTable> reliability_tables(const ReliabilityStudy& study) {
  std::vector<ResultTable> tables = ensemble_tables(study.findings());
  tables.insert(tables.begin(), {margins_table(study), rounds_table(study)});
  return tables;
}

}  // namespace loadline
