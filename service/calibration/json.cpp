// result.json, and the data of the report's figures.
#include <fmt/core.h>

#include <limits>
#include <nlohmann/json.hpp>

#include "service/calibration/results.hpp"
#include "service/html/packed_series.hpp"
#include "service/input/text.hpp"
#include "service/report/table_json.hpp"

namespace loadline::calibration {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::size_t kMostPackedBytes = 3'000'000;
constexpr std::size_t kMostPlottedSamples = 4'000;  // Of one quantity at one station.

double plotting_scale(Measured measured) {
  if (measured == Measured::flow) return 1e-5;
  return measured == Measured::ph ? 1 : negligible_mg_l(pollutant_of(measured));
}

std::string packed_days(const StationDays& days, Measured measured, const Period& period, const Unit& unit) {
  DailySeries values;
  for (std::size_t day = period.warm_up_days; day < period.days(); ++day) {
    values.push_back(days.has(measured, day) ? unit.from_base(days.value(measured, day))
                                             : std::numeric_limits<double>::quiet_NaN());
  }
  return packed_series(values, plotting_scale(measured));
}

Json plotted_samples(const CalibrationStudy& study, std::span<const Comparison> series, const Unit& unit) {
  const auto brief = [&](double value) {
    return *parse_number(fmt::format("{:.5g}", unit.from_base(value)));
  };
  Json samples = Json::array();
  for (std::size_t at = 0; at < series.size(); at += 1 + (series.size() - 1) / kMostPlottedSamples) {
    const Comparison& each = series[at];
    samples.push_back({study.date_of(each.sample).days_since_1970, brief(each.sample.value),
                       brief(each.after), each.held_out, each.sample.censoring != Censoring::none});
  }
  return samples;
}

}  // namespace

std::string calibration_figures(const CalibrationStudy& study, UnitSystem units) {
  const Period& period = study.input.scenario.period;
  Json plots = Json::array();
  std::size_t bytes = 0;
  for (const std::span<const Comparison> series : series_of(study.found)) {
    const Sample& first = series.front().sample;
    const ShownUnit shown = unit_shown(first.measured, units);
    std::vector<std::string> runs;
    for (const std::vector<StationDays>* run : {&study.found.before, &study.found.after}) {
      if (bytes > kMostPackedBytes && runs.empty()) break;
      bytes +=
          runs.emplace_back(packed_days((*run)[first.station], first.measured, period, shown.unit)).size();
    }
    plots.push_back({{"station", study.stations()[first.station].id},
                     {"quantity",
                      {{"key", key_of(first.measured)},
                       {"name", plain_name_of(first.measured)},
                       {"unit", first.measured == Measured::ph ? "" : shown.name},
                       {"scale", plotting_scale(first.measured)}}},
                     {"runs", runs},
                     {"samples", plotted_samples(study, series, shown.unit)}});
  }
  const Json figures{{"firstDay", period.date_of(period.warm_up_days).days_since_1970},
                     {"lastDay", period.end.days_since_1970},
                     {"packingStep", kPackingStep},
                     {"plots", std::move(plots)}};
  return figures.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string calibration_json(const CalibrationStudy& study) {
  const ScenarioFile& input = study.input;
  const Fitting& fitting = study.found.fitting;
  Json inputs = Json::array();
  for (const InputFile& file : input.inputs) inputs.push_back(file.name);
  Json warnings = Json::array();
  for (const Diagnostic& warning : input.warnings) warnings.push_back(trimmed(to_text(warning)));
  Json result{{"format", 1},
              {"program", "loadline"},
              {"version", program_version()},
              {"command", "calibrate"},
              {"name", input.scenario.name},
              {"input_sha256", input.sha256},
              {"inputs", inputs},
              {"assumptions", input.assumptions},
              {"warnings", warnings},
              {"converged", fitting.converged},
              {"steps", fitting.steps},
              {"refits", study.found.refits},
              {"notes", fitting.notes}};
  for (const ResultTable& table : calibration_tables(study, UnitSystem::si))
    result[table.name] = rows_json(table);
  return result.dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace loadline::calibration
