#include "service/input/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "service/input/limits.hpp"
#include "service/input/tabular/common_names.hpp"
#include "service/input/text.hpp"

namespace loadline {

static_assert(limits::kInputBytes < std::numeric_limits<std::uint32_t>::max(), "offsets are 32 bits");
constexpr std::size_t kLongestHeading = 200;

std::string TableOptions::setting(std::string key, std::string_view value) const {
  if (!set_by_flags) return fmt::format("{}: {} in the scenario", key, value);
  std::ranges::replace(key, '_', '-');
  return fmt::format("--{} {}", key, value);
}

Column Column::from_heading(std::string_view heading) {
  Column column;
  column.heading = trimmed(heading);
  std::string plain = column.heading;
  for (const auto& [sign, spelling] : {std::pair{"（", "("}, {"）", ")"}, {"\u00A0", " "}, {"\n", " "}}) {
    for (std::size_t at = plain.find(sign); at < kLongestHeading; at = plain.find(sign, at))
      plain.replace(at, std::string_view(sign).size(), spelling);
  }
  heading = plain;
  const std::size_t open = heading.find(heading.ends_with(')') ? '(' : '[');
  if (open != std::string_view::npos && open > 0 && (heading.ends_with(')') || heading.ends_with(']'))) {
    column.unit_text = trimmed(heading.substr(open + 1, heading.size() - open - 2));
    column.unit = find_unit(column.unit_text);
    heading = trimmed(heading.substr(0, open));
  }
  column.name = lower_case(heading);
  std::replace(column.name.begin(), column.name.end(), ' ', '_');
  return column;
}

std::optional<std::size_t> Table::find_column(std::string_view name) const {
  const auto found = std::ranges::find(columns_, name, &Column::name);
  if (found == columns_.end()) return std::nullopt;
  return static_cast<std::size_t>(found - columns_.begin());
}

std::vector<std::size_t> Table::columns_for(std::string_view name) const {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> common;
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    if (columns_[index].name == name) exact.push_back(index);
  }
  for (std::size_t index = 0; exact.empty() && index < columns_.size(); ++index) {
    if (stands_for(columns_[index].name, name) || stands_for(columns_[index].heading, name))
      common.push_back(index);
  }
  return exact.empty() ? common : exact;
}

std::string_view Table::cell(std::size_t row, std::size_t column) const {
  const std::size_t index = rows_[row].first_cell + column;
  const std::size_t end = row + 1 < rows_.size() ? rows_[row + 1].first_cell : cell_starts_.size() - 1;
  if (index >= end) return {};
  return {text_.data() + cell_starts_[index], cell_starts_[index + 1] - cell_starts_[index]};
}

bool Table::fits_header(std::span<const std::string> cells, std::size_t line, Diagnostics& diagnostics) {
  const auto found = [&] { return fmt::format("a row of {} cells", cells.size()); };
  const auto has_text = [](const std::string& text) { return !trimmed(text).empty(); };
  if (cells.size() > columns_.size() && std::ranges::any_of(cells.subspan(columns_.size()), has_text)) {
    diagnostics.error(
        {file_, line}, found(),
        fmt::format(
            "{}, as in the header, which is one row; in a text file, text that holds a comma needs quotes",
            columns_.size()));
    return complete_ = false;
  }
  if (cells.size() < columns_.size() && !warned_of_short_row_) {
    warned_of_short_row_ = true;
    diagnostics.report(
        Severity::warning, {file_, line}, found(),
        fmt::format("{}, as in the header; short rows are read as ending in blanks", columns_.size()));
  }
  return true;
}

bool Table::add_row(std::span<const std::string> cells, std::size_t line, Diagnostics& diagnostics) {
  if (std::ranges::all_of(cells, [](const std::string& text) { return trimmed(text).empty(); })) return true;
  if (cells.size() > limits::kTableColumns || rows_.size() >= limits::kTableRows ||
      cell_starts_.size() + cells.size() > limits::kTableCells) {
    diagnostics.error({file_, line}, "a table that is too large",
                      fmt::format("at most {} columns, {} rows and {} cells", limits::kTableColumns,
                                  limits::kTableRows, limits::kTableCells));
    return false;
  }
  if (columns_.empty()) {
    header_line_ = line;
    for (const std::string& heading : cells) columns_.push_back(Column::from_heading(heading));
    while (columns_.back().name.empty()) columns_.pop_back();
  } else if (fits_header(cells, line, diagnostics)) {
    rows_.push_back({static_cast<std::uint32_t>(cell_starts_.size() - 1), static_cast<std::uint32_t>(line)});
    for (const std::string& text : cells.first(std::min(cells.size(), columns_.size()))) {
      text_ += trimmed(text);
      cell_starts_.push_back(static_cast<std::uint32_t>(text_.size()));
    }
  }
  return true;
}

void Table::set_unit(std::size_t column, std::string_view unit) {
  columns_[column].unit_text = unit;
  columns_[column].unit = find_unit(unit);
}

Table Table::excerpt(std::span<const std::size_t> rows, std::span<const std::size_t> columns) const {
  Table part(file_);
  part.header_line_ = header_line_;
  part.complete_ = complete_;
  for (const std::size_t column : columns) part.columns_.push_back(columns_[column]);
  for (const std::size_t row : rows) {
    part.rows_.push_back({static_cast<std::uint32_t>(part.cell_starts_.size() - 1), rows_[row].line});
    for (const std::size_t column : columns) {
      part.text_ += cell(row, column);
      part.cell_starts_.push_back(static_cast<std::uint32_t>(part.text_.size()));
    }
  }
  return part;
}

DateOrder find_date_order(const Table& table, std::size_t column, const TableOptions& options,
                          Diagnostics& diagnostics) {
  if (options.date_order) return *options.date_order;
  std::optional<std::size_t> doubtful_row;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view day = without_time_of_day(table.cell(row, column));
    const std::optional<Date> month_first = parse_date(day, DateOrder::month_first);
    const std::optional<Date> day_first = parse_date(day, DateOrder::day_first);
    if (month_first.has_value() != day_first.has_value())
      return month_first ? DateOrder::month_first : DateOrder::day_first;
    if (month_first != day_first && !doubtful_row) doubtful_row = row;
  }
  if (doubtful_row) {
    diagnostics.report(Severity::note, table.place_of(*doubtful_row),
                       "dates that could be read either way, and read them month first",
                       options.setting("date_order", "day_first") + " if that is wrong");
  }
  return DateOrder::month_first;
}

}  // namespace loadline
