// What `calibrate` prints and writes, and what `check` says of samples.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "service/calibration/monitoring.hpp"
#include "service/html/report.hpp"

namespace loadline::calibration {

struct CalibrationStudy {
  ScenarioFile input;  ///< It has monitoring.
  Calibration found;

  const std::vector<Station>& stations() const { return input.monitoring->stations; }
  Date date_of(const Sample& sample) const { return input.scenario.period.date_of(sample.day); }
};

/// Which samples a figure is over, and what they are held against.
enum class Trial : std::uint8_t { before, calibration, held_out_before, held_out, left_out };

/// In the reader's units.
std::vector<Pair> pairs_of(const CalibrationStudy& study, std::span<const Comparison> comparisons,
                           Trial trial, UnitSystem units);
/// The runs of Calibration::comparisons that share a station and a quantity.
std::vector<std::span<const Comparison>> series_of(const Calibration& found);
/// Those of all stations.
std::vector<Comparison> comparisons_of(const Calibration& found, Measured measured);

ShownUnit unit_shown(Measured measured, UnitSystem units);
/// "iron"
std::string_view plain_name_of(Measured measured);
/// Why a fitted value should not be taken on trust: "at its upper bound". Empty if there is no reason.
std::string caution_about(const FittedValue& value);

/// Their values are already in `units`, since a column holds quantities of several kinds.
std::vector<ResultTable> calibration_tables(const CalibrationStudy& study, UnitSystem units);
/// The one of them that holds Table 4-1's errors, for each station with flows.
ResultTable volumes_table(const CalibrationStudy& study);
/// The samples from the stream that are beyond a criterion, each with the one that it is furthest beyond.
ResultTable exceedances_table(const ScenarioFile& input, UnitSystem units);

/// For `check`; empty if the scenario has no samples.
std::string samples_summary(const ScenarioFile& input, UnitSystem units, bool lists_all);
std::string calibration_summary(const CalibrationStudy& study, UnitSystem units);
ReportText calibration_text(const CalibrationStudy& study, UnitSystem units);
std::string calibration_json(const CalibrationStudy& study);
/// What page/calibration.js draws.
std::string calibration_figures(const CalibrationStudy& study, UnitSystem units);
/// A self-contained scenario, scenario.yaml first, that simulates as the fit did.
std::vector<OutputFile> calibrated_scenario(const CalibrationStudy& study);

}  // namespace loadline::calibration
