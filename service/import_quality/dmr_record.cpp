#include "service/import_quality/dmr_record.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/import_quality/columns.hpp"
#include "service/input/tabular/common_names.hpp"
#include "service/input/text.hpp"

namespace loadline::quality {
namespace {

// ICIS abbreviates: "MO AVG", "DAILY AV" and "30DA AVG" are all the month's mean.
Standing standing_of(std::string_view statistic) {
  const std::string lower = lower_case(statistic);
  const auto says = [&](std::string_view part) { return lower.find(part) != std::string::npos; };
  if (says("av") || says("mean")) {
    const bool monthly = says("mo") || says("daily") || says("30") || lower == "average" || lower == "mean";
    return monthly && !says("12") && !says("6") && !says("roll") ? Standing::monthly_mean
                                                                 : Standing::other_mean;
  }
  if (says("max") || says("mx")) return Standing::maximum;
  return says("min") || says("mn") ? Standing::minimum : Standing::single_value;
}

bool makes_a_source(Analyte analyte) {
  return analyte <= Analyte::mn;
}

}  // namespace

bool DmrRecord::is_wanted(const DmrEntry& entry) {
  const bool effluent = entry.location.empty() || entry.location == "1" || entry.location == "EG";
  if (location_.empty() ? effluent && !entry.internal : equal_ignoring_case(entry.location, location_))
    return true;
  account_.count("Skipped values of internal outfalls and other monitoring locations (see --location)",
                 fmt::format("{} at {}", entry.outfall, entry.location));
  return false;
}

std::optional<Result> DmrRecord::result_of(const DmrEntry& entry) {
  const std::optional<Label> label = read_label(entry.parameter);
  if (!label || !label->rest.empty() || !makes_a_source(label->analyte)) {
    account_.count("Skipped values of other parameters", entry.parameter);
    return std::nullopt;
  }
  const std::optional<Reading> reading = read_reading(entry.value);
  if (entry.value.empty()) {
    if (entry.no_data_code.empty()) account_.count("Took as missing, not as zero, values that are blank");
    if (!entry.no_data_code.empty())
      account_.count("Took as missing, not as zero, values with a no-data code", entry.no_data_code);
    return std::nullopt;
  }
  const std::optional<Unit> unit = unit_for(label->analyte, entry.unit);
  if (!unit) {
    account_.count("Skipped values that are not flows or concentrations", entry.unit);
    return std::nullopt;
  }
  if (!reading || !reading->number || !reading->unit.empty() ||
      !is_possible(label->analyte, unit->to_base(*reading->number))) {
    diagnostics_.report(Severity::warning, entry.place,
                        in_quotes(entry.value) + " for " + in_quotes(entry.parameter),
                        "a possible value, so it is taken as missing");
    return std::nullopt;
  }
  Result result{label->analyte, label->fraction, unit->to_base(*reading->number), reading->censoring};
  if (result.censoring == Censoring::none) result.censoring = censoring_of_remark(entry.qualifier);
  if (is_metal(result.analyte) && result.fraction == Fraction::none) result.fraction = Fraction::total;
  return result;
}

void DmrRecord::keep_best(DmrMonth& month, const DmrMonth::Reported& reported) {
  const auto held = std::ranges::find_if(month.best, [&](const DmrMonth::Reported& other) {
    return other.result.analyte == reported.result.analyte &&
           other.result.fraction == reported.result.fraction;
  });
  if (held == month.best.end()) {
    month.best.push_back(reported);
  } else if (reported.standing < held->standing) {
    *held = reported;
  } else if (reported.standing == held->standing && reported.result.value != held->result.value) {
    // A value is listed again for each violation and each limit set, and mostly agrees with itself.
    account_.count("Took the larger of two values for one month", analyte_name(reported.result.analyte));
    if (reported.result.estimate() > held->result.estimate()) *held = reported;
  }
}

void DmrRecord::add(const DmrEntry& entry) {
  ++entries_;
  if (!is_wanted(entry)) return;
  if (entry.period_end.empty() && entry.value.empty()) {
    account_.count("Skipped limits that have no report");
    return;
  }
  const std::optional<Date> end = read_day(entry.period_end, entry.date_order, entry.place, diagnostics_);
  if (!end) return;
  // A spreadsheet that has saved the file has made outfall 001 into 1.
  DmrOutlet& outlet = outlets_[fmt::format("{}_{:0>3}", entry.permit, entry.outfall)];
  outlet.permit = entry.permit;
  DmrMonth& month = outlet.months[12 * end->civil().year + end->civil().month - 1];
  if (month.line == 0) month.line = entry.place.line;
  if (entry.value.empty() && equal_ignoring_case(entry.no_data_code, "C")) {
    month.no_discharge = true;
  } else if (const std::optional<Result> result = result_of(entry)) {
    Standing standing = standing_of(entry.statistic);
    // Permits ask for the range of pH, and its low end is the one that bears on acidity.
    if (is_ph(result->analyte) && standing == Standing::minimum) standing = Standing::other_mean;
    keep_best(month, {*result, standing});
  }
}

bool read_effluent_chart(const Table& table, const TableOptions& options, DmrRecord& record,
                         Diagnostics& diagnostics) {
  const NamedColumn permit(table, "npdes_id external_permit_nmbr");
  const NamedColumn outfall(table, "perm_feature_nmbr");
  const NamedColumn feature(table, "perm_feature_type_code");
  const NamedColumn location(table, "monitoring_location_code");
  const NamedColumn period_end(table, "monitoring_period_end_date");
  const NamedColumn parameter(table, "parameter_desc");
  const NamedColumn statistic(table, "statistical_base_short_desc statistical_base_type_code");
  const NamedColumn qualifier(table, "dmr_value_qualifier_code");
  const NamedColumn value(table, "dmr_value_nmbr");
  const NamedColumn unit(table, "dmr_unit_desc");
  const NamedColumn standard_value(table, "dmr_value_standard_units");
  const NamedColumn standard_unit(table, "standard_unit_desc");
  const NamedColumn no_data(table, "nodi_code");
  if (!permit || !outfall || !period_end || !parameter || (!value && !standard_value)) return false;
  const DateOrder order = period_end.date_order(options, diagnostics);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const bool as_reported = !unit[row].empty() || standard_value[row].empty();
    record.add({table.place_of(row), permit[row], without_point_zero(outfall[row]), feature[row] == "INO",
                without_point_zero(location[row]), period_end[row], parameter[row], statistic[row],
                qualifier[row], (as_reported ? value : standard_value)[row],
                (as_reported ? unit : standard_unit)[row], no_data[row], order});
  }
  return true;
}

}  // namespace loadline::quality
