#include "service/input/tabular/grid.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/input/text.hpp"

namespace loadline {

// As in a number that was copied from a report.
constexpr std::string_view kTypesetMinus = "\u2212";

bool Grid::add_row(std::span<const std::string> cells, std::size_t line, Diagnostics& diagnostics) {
  if (std::ranges::all_of(cells, [](const std::string& text) { return trimmed(text).empty(); })) {
    after_blank_ = true;
    return true;
  }
  std::size_t bytes = text_.size() + sizeof(std::uint32_t) * (cell_starts_.size() + cells.size());
  for (const std::string& text : cells) bytes += text.size();
  if (cells.size() > limits::kTableColumns || rows_.size() > limits::kTableRows || bytes > most_bytes_ ||
      cell_starts_.size() + cells.size() > limits::kTableCells) {
    diagnostics.error({file_, line}, "a table that is too large",
                      fmt::format("at most {} columns, {} rows, {} cells and {} MB", limits::kTableColumns,
                                  limits::kTableRows, limits::kTableCells, most_bytes_ / limits::kMegabyte));
    return false;
  }
  rows_.push_back(
      {static_cast<std::uint32_t>(cell_starts_.size() - 1), static_cast<std::uint32_t>(line), after_blank_});
  after_blank_ = false;
  for (const std::string& text : cells) {
    std::string_view cell = trimmed(text);
    if (cell.starts_with(kTypesetMinus)) {
      cell.remove_prefix(kTypesetMinus.size());
      text_ += '-';
    }
    text_ += cell;
    cell_starts_.push_back(static_cast<std::uint32_t>(text_.size()));
  }
  return true;
}

std::size_t Grid::width(std::size_t row) const {
  return (row + 1 < rows_.size() ? rows_[row + 1].first_cell : cell_starts_.size() - 1) -
         rows_[row].first_cell;
}

std::size_t Grid::filled(std::size_t row) const {
  std::size_t count = 0;
  for (std::size_t column = 0; column < width(row); ++column) count += cell(row, column).empty() ? 0 : 1;
  return count;
}

std::string_view Grid::cell(std::size_t row, std::size_t column) const {
  if (column >= width(row)) return {};
  const std::size_t index = rows_[row].first_cell + column;
  return {text_.data() + cell_starts_[index], cell_starts_[index + 1] - cell_starts_[index]};
}

std::string_view Grid::first_text(std::size_t row) const {
  std::size_t column = 0;
  while (cell(row, column).empty()) ++column;
  return cell(row, column);
}

}  // namespace loadline
