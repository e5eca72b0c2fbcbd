// loadline ph-tmdl
#include "service/commands/ph_tmdl.hpp"

#include "service/commands/scenario_parameters.hpp"
#include "service/html/report.hpp"
#include "service/ph_tmdl/report.hpp"
#include "service/report/csv_writer.hpp"

namespace loadline {
namespace {

PhStudy read_requested_ph_study(const Request& request) {
  PhStudy study = read_ph_study(request.values.at("scenario"));
  if (request.warn) {
    for (const Diagnostic& warning : study.warnings) request.warn(warning);
  }
  return study;
}

Outcome run_ph_tmdl(const Request& request) {
  const PhStudy study = read_requested_ph_study(request);
  const UnitSystem units = units_of(request);
  Outcome outcome{.summary = ph_summary(study, units)};
  for (const InputFile& file : study.inputs) outcome.inputs.emplace_back(file.path);
  if (!request.value("out")) return outcome;
  const std::vector<ResultTable> tables = ph_tables(study);
  for (const ResultTable& table : tables)
    outcome.files.push_back(
        {table.name + ".csv", [table, units](const Sink& sink) { write_csv(table, units, sink); }});
  outcome.files.push_back(text_file("result.json", ph_result_json(study)));
  const ReportText text{.title = study.name.empty() ? "Unnamed watershed" : study.name,
                        .subtitle = "A pH TMDL by the hydrogen-ion load method.",
                        .answer = opening_of(outcome.summary),
                        .basis = basis_of(study.assumptions, study.warnings, study.inputs, study.sha256)};
  outcome.files.push_back(text_file(kReportName, tables_report(text, tables, units)));
  return outcome;
}

}  // namespace

std::optional<Outcome> check_if_ph_tmdl(const Request& request) {
  if (!holds_ph_study(request.values.at("scenario"))) return std::nullopt;
  if (request.value("gauge") || request.value("gauge-area"))
    throw UsageError(
        "--gauge and --gauge-area do not apply to a file for ph-tmdl, which lists its own gauges");
  return Outcome{.summary = ph_check_summary(read_requested_ph_study(request))};
}

Command ph_tmdl_command() {
  Parameter file = scenario_argument();
  file.placeholder = "FILE";
  std::vector<Parameter> options = with_common_options({out_option()});
  std::erase_if(options, [](const Parameter& option) { return option.name.starts_with("gauge"); });
  return {.name = "ph-tmdl",
          .help = "A pH TMDL from a few samples, by the hydrogen-ion load method",
          .arguments = {file},
          .options = options,
          .writes = {"report.html", "tmdl.csv", "limestone.csv", "outlets.csv", "sample_loads.csv",
                     "regional_flow.csv", "wla.csv", "result.json"},
          .run = run_ph_tmdl};
}

}  // namespace loadline
