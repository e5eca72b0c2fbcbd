// loadline calibrate
#include <algorithm>

#include "service/calibration/results.hpp"
#include "service/commands/scenario_parameters.hpp"
#include "service/report/csv_writer.hpp"
#include "service/report/wording.hpp"

namespace loadline::calibration {
namespace {

[[noreturn]] void refuse_samples(const ScenarioFile& input, const std::string& found,
                                 const std::string& expected) {
  throw InputError(
      {{.location = {input.inputs.front().path}, .message = "found " + found + "; expected " + expected}});
}

Calibration calibrate_or_refuse(const ScenarioFile& input, const Request& request) {
  if (!input.monitoring || input.monitoring->samples.empty())
    refuse_samples(input, "no samples to calibrate to",
                   "`stations` and `samples`, as docs/calibration.md describes");
  const Monitoring& monitoring = *input.monitoring;
  Options options = monitoring.options;
  options.leave_one_out = request.value("leave-one-out") == "true";
  std::vector<Sample> samples = monitoring.samples;
  const std::size_t early = std::erase_if(
      samples, [&](const Sample& sample) { return sample.day < input.scenario.period.warm_up_days; });
  if (options.held_out && !samples.empty() && std::ranges::all_of(samples, [&](const Sample& sample) {
        return options.held_out->contains(sample.day);
      }))
    refuse_samples(input, "every sample within hold_out", "some outside it, to fit to");
  try {
    Calibration found = calibrate(input.scenario, monitoring.stations, samples, options, request.progress);
    std::vector<std::string>& notes = found.fitting.notes;
    if (early > 0)
      notes.push_back("Set aside: " + counted(early, "result", "results") + " from the warm-up.");
    if (const std::size_t count = monitoring.dissolved.size(); count > 0)
      notes.push_back("Set aside: " + counted(count, "result", "results") +
                      " for dissolved metals; the model carries totals.");
    notes.insert(notes.end(), monitoring.notes.begin(), monitoring.notes.end());
    return found;
  } catch (const NothingToCompare&) {
    refuse_samples(input, "no sample that can be compared",
                   "some after the warm-up, on days with water, of quantities that are simulated");
  }
}

Outcome run_calibrate(const Request& request) {
  CalibrationStudy study{read_requested_scenario(request)};
  study.found = calibrate_or_refuse(study.input, request);
  const UnitSystem units = units_of(request);
  Outcome outcome{.summary = calibration_summary(study, units)};
  for (const InputFile& file : study.input.inputs) outcome.inputs.emplace_back(file.path);
  if (!request.value("out")) return outcome;
  const std::vector<ResultTable> tables = calibration_tables(study, units);
  for (const ResultTable& table : tables) {
    if (table.rows.empty()) continue;
    outcome.files.push_back(
        {table.name + ".csv", [table, units](const Sink& sink) { write_csv(table, units, sink); }});
  }
  outcome.files.push_back(text_file("result.json", calibration_json(study)));
  outcome.files.push_back(
      text_file(kReportName, figures_report(calibration_text(study, units), tables, units, "calibration",
                                            calibration_figures(study, units))));
  for (OutputFile& file : calibrated_scenario(study))
    outcome.files.push_back(text_file("scenario/" + file.path, std::move(file.bytes)));
  return outcome;
}

}  // namespace
}  // namespace loadline::calibration

namespace loadline {

Command calibrate_command() {
  const Parameter leave_out{"leave-one-out", "", "Also predict each sampled day from a fit to the others",
                            ValueKind::flag};
  return {.name = "calibrate",
          .help = "Fit pH curves, power laws, parameters and unknown loads to samples",
          .arguments = {scenario_argument()},
          .options = with_common_options({out_option(), leave_out}),
          .writes = {"report.html", "parameters.csv", "agreement.csv", "curves.csv", "flow_volumes.csv",
                     "comparisons.csv", "exceedances.csv", "result.json", "scenario"},
          .run = calibration::run_calibrate};
}

}  // namespace loadline
