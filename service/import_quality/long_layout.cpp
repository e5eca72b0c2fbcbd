// One result in each row: the Water Quality Portal's WQX 2 and WQX 3 profiles, and exports like them.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "service/import_quality/columns.hpp"
#include "service/import_quality/sample_readers.hpp"
#include "service/input/text.hpp"

namespace loadline::quality {
namespace {

constexpr std::string_view kNameHeadings =
    "CharacteristicName Result_Characteristic characteristic analyte parameter pollutant";
constexpr std::string_view kValueHeadings = "ResultMeasureValue Result_Measure result value";

struct LongColumns {
  const Table& table;
  NamedColumn station{table, kStationHeadings};
  NamedColumn date{table, kDateHeadings};
  NamedColumn time{table, "ActivityStartTime/Time Activity_StartTime time"};
  NamedColumn activity{table, "ActivityTypeCode Activity_TypeCode"};
  NamedColumn medium{table, "ActivityMediaName Activity_Media"};
  NamedColumn status{table, "ResultStatusIdentifier Result_MeasureStatusIdentifier"};
  NamedColumn name{table, kNameHeadings};
  NamedColumn code{table, "USGSPCode"};
  NamedColumn fraction{table, "ResultSampleFractionText Result_SampleFraction fraction total_or_dissolved"};
  NamedColumn value{table, kValueHeadings};
  NamedColumn unit{
      table, "ResultMeasure/MeasureUnitCode Result_MeasureUnit unit units uom result_unit result_units"};
  NamedColumn condition{table, "ResultDetectionConditionText Result_ResultDetectionCondition censored"};
  NamedColumn remark{table,
                     "MeasureQualifierCode Result_MeasureQualifierCode qualifier qual lab_qualifier "
                     "lab_qualifiers result_qualifier remark flag"};
  NamedColumn limit{table,
                    "DetectionQuantitationLimitMeasure/MeasureValue DetectionLimit_MeasureA detection_limit "
                    "reporting_limit rl mdl pql"};
  NamedColumn detected{table, "detect_flag detected detect"};
  NamedColumn limit_unit{table,
                         "DetectionQuantitationLimitMeasure/MeasureUnitCode DetectionLimit_MeasureUnitA"};

