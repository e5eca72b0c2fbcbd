#include "service/input/tabular/margins.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "service/input/dates.hpp"
#include "service/input/tabular/common_names.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

bool is_listed_in(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return equal_ignoring_case(text, word); });
}

bool has_figures(const Grid& grid, std::size_t row) {
  for (std::size_t column = 0; column < grid.width(row); ++column) {
    const std::string_view text = grid.cell(row, column);
    if ((parse_quantity(text) && !find_unit(text)) || parse_date(text, DateOrder::month_first) ||
        parse_date(text, DateOrder::day_first))
      return true;
  }
  return false;
}

std::string_view without_brackets(std::string_view text) {
  const bool has =
      (text.starts_with('(') && text.ends_with(')')) || (text.starts_with('[') && text.ends_with(']'));
  return has ? trimmed(text.substr(1, text.size() - 2)) : text;
}

// What a row of units says of a column that has none.
bool means_no_unit(std::string_view text) {
  return is_listed_in(
      text, {"", "-", "--", "–", "—", "unit", "units", "units:", "none", "n/a", "text", "date", "su", "s.u.",
             "std units", "standard units", "yyyy-mm-dd", "mm/dd/yyyy", "dd/mm/yyyy"});
}

// Units of a laboratory's sheet that no scenario takes.
bool is_laboratory_unit(std::string_view text) {
  return is_listed_in(text,
                      {"us/cm", "µs/cm", "μs/cm", "ms/cm", "umho/cm", "umhos/cm", "ntu", "mv", "meq/l"});
}

bool starts_as_note(std::string_view text) {
  const std::string start = lower_case(text.substr(0, 16));
  const auto starts = [&](std::string_view mark) { return start.starts_with(mark); };
  return std::ranges::any_of(std::initializer_list<std::string_view>{"# ", "*", "†", "```", "note:", "notes:",
                                                                     "source:", "sources:", "data source"},
                             starts);
}

// Rows that are set apart by a blank one need less to count as notes.
bool is_foot_note(const Grid& grid, std::size_t row, std::size_t columns, bool set_apart) {
  const std::string_view text = grid.first_text(row);
  if (has_figures(grid, row)) return false;
  if (grid.filled(row) > 1) return starts_as_note(text) && (set_apart || grid.width(row) < columns);
  const bool is_prose = std::ranges::count(text, ' ') >= 3;
  return starts_as_note(text) || (set_apart && is_listed_in(text, {"note", "notes"})) ||
         text.find(": ") != std::string_view::npos || (is_prose && (set_apart || text.ends_with('.')));
}

// A reach may be called Total, so some column must also add up.
bool is_totals_row(const Grid& grid, RowRange rows) {
  const std::size_t last = rows.end - 1;
  if (rows.end < rows.first + 3 ||
      !is_listed_in(grid.first_text(last), {"total", "totals", "total:", "sum", "grand total"}))
    return false;
  bool adds_up = false;
  for (std::size_t column = 0, words = 0; column < grid.width(last); ++column) {
    const std::optional<double> total = parse_number(grid.cell(last, column));
    if (!split_quantity(grid.cell(last, column)) && !grid.cell(last, column).empty() && ++words > 1)
      return false;
    if (!total || *total == 0 || adds_up) continue;
    double sum = 0;
    for (std::size_t row = rows.first; row < last; ++row)
      sum += parse_number(grid.cell(row, column)).value_or(0);
    adds_up = std::abs(sum - *total) <= 1e-3 * std::abs(*total);
  }
  return adds_up;
}

}  // namespace

std::size_t usual_headings_in(const Grid& grid, std::size_t row) {
  constexpr std::size_t kColumnsLookedAt = 30;
  std::size_t count = 0;
  for (std::size_t column = 0; column < std::min(grid.width(row), kColumnsLookedAt); ++column) {
    Column heading = Column::from_heading(grid.cell(row, column));
    split_trailing_unit(heading);
    count += is_usual_heading(heading.name) ? 1 : 0;
  }
  return count;
}

