// loadline design
#include <fmt/core.h>

#include <map>

#include "service/commands/scenario_parameters.hpp"
#include "service/html/report.hpp"
#include "service/input/money.hpp"
#include "service/input/text.hpp"
#include "service/land/land_tables.hpp"
#include "service/report/summary.hpp"
#include "service/uncertainty/reliable.hpp"

namespace loadline {
namespace {

void apply_design_flags(const Request& request, DesignOptions& options) {
  if (const std::optional<std::string> budget = request.value("budget")) {
    options.budget_usd = parse_usd(*budget);
    if (!options.budget_usd) {
      throw UsageError(
          fmt::format("--budget: found {}; expected dollars, such as 1.5e6 or '$1,500,000' (a shell needs "
                      "the single quotes)",
                      in_quotes(*budget)));
    }
  }
  if (const std::optional<std::string> text = request.value("flow-error")) {
    const std::optional<Quantity> error = parse_quantity(*text);
    const bool is_share =
        error && (error->dimension == Dimension::share || error->dimension == Dimension::number);
    if (!is_share || error->value < 0 || error->value > kMostFlowError) {
      throw UsageError(fmt::format("--flow-error: found {}; expected a share from 0 to {:g}%, such as 30%",
                                   in_quotes(*text), 100 * kMostFlowError));
    }
    options.flow_error = error->value;
  }
  if (const std::optional<std::string> passive = request.value("passive"))
    options.passive_only = *passive == "true";
  if (const std::optional<std::string> dosers = request.value("most-dosers"))
    options.most_dosers = std::stoul(*dosers);
}

ScenarioFile read_allocated_scenario(const Request& request, std::filesystem::path path) {
  std::error_code absent;
  if (std::filesystem::exists(path / "scenario/scenario.yaml", absent)) path /= "scenario";
  const std::optional<std::string> out = request.value("out");
  if (out && std::filesystem::equivalent(path, std::filesystem::path(*out) / "scenario", absent))
    throw UsageError(
        fmt::format("--out {} holds the allocation, which the design would replace; choose another", *out));
  ScenarioFile allocated = read_scenario(path, {.confined = request.confined});
  const Controls& controls = allocated.scenario.controls;
  if (controls.remaining.empty() && controls.dose_mg_l.empty()) {
    throw UsageError(fmt::format(
        "--allocation: found no reductions or alkalinity in {}; expected the --out folder of allocate",
        path.string()));
  }
  return allocated;
}

/// Copies each value that is not `unchanged` from the allocation's source or reach to ours of the same id.
template <class Thing, class Control>
std::vector<Control> matched_by_id(const std::vector<Thing>& theirs, const std::vector<Control>& values,
                                   const std::vector<Thing>& ours, const Control& unchanged,
                                   std::string_view what) {
  std::map<std::string_view, std::size_t> by_id;
  for (std::size_t index = 0; index < ours.size(); ++index) by_id.emplace(ours[index].id, index);
  std::vector<Control> matched(ours.size(), unchanged);
  for (std::size_t index = 0; index < values.size(); ++index) {
    if (values[index] == unchanged) continue;
    const auto found = by_id.find(theirs[index].id);
    if (found == by_id.end()) {
      throw UsageError(fmt::format(
          "--allocation: found {} {}, which the scenario lacks; expected an allocation of this scenario",
          what, in_quotes(theirs[index].id)));
    }
    matched[found->second] = values[index];
  }
  return matched;
}

Controls allocated_controls(const Scenario& allocated, const Scenario& scenario) {
  return {.remaining = matched_by_id(allocated.sources, allocated.controls.remaining, scenario.sources,
                                     PerPollutant<double>::all(1), "a cut of source"),
          .dose_mg_l = matched_by_id(allocated.reaches, allocated.controls.dose_mg_l, scenario.reaches, 0.0,
                                     "a dose in reach")};
}

Outcome run_design(const Request& request) {
  ScenarioFile input = read_requested_scenario(request);
  apply_design_flags(request, input.design);
  if (input.scenario.sites.empty()) {
    throw InputError(
        {{.location = {input.inputs.front().path},
          .message = "found no sites; expected `sites`, the places where treatment can be built, such as "
                     "sites: [{id: portal-site, sources: [portal]}]"}});
  }
  ScenarioFile allocated;
  if (const std::optional<std::string> folder = request.value("allocation")) {
    allocated = read_allocated_scenario(request, *folder);
    input.design.allocation = allocated_controls(allocated.scenario, input.scenario);
  }
  const SimulationOptions output{.daily_reaches = charted_reaches(input.scenario),
                                 .progress = request.progress};
  Study study{.command = "design", .input = std::move(input), .allocation_sha256 = allocated.sha256};
  std::string summary = solve_as_reliably_as_asked(request, study, [&](Study& each) {
    each.found = design_treatment(each.scenario(), each.input.design, output);
    return design_summary(each.scenario(), *each.design(), each.input.design, units_of(request));
  });
  // A budget asks how much can be restored, so reaches left over are part of the answer.
  const ExitStatus status =
      study.met() || study.input.design.budget_usd ? ExitStatus::done : ExitStatus::not_met;
  Outcome outcome = study_outcome(request, std::move(study), std::move(summary), status);
  for (const InputFile& file : allocated.inputs) outcome.inputs.emplace_back(file.path);
  return outcome;
}

}  // namespace

Command design_command() {
  Command command{
      .name = "design",
      .help = "Choose and size the treatment that meets every endpoint at least cost",
      .arguments = {scenario_argument()},
      .options = with_common_options(
          {out_option(),
           {"budget", "USD", "Restore the most stream for this present value"},
           {"flow-error", "SHARE", "Also hold, without margins, with flows off by this, such as 30%"},
           {"passive", "", "Build passive structures only", ValueKind::flag},
           {"most-dosers", "N", "The most new dosers in the watershed", ValueKind::count},
           {"allocation", "DIR", "Also treat to the loads in this --out folder of allocate",
            ValueKind::input_path}}),
      .writes = with_land_files({"report.html", "structures.csv", "subwatersheds.csv", "construction.csv",
                                 "ruled_out.csv", "blocked.csv", "load_targets.csv", "flow_cases.csv",
                                 "endpoints.csv", "budget.csv", "result.json", "results.geojson",
                                 "design.xlsx", "scenario"}),
      .run = run_design};
  return with_reliability(std::move(command));
}

}  // namespace loadline
