// A laboratory's sheet: one sample in each row.
#include <fmt/core.h>

#include <algorithm>

#include "service/import_quality/columns.hpp"
#include "service/import_quality/sample_readers.hpp"
#include "service/import_quality/sheet_columns.hpp"
#include "service/input/text.hpp"

namespace loadline::quality {
namespace {

class SheetReader {
 public:
  SheetReader(const Table& table, const SampleOptions& options, Account& account, Diagnostics& diagnostics)
      : table_(table), options_(options), account_(account), diagnostics_(diagnostics) {}

  std::vector<Sample> read() {
    const std::array taken{station_.index(), date_.index(), unit_.index(), fraction_.index()};
    const auto [columns, first_row] =
        find_sheet_layout(table_, taken, options_.prefix, account_, diagnostics_);
    for (const SheetColumn& column : columns) {
      if (is_metal(column.label.analyte) && column.label.fraction == Fraction::none && !fraction_)
        account_.count("Assumed total, for columns of metals with no fraction", column.heading);
    }
    const DateOrder order = date_.date_order(options_.table, diagnostics_);
    std::vector<Sample> samples;
    for (std::size_t row = first_row; row < table_.rows(); ++row) {
      Sample sample;
      for (const SheetColumn& column : columns) {
        if (const std::optional<Result> result = read_cell(row, column)) sample.results.push_back(*result);
      }
      if (sample.results.empty()) {
        account_.count("Skipped rows with no result");
        continue;
      }
      sample.station = station_[row].empty() ? options_.station : station_[row];
      if (station_[row].empty()) account_.count("Assumed a station, for rows that name none", sample.station);
      sample.line = table_.place_of(row).line;
      if (date_[row].empty()) account_.count("Left the date blank, in samples that have none");
      if (!date_[row].empty()) sample.date = read_day(date_[row], order, table_.place_of(row), diagnostics_);
      samples.push_back(std::move(sample));
    }
    return samples;
  }

 private:
  // A metal's column comes first, then its row. None for what is neither total nor dissolved.
  std::optional<Fraction> fraction_of(std::size_t row, const SheetColumn& column) {
    if (!is_metal(column.label.analyte) || column.label.fraction != Fraction::none)
      return column.label.fraction;
    const std::optional<Fraction> own = read_fraction(fraction_[row]);
    if (!own) account_.count("Skipped metals that are neither total nor dissolved", fraction_[row]);
    return own == Fraction::none ? Fraction::total : own;
  }

  // The cell's own unit comes first, then the column's, then the row's.
  std::optional<Unit> unit_of(std::size_t row, const SheetColumn& column, std::string_view own) {
    const Analyte analyte = column.label.analyte;
    if (!own.empty() || is_ph(analyte)) return unit_for(analyte, own);
    if (column.units && !table_.cell(row, *column.units).empty())
      return unit_for(analyte, table_.cell(row, *column.units));
    if (!column.label.rest.empty()) return unit_for(analyte, column.label.rest);
    if (analyte == Analyte::flow) return unit_for(analyte, options_.flow_unit);
    if (printed_unit(analyte) == "mg/L" && !unit_[row].empty()) return unit_for(analyte, unit_[row]);
    account_.count(fmt::format("Assumed {}, for values with no unit", printed_unit(analyte)), column.heading);
    return Unit{};
  }

  std::optional<Result> read_cell(std::size_t row, const SheetColumn& column) {
    const std::string_view cell = table_.cell(row, column.index);
    const std::string_view remark = column.remarks ? table_.cell(row, *column.remarks) : "";
    if (column.label.analyte == Analyte::flow && means_no_flow(cell)) return Result{.value = 0};
    std::optional<Reading> reading = read_reading(cell);
    if (!reading || remark_rejects(remark)) {
      account_.count(reading ? "Skipped results that were rejected" : "Skipped cells with no number", cell);
      return std::nullopt;
    }
    const std::optional<Fraction> fraction = fraction_of(row, column);
    if (!fraction) return std::nullopt;
    Result result{column.label.analyte, *fraction, std::nullopt, reading->censoring};
    if (result.censoring == Censoring::none) result.censoring = censoring_of_remark(remark);
    if (!reading->number && result.censoring == Censoring::below && column.limits)
      reading->number = parse_number(table_.cell(row, *column.limits));
    if (!reading->number) return result.censoring == Censoring::none ? std::nullopt : std::optional(result);

    const std::optional<Unit> unit = unit_of(row, column, reading->unit);
    if (!unit && result.analyte == Analyte::flow && reading->unit.empty()) {
      account_.count("Skipped flows with no unit, which --flow-unit would give");
      return std::nullopt;
    }
    if (unit) result.value = unit->to_base(*reading->number);
    if (!unit || !is_possible(result.analyte, *result.value)) {
      diagnostics_.report(Severity::warning, table_.place_of(row),
                          in_quotes(cell) + " in " + in_quotes(column.heading),
                          "a possible value in a known unit, so it is skipped");
      account_.count("Skipped impossible or unreadable values", cell);
      return std::nullopt;
    }
    if (!remark.empty() && result.censoring == Censoring::none)
      account_.count("Kept as they stand results with other remarks", remark);
    return result;
  }

  const Table& table_;
  const SampleOptions& options_;
  Account& account_;
  Diagnostics& diagnostics_;
  NamedColumn station_{table_, kStationHeadings};
  NamedColumn date_{table_, kDateHeadings};
  NamedColumn unit_{table_, "unit units"};
  NamedColumn fraction_{table_, "fraction total_or_dissolved"};
};

}  // namespace

std::vector<Sample> read_wide_layout(const Table& table, const SampleOptions& options, Account& account,
                                     Diagnostics& diagnostics) {
  return SheetReader(table, options, account, diagnostics).read();
}

}  // namespace loadline::quality