  bool reads(std::size_t index) const {
    return std::ranges::any_of(
        std::array{&station, &date, &time, &activity, &medium, &status, &name, &code, &fraction, &value,
                   &unit, &condition, &remark, &limit, &detected, &limit_unit},
        [&](const NamedColumn* column) { return column->index() == index; });
  }
};

// A condition such as "Between Inst Detect and Quant Limit" censors only a result that has no estimate.
Censoring censoring_of_condition(std::string_view condition, bool has_number) {
  const std::string lower = lower_case(condition);
  const auto says = [&](std::string_view part) { return lower.find(part) != std::string::npos; };
  if (says("above")) return Censoring::above;
  if (says("not detected") || says("not present") || says("below") || lower == "true" || lower == "yes")
    return Censoring::below;
  return !has_number && (says("between") || says("not quantified")) ? Censoring::below : Censoring::none;
}

bool is_stream_result(const LongColumns& columns, std::size_t row, Account& account) {
  const std::string activity = lower_case(columns.activity[row]);
  if (activity.find("blank") != std::string::npos || activity.find("spike") != std::string::npos ||
      activity.find("reference") != std::string::npos) {
    account.count("Skipped results of blanks, spikes and reference samples");
  } else if (!columns.medium[row].empty() && !equal_ignoring_case(columns.medium[row], "water")) {
    account.count("Skipped results that are not of water", columns.medium[row]);
  } else if (equal_ignoring_case(columns.status[row], "rejected") || remark_rejects(columns.remark[row])) {
    account.count("Skipped results that their agency rejected");
  } else {
    return true;
  }
  return false;
}

// The analyte and fraction, without the value.
std::optional<Result> result_named(const LongColumns& columns, std::size_t row, Account& account) {
  const std::optional<Label> label = read_label(columns.name[row]);
  if (!label || !label->rest.empty()) {
    account.count("Skipped results of other characteristics", columns.name[row]);
    return std::nullopt;
  }
  Result result{label->analyte, label->fraction, std::nullopt};
  if (columns.fraction[row] == fraction_name(Fraction::calculated)) result.fraction = Fraction::calculated;
  // The Portal tells these from their kin only by the USGS parameter code.
  const std::optional<double> code = parse_number(columns.code[row]);
  if (result.analyte == Analyte::acidity && code == 70508) result.analyte = Analyte::hot_acidity;
  if (result.analyte == Analyte::ph && code == 403) result.analyte = Analyte::lab_ph;
  if (!is_metal(result.analyte) || result.fraction != Fraction::none) return result;

  const std::optional<Fraction> fraction = read_fraction(columns.fraction[row]);
  if (!fraction) {
    account.count("Skipped metals that are neither total nor dissolved", columns.fraction[row]);
    return std::nullopt;
  }
  if (fraction == Fraction::none) account.count("Assumed total, for metals with no fraction");
  result.fraction = fraction == Fraction::none ? Fraction::total : *fraction;
  return result;
}

// False if the row has no value that can be used.
bool read_value(const LongColumns& columns, std::size_t row, Result& result, Account& account) {
  std::optional<Reading> reading = read_reading(columns.value[row]);
  result.censoring = censoring_of_condition(columns.condition[row], reading && reading->number);
  if (result.censoring == Censoring::none) result.censoring = censoring_of_remark(columns.remark[row]);
  const std::string detected = lower_case(columns.detected[row]);
  if (detected == "n" || detected == "no" || detected == "false") result.censoring = Censoring::below;
  if (!reading) reading = Reading{};
  if (reading->censoring != Censoring::none) result.censoring = reading->censoring;

  std::string_view unit_text = reading->unit.empty() ? columns.unit[row] : reading->unit;
  if (unit_text.empty()) unit_text = columns.table.columns()[*columns.value.index()].unit_text;
  if (result.censoring != Censoring::none && reading->number.value_or(0) == 0) {
    reading->number = parse_number(columns.limit[row]);
    if (!columns.limit_unit[row].empty()) unit_text = columns.limit_unit[row];
    if (!reading->number) return true;
  }
  if (!reading->number) {
    account.count("Skipped results with no number", columns.value[row]);
    return false;
  }
  const std::optional<Unit> unit = unit_for(result.analyte, unit_text);
  if (unit) result.value = unit->to_base(*reading->number);
  if (unit && is_possible(result.analyte, *result.value)) return true;
  account.count(
      unit ? "Skipped impossible values" : "Skipped results whose unit is missing or does not convert",
      fmt::format("{} {} {}", columns.name[row], unit ? columns.value[row] : "in", unit_text));
  return false;
}

}  // namespace

bool is_long_layout(const Table& table) {
  return NamedColumn(table, kNameHeadings) && NamedColumn(table, kValueHeadings);
}

std::vector<Sample> read_long_layout(const Table& table, const SampleOptions& options, Account& account,
                                     Diagnostics& diagnostics) {
  const LongColumns columns{table};
  const DateOrder order = columns.date.date_order(options.table, diagnostics);
  // The Portal's own other columns are many, and known to change no result.
  const bool is_portal = NamedColumn(table, "CharacteristicName Result_Characteristic").index().has_value();
  for (std::size_t index = 0; !is_portal && index < table.columns().size(); ++index) {
    if (!columns.reads(index)) account.count("Skipped other columns", table.columns()[index].heading);
  }
  std::vector<Sample> samples;
  // Field and laboratory results are separate activities, so a sample is known by its place and time.
  std::map<std::tuple<std::string_view, std::string_view, std::string_view>, std::size_t> index_of;
  std::map<std::size_t, std::string_view> flow_unit_of;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::optional<Result> result = result_named(columns, row, account);
    if (!result || !is_stream_result(columns, row, account) || !read_value(columns, row, *result, account))
      continue;
    const auto [entry, is_new] =
        index_of.try_emplace({columns.station[row], columns.date[row], columns.time[row]}, samples.size());
    if (is_new) {
      Sample& sample = samples.emplace_back();
      sample.station = columns.station ? columns.station[row] : options.station;
      sample.line = table.place_of(row).line;
      if (columns.date) sample.date = read_day(columns.date[row], order, table.place_of(row), diagnostics);
    }
    std::vector<Result>& results = samples[entry->second].results;
    // The USGS gives each flow twice: as measured in ft3/s, and rounded in m3/s.
    if (result->analyte == Analyte::flow &&
        flow_unit_of.try_emplace(entry->second, columns.unit[row]).first->second != columns.unit[row]) {
      account.count("Skipped flows that repeat another in a second unit");
      if (!columns.unit[row].starts_with("m3"))
        *std::ranges::find(results, Analyte::flow, &Result::analyte) = *result;
      continue;
    }
    results.push_back(*result);
  }
  if (samples.empty() && table.rows() > 0 && !is_portal && !columns.unit)
    diagnostics.error(table.header_place(), "no results with a unit", "a column named 'unit'");
  return samples;
}

}  // namespace loadline::quality
