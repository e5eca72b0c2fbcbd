#include "service/input/tabular/cell_styles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "service/input/dates.hpp"
#include "service/input/tabular/common_names.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

// The three digits after a separator of thousands; empty if `text` does not start so.
std::string_view take_thousands(std::string_view& text, DecimalMark mark) {
  const std::string_view other_mark = mark == DecimalMark::point ? "," : ".";
  for (const std::string_view separator :
       std::initializer_list<std::string_view>{other_mark, " ", "\u00A0", "\u202F", "'"}) {
    if (!text.starts_with(separator)) continue;
    std::string_view rest = text.substr(separator.size());
    const std::string_view digits = take_digits(rest);
    if (digits.size() != 3) break;
    text = rest;
    return digits;
  }
  return {};
}

// None unless the cell is a number under this mark. It may have a sign, a `<` or `>`, an exponent and a unit.
std::optional<std::string> plain_number(std::string_view text, DecimalMark mark) {
  const std::size_t start = std::min(text.find_first_not_of("<>+-$ "), text.size());
  std::string plain(text.substr(0, start));
  text.remove_prefix(start);
  const std::string_view lead = take_digits(text);
  if (lead.empty() && (mark != DecimalMark::comma || !text.starts_with(','))) return std::nullopt;
  plain += lead;
  while (!lead.empty() && lead.size() <= 3 && lead.front() != '0' && !text.empty()) {
    const std::string_view digits = take_thousands(text, mark);
    if (digits.empty()) break;
    plain += digits;
  }
  if (text.starts_with(mark == DecimalMark::point ? '.' : ',')) {
    text.remove_prefix(1);
    const std::string_view decimals = take_digits(text);
    if (decimals.empty()) return std::nullopt;
    plain.append(".").append(decimals);
  }
  if (text.empty()) return plain;
  if (text.starts_with('.')) return std::nullopt;
  plain += text;
  return parse_quantity(std::string_view(plain).substr(start)) ? std::optional(plain) : std::nullopt;
}

// A workbook's own numbers always have a point, whatever is typed as text beside them.
bool is_workbook_number(std::string_view text, bool in_workbook) {
  return in_workbook && text.find(',') == std::string_view::npos && parse_quantity(text);
}

struct MarkEvidence {
  bool point = false;  // Some number can only have a decimal point.
  bool comma = false;
  std::optional<std::size_t> doubtful_row;  // One such as 1,234 or 1.234.
  bool only_plain = true;                   // With a decimal point, no cell would change.

  std::optional<DecimalMark> mark() const {
    if (point == comma) return std::nullopt;
    return point ? DecimalMark::point : DecimalMark::comma;
  }
};

MarkEvidence evidence_in(const Grid& grid, RowRange rows, std::size_t column) {
  MarkEvidence found;
  for (std::size_t row = rows.first; row < rows.end; ++row) {
    const std::string_view text = grid.cell(row, column);
    const auto is_simple = [&](char letter) {
      return (letter >= '0' && letter <= '9') || letter == '-' || (letter == '.' && found.point);
    };
    if (std::ranges::all_of(text, is_simple) || is_workbook_number(text, grid.separator == 0)) continue;
    const std::optional<std::string> with_point = plain_number(text, DecimalMark::point);
    const std::optional<std::string> with_comma = plain_number(text, DecimalMark::comma);
    if (with_point && with_comma && *with_point != *with_comma && !found.doubtful_row)
      found.doubtful_row = row;
    found.point = found.point || (with_point && !with_comma);
    found.comma = found.comma || (with_comma && !with_point && text.find(',') != std::string_view::npos);
    found.only_plain = found.only_plain && (!with_point || *with_point == text);
  }
  return found;
}

