#include "service/commands/scenario_parameters.hpp"

#include <set>

#include "service/input/text.hpp"
#include "service/report/flow_warning.hpp"
#include "service/report/study_files.hpp"
#include "service/uncertainty/member_journal.hpp"

namespace loadline {

Parameter scenario_argument() {
  return {"scenario", "SCENARIO", "A YAML file, or a folder that holds scenario.yaml", ValueKind::input_path};
}

Parameter out_option() {
  return {"out", "DIR", "The folder for the results; without it nothing is written", ValueKind::output_path};
}

Parameter solver_option() {
  return {"solver", "NAME", "How the stream is simulated", ValueKind::text, {"parcel"}};
}

std::vector<Parameter> with_common_options(std::initializer_list<Parameter> own) {
  std::vector<Parameter> options(own);
  options.push_back(
      {"units", "SYSTEM", "Units of the summary and tables; si by default", ValueKind::text, {"si", "us"}});
  options.push_back({"threads", "N", "The most threads to use; every core by default", ValueKind::count});
  options.push_back({"gauge", "FILE", "Daily flows to use for every reach that names no gauge of its own",
                     ValueKind::input_path});
  options.push_back({"gauge-area", "AREA", "The gauge's drainage area, such as \"391 mi2\""});
  return options;
}

UnitSystem units_of(const Request& request) {
  return request.value("units") == "us" ? UnitSystem::us : UnitSystem::si;
}

std::optional<std::vector<std::size_t>> reaches_named(const Scenario& scenario, const std::string& option,
                                                      std::string_view list) {
  if (list == "all") return std::nullopt;
  if (list == "none") return std::vector<std::size_t>();
  std::map<std::string_view, std::vector<std::size_t>> by_name;
  for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
    by_name[scenario.reaches[reach].id].push_back(reach);
    for (const std::string& tag : scenario.reaches[reach].tags) by_name[tag].push_back(reach);
  }
  std::vector<std::string_view> names = split_at(list, ",");
  if (names.empty() || by_name.contains(list)) names = {list};  // An id may itself hold a comma.
  std::set<std::size_t> chosen;
  for (const std::string_view name : names) {
    const auto found = by_name.find(name);
    if (found == by_name.end()) {
      throw UsageError("--" + option + ": found " + in_quotes(name) +
                       "; expected a reach's id or tag, all or none");
    }
    chosen.insert(found->second.begin(), found->second.end());
  }
  return std::vector(chosen.begin(), chosen.end());
}

ScenarioFile read_requested_scenario(const Request& request) {
  ScenarioFile input =
      read_scenario(request.values.at("scenario"), {.gauge_file = request.value("gauge"),
                                                    .gauge_area = request.value("gauge-area"),
                                                    .confined = request.confined});
  if (request.warn) {
    for (const Diagnostic& warning : input.warnings) request.warn(warning);
  }
  return input;
}

Outcome study_outcome(const Request& request, Study study, std::string summary, ExitStatus status) {
  if (const std::optional<Diagnostic> warning = rough_flow_warning(study.scenario(), study.result())) {
    study.input.warnings.push_back(*warning);
    if (request.warn) request.warn(*warning);
  }
  Outcome outcome{.status = status, .summary = std::move(summary)};
  for (const InputFile& file : study.input.inputs) outcome.inputs.emplace_back(file.path);
  const std::optional<std::string> folder = request.value("out");
  if (!folder) return outcome;
  const bool has_journal = study.reliability != nullptr;
  outcome.files = study_files(std::make_shared<const Study>(std::move(study)), units_of(request));
  if (has_journal) remove_journal_after(outcome.files, *folder);
  return outcome;
}

}  // namespace loadline