std::size_t find_header(const Grid& grid) {
  std::size_t header = 0;
  std::size_t most_usual = usual_headings_in(grid, 0);
  std::size_t widest_above = grid.filled(0);
  for (std::size_t row = 1; row < std::min(grid.rows(), kHeaderSearchRows); ++row) {
    const std::size_t filled = grid.filled(row);
    // Titles are narrower than the header; or are pairs such as "Station,0306", above a blank row.
    const bool below_titles =
        widest_above < filled || (widest_above == 2 && filled == 2 && grid.follows_gap(row));
    // Or they name groups of columns, just above a row of nothing but our names.
    const bool below_groups =
        row == 1 && most_usual == 0 && filled > 1 && usual_headings_in(grid, row) == filled;
    if (below_titles || below_groups) {
      const std::size_t usual = usual_headings_in(grid, row);
      const bool is_words = !has_figures(grid, row);
      if ((usual > most_usual && (is_words || stands_for(grid.first_text(row), "date"))) ||
          (most_usual == 0 && is_words && 2 * widest_above <= filled)) {
        header = row;
        most_usual = usual;
      }
    }
    widest_above = std::max(widest_above, filled);
  }
  return header;
}

bool take_units_row(const Grid& grid, std::size_t row, std::vector<Column>& columns,
                    Diagnostics& diagnostics) {
  if (row >= grid.rows() || has_figures(grid, row)) return false;
  std::size_t known = 0;
  std::size_t unknown = 0;
  for (std::size_t index = 0; index < grid.width(row); ++index) {
    const std::string_view text = without_brackets(grid.cell(row, index));
    if (means_no_unit(text)) continue;
    if (index >= columns.size() || holds_names(columns[index].name)) return false;
    ++(find_unit(text) || is_laboratory_unit(text) ? known : unknown);
  }
  const bool is_dashes = unknown == 0 && is_listed_in(grid.first_text(row), {"-", "--", "yyyy-mm-dd"});
  if (known <= unknown && !is_dashes) return false;
  for (std::size_t index = 0; index < columns.size(); ++index) {
    Column& column = columns[index];
    const std::string_view text = without_brackets(grid.cell(row, index));
    if (means_no_unit(text)) continue;
    const std::optional<Unit> unit = find_unit(text);
    if (column.unit_text.empty()) {
      column.unit_text = text;
      column.unit = unit;
    } else if (column.unit && (!unit || unit->dimension != column.unit->dimension ||
                               unit->to_base(1) != column.unit->to_base(1))) {
      diagnostics.error(
          grid.place_of(row),
          fmt::format("the unit {} below the heading {}", in_quotes(text), in_quotes(column.heading)),
          "one unit for the column");
    }
  }
  return true;
}

RowRange without_foot(const Grid& grid, RowRange rows, std::size_t columns, Diagnostics& diagnostics) {
  if (columns < 2) return rows;
  const std::size_t end = rows.end;
  std::size_t block = end;  // The first of the rows that run without a gap down to the one in hand.
  for (; rows.end > rows.first + 1; --rows.end) {
    if (block >= rows.end) {
      for (block = rows.end - 1; block > rows.first && !grid.follows_gap(block);) --block;
    }
    const bool set_apart = block > rows.first && is_foot_note(grid, block, columns, true);
    if (!is_foot_note(grid, rows.end - 1, columns, set_apart)) break;
  }
  for (std::size_t row = rows.end; row < end; ++row) {
    diagnostics.report(
        Severity::note, grid.place_of(row),
        fmt::format("{} below the table, and left it out as a note", in_quotes(grid.first_text(row))),
        "values beside it if it is a row of data");
  }
  if (is_totals_row(grid, rows)) {
    diagnostics.report(Severity::note, grid.place_of(--rows.end), "a row of totals, and left it out",
                       "another name for it if it is a row of data");
  }
  return rows;
}

}  // namespace loadline
