// A laboratory's sheet: one sample in each row.
#include <fmt/core.h>

#include <algorithm>

#include "service/import_quality/columns.hpp"
#include "service/import_quality/sample_readers.hpp"
#include "service/input/text.hpp"

namespace loadline::quality {
namespace {

struct SheetColumn {
  std::size_t index = 0;
  std::string heading;
  Label label;
  std::optional<std::size_t> remarks;
};

std::string heading_of(const Column& column) {
  return column.unit_text.empty() ? column.name : column.name + " (" + column.unit_text + ")";
}

// Remarks go to the nearest column of their analyte and fraction.
void attach_remarks(std::vector<SheetColumn>& columns, const SheetColumn& remarks, Account& account) {
  const auto distance = [&](const SheetColumn& column) {
    return std::max(column.index, remarks.index) - std::min(column.index, remarks.index);
  };
  SheetColumn* nearest = nullptr;
  for (SheetColumn& column : columns) {
    if (column.label.analyte != remarks.label.analyte || column.remarks) continue;
    if (remarks.label.fraction != Fraction::none && column.label.fraction != remarks.label.fraction) continue;
    if (nearest == nullptr || distance(column) < distance(*nearest)) nearest = &column;
  }
  if (nearest != nullptr) nearest->remarks = remarks.index;
  if (nearest == nullptr) account.count("Skipped other columns", remarks.heading);
}

class SheetReader {
 public:
  SheetReader(const Table& table, const SampleOptions& options, Account& account, Diagnostics& diagnostics)
      : table_(table), options_(options), account_(account), diagnostics_(diagnostics) {}

  std::vector<Sample> read() {
    const std::vector<SheetColumn> columns = find_columns();
    const DateOrder order = date_.date_order(options_.table, diagnostics_);
    std::vector<Sample> samples;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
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
  std::vector<SheetColumn> find_columns() {
    std::vector<SheetColumn> columns;
    std::vector<SheetColumn> remarks;
    for (std::size_t index = 0; index < table_.columns().size(); ++index) {
      const std::string heading = heading_of(table_.columns()[index]);
      if (heading.empty() || index == station_.index() || index == date_.index() || index == unit_.index())
        continue;
      const std::optional<Label> label =
          read_label(heading.starts_with(options_.prefix) ? heading.substr(options_.prefix.size()) : heading);
      if (label && (label->rest.empty() || unit_for(label->analyte, label->rest))) {
        (label->qualifier ? remarks : columns).push_back({index, heading, *label, std::nullopt});
      } else if (!columns.empty() && columns.back().index + 1 == index && is_remarks_heading(heading)) {
        columns.back().remarks = index;
      } else {
        account_.count(
            label ? "Skipped columns with an unknown word or unit (see --prefix)" : "Skipped other columns",
            heading);
      }
    }
    for (const SheetColumn& column : remarks) attach_remarks(columns, column, account_);
    for (SheetColumn& column : columns) {
      if (!is_metal(column.label.analyte) || column.label.fraction != Fraction::none) continue;
      column.label.fraction = Fraction::total;
      account_.count("Assumed total, for columns of metals with no fraction", column.heading);
    }
    return columns;
  }

  static bool is_remarks_heading(std::string_view heading) {
    return heading == "qual" || heading == "qualifier" || heading == "flag";
  }

  // The cell's own unit comes first, then the column's, then the row's.
  std::optional<Unit> unit_of(std::size_t row, const SheetColumn& column, std::string_view own) {
    const Analyte analyte = column.label.analyte;
    if (!own.empty() || is_ph(analyte)) return unit_for(analyte, own);
    if (!column.label.rest.empty()) return unit_for(analyte, column.label.rest);
    if (analyte == Analyte::flow) return unit_for(analyte, options_.flow_unit);
    if (printed_unit(analyte) == "mg/L" && !unit_[row].empty()) return unit_for(analyte, unit_[row]);
    account_.count(fmt::format("Assumed {}, for values with no unit", printed_unit(analyte)), column.heading);
    return Unit{};
  }

  std::optional<Result> read_cell(std::size_t row, const SheetColumn& column) {
    const std::string_view cell = table_.cell(row, column.index);
    const std::string_view remark = column.remarks ? table_.cell(row, *column.remarks) : "";
    const std::optional<Reading> reading = read_reading(cell);
    if (!reading) {
      account_.count("Skipped cells with no number", cell);
      return std::nullopt;
    }
    Result result{column.label.analyte, column.label.fraction, std::nullopt, reading->censoring};
    if (result.censoring == Censoring::none) result.censoring = censoring_of_remark(remark);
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
};

}  // namespace

std::vector<Sample> read_wide_layout(const Table& table, const SampleOptions& options, Account& account,
                                     Diagnostics& diagnostics) {
  return SheetReader(table, options, account, diagnostics).read();
}

}  // namespace loadline::quality