// For a column whose own numbers do not settle it.
std::optional<DecimalMark> assumed_mark(const Grid& grid, std::size_t column, const MarkEvidence& own,
                                        const MarkEvidence& all, const TableOptions& options,
                                        Diagnostics& diagnostics) {
  if (!own.doubtful_row) return DecimalMark::point;
  const std::string_view text = grid.cell(*own.doubtful_row, column);
  if (own.only_plain && (all.mark() == DecimalMark::point || (!all.comma && grid.separator != ';')))
    return DecimalMark::point;
  std::optional<DecimalMark> mark = all.mark();
  if (own.only_plain && grid.separator == ',') mark = DecimalMark::point;
  if (!mark && (own.only_plain || (grid.separator == ',' && !all.comma))) mark = DecimalMark::point;
  // A scenario refuses each such number where it needs one, but an import may only skip it.
  if (!mark && options.set_by_flags) {
    diagnostics.report(Severity::warning, grid.place_of(*own.doubtful_row),
                       in_quotes(text) + ", which could be read either way, and so is not read",
                       options.setting("decimal_mark", "point or comma"));
  }
  if (!mark) return std::nullopt;
  const bool is_safe = mark == all.mark() && !own.only_plain;
  diagnostics.report(
      is_safe ? Severity::note : Severity::warning, grid.place_of(*own.doubtful_row),
      fmt::format("{}, and read it as {}", in_quotes(text), *plain_number(text, *mark)),
      options.setting("decimal_mark", mark == DecimalMark::point ? "comma" : "point") + " if that is wrong");
  return mark;
}

// Five digits, from 1927 to 2173.
bool is_serial_day(std::string_view text) {
  return take_digits(text).size() == 5 && text.empty();
}

}  // namespace

std::optional<std::string> date_of_serial(double serial, bool from_1904) {
  constexpr double kLastSerial = 2'957'000;  // In the year 9995.
  if (serial < (from_1904 ? 0 : 1) || serial > kLastSerial) return std::nullopt;
  const long long seconds = std::llround(serial * 86'400);
  const int days = static_cast<int>(seconds / 86'400);
  // The 1900 system counts a 29 February 1900, as its day 60.
  const int day_of_1970 = from_1904 ? 24'107 : days < 60 ? 25'568 : 25'569;
  const std::string date = format_date({days - day_of_1970});
  const long long time = seconds % 86'400;
  return time == 0 ? date : fmt::format("{} {:02}:{:02}:{:02}", date, time / 3600, time / 60 % 60, time % 60);
}

CellStyles::CellStyles(const Grid& grid, RowRange rows, const std::vector<Column>& columns,
                       const TableOptions& options, Diagnostics& diagnostics)
    : styles_(columns.size()), in_workbook_(grid.separator == 0) {
  // Rows may be short, so a column is searched only down to its last cell.
  std::vector<std::size_t> ends(columns.size(), rows.first);
  for (std::size_t row = rows.first; row < rows.end; ++row)
    std::fill_n(ends.begin(), std::min(grid.width(row), ends.size()), row + 1);
  std::vector<std::optional<MarkEvidence>> evidence(columns.size());
  MarkEvidence all;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (holds_names(columns[column].name) || ends[column] == rows.first) continue;
    evidence[column] = evidence_in(grid, {rows.first, ends[column]}, column);
    all.point = all.point || evidence[column]->point;
    all.comma = all.comma || evidence[column]->comma;
  }
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (!evidence[column]) continue;
    const MarkEvidence& own = *evidence[column];
    Style& style = styles_[column];
    // The setting settles doubt; it does not overrule a column that can only be read one way.
    style.mark = own.point || own.comma ? own.mark()
                 : options.decimal_mark ? options.decimal_mark
                                        : assumed_mark(grid, column, own, all, options, diagnostics);
    if (style.mark == DecimalMark::point && own.only_plain) style.mark.reset();

    const std::string_view first = grid.cell(rows.first, column);
    style.serial_dates = holds_dates(columns[column].name) && is_serial_day(first);
    if (!style.serial_dates) continue;
    diagnostics.report(Severity::note, grid.place_of(rows.first),
                       fmt::format("a spreadsheet's day numbers, and read {} as {}", first,
                                   *date_of_serial(*parse_number(first), false)),
                       "cells formatted as dates if that is wrong");
  }
}

void CellStyles::make_plain(std::size_t column, std::string& cell) const {
  const Style& style = styles_[column];
  if (style.serial_dates && is_serial_day(cell)) {
    cell = *date_of_serial(*parse_number(cell), false);
  } else if (style.mark && !is_workbook_number(cell, in_workbook_)) {
    if (std::optional<std::string> plain = plain_number(cell, *style.mark)) cell = std::move(*plain);
  }
}

}  // namespace loadline
