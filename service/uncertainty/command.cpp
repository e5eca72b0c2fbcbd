// loadline uncertainty
#include <algorithm>

#include "service/commands/scenario_parameters.hpp"
#include "service/report/csv_writer.hpp"
#include "service/report/uncertainty_json.hpp"
#include "service/uncertainty/ensemble_request.hpp"
#include "service/uncertainty/findings.hpp"
#include "service/uncertainty/member_journal.hpp"

namespace loadline {
namespace {

/// The scenario's own controls, or those that `allocate` or `design` would find for it.
Controls controls_to_test(const Request& request, const ScenarioFile& input, const std::string& tested) {
  const Scenario& scenario = input.scenario;
  const SimulationOptions output{.daily_reaches = std::vector<std::size_t>(), .progress = request.progress};
  if (tested == "scenario") return scenario.controls;
  if (tested == "design") return design_treatment(scenario, input.design, output).controls;
  if (input.method == AllocationMethod::optimal)
    return allocate_optimally(scenario, input.allocation, input.optimal, output).allocation.controls;
  return allocate_top_down(scenario, input.allocation, output).controls;
}

UncertaintyStudy study_uncertainty(const Request& request) {
  constexpr std::size_t kUsualMembers = 1000;
  UncertaintyStudy study{read_requested_scenario(request), request.value("of").value_or("scenario")};
  Scenario& scenario = study.input.scenario;
  require_endpoints(study.input);
  if (study.tested == "design" && scenario.sites.empty())
    throw UsageError(
        "--of design: found no sites in the scenario; expected `sites`, where treatment can be built");
  const UncertaintyPlan plan = requested_plan(request, study.input);
  const std::size_t members = plan.members.value_or(kUsualMembers);
  if (members == 0 && plan.sweeps.empty())
    throw UsageError("found no members and no sweep; expected --members or --sweep to ask for one");

  scenario.controls = controls_to_test(request, study.input, study.tested);
  if (members > 0) {
    const EnsembleOptions options =
        requested_ensemble(request, study.input, plan, members, has_treatment(scenario.controls));
    study.inputs = options.inputs;
    study.ensemble = run_ensemble(scenario, options);
    study.prospects = prospects_of(scenario, study.ensemble);
  } else {
    study.ensemble.as_given = verdicts_alone(scenario);
  }
  study.met = std::ranges::all_of(study.ensemble.as_given, &Verdict::met);
  study.groups = endpoint_groups(scenario, study.ensemble.as_given);
  for (const SweepRange& range : plan.sweeps)
    study.sweeps.push_back(run_sweep(scenario, range, study.groups, request.progress));
  return study;
}

Outcome run_uncertainty(const Request& request) {
  const UncertaintyStudy study = study_uncertainty(request);
  Outcome outcome{.summary = uncertainty_summary(study)};
  for (const InputFile& file : study.input.inputs) outcome.inputs.emplace_back(file.path);
  const std::optional<std::string> folder = request.value("out");
  if (!folder) return outcome;
  const UnitSystem units = units_of(request);
  const auto tables = std::make_shared<const std::vector<ResultTable>>(uncertainty_tables(study));
  for (const ResultTable& table : *tables) {
    outcome.files.push_back(
        {table.name + ".csv", [tables, &table, units](const Sink& sink) { write_csv(table, units, sink); }});
  }
  outcome.files.push_back(text_file("result.json", uncertainty_json(study, *tables)));
  outcome.files.push_back(
      text_file(kReportName, tables_report(uncertainty_report_text(study), *tables, units)));
  if (study.has_ensemble()) remove_journal_after(outcome.files, *folder);
  return outcome;
}

}  // namespace

Command uncertainty_command() {
  Parameter members = members_option();
  members.help += "; 1000 by default, 0 for sweeps alone";
  return {.name = "uncertainty",
          .help = "The chance that each endpoint is met, and how far inputs can be off",
          .arguments = {scenario_argument()},
          .options = with_common_options(
              {out_option(),
               {"of",
                "WHAT",
                "Test the scenario as it is (the default), or allocate or design first",
                ValueKind::text,
                {"scenario", "allocation", "design"}},
               members,
               seed_option(),
               {"sweep", "PARAMETERS", "What to sweep, with commas: flow by default, or none"},
               {"from", "SETTING", "Where a sweep starts; 10% by default"},
               {"to", "SETTING", "Where a sweep ends; 200% by default"},
               {"steps", "N", "The settings in a sweep; 20 by default"}}),
          .writes = {"report.html", "result.json", "chances.csv", "reach_chances.csv", "influence.csv",
                     "spreads.csv", "members.csv", "tolerances.csv", "sweep.csv"},
          .run = run_uncertainty};
}

}  // namespace loadline
