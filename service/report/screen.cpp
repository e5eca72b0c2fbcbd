#include "service/report/screen.hpp"

#include <algorithm>

#include "service/input/dates.hpp"
#include "service/input/text.hpp"
#include "service/report/numbers.hpp"

namespace loadline {
namespace {

constexpr std::size_t kWidestCell = 32;

std::string cell_text(const Cell& cell, const Unit& unit) {
  if (const auto* words = std::get_if<std::string>(&cell)) return clipped(*words, kWidestCell);
  if (const auto* number = std::get_if<double>(&cell)) return readable_number(unit.from_base(*number));
  if (const auto* date = std::get_if<Date>(&cell)) return format_date(*date);
  return {};
}

std::size_t characters_in(std::string_view text) {
  const auto starts_one = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80; };
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_one));
}

/// The name, the unit and the cells, padded to one width: text to the left, numbers to the right.
std::vector<std::string> column_texts(const ResultTable& table, std::size_t index, UnitSystem units) {
  const ResultColumn& column = table.columns[index];
  const ShownUnit shown = shown_unit(column.kind, units);
  std::vector<std::string> texts{column.name, std::string(shown.name)};
  for (const Row& row : table.rows) texts.push_back(cell_text(row[index], shown.unit));
  std::size_t width = 0;
  for (const std::string& text : texts) width = std::max(width, characters_in(text));
  const bool to_left = column.kind == ColumnKind::text || column.kind == ColumnKind::date;
  for (std::string& text : texts) text.insert(to_left ? text.size() : 0, width - characters_in(text), ' ');
  return texts;
}

}  // namespace

std::string clipped(std::string_view text, std::size_t width) {
  std::string shown = printable(text, width);
  for (std::size_t kept = width; shown.size() > width && kept > 0; --kept) shown = printable(text, kept - 1);
  return shown;
}

void Screen::line(std::string_view text) {
  lines_.push_back(clipped(text.substr(0, text.find_last_not_of(' ') + 1), kScreenColumns));
}

void Screen::paragraph(std::string_view text, std::size_t hanging) {
  std::string rest = printable(text, text.size());
  while (rest.size() > kScreenColumns) {
    std::size_t space = rest.rfind(' ', kScreenColumns);
    if (space == std::string::npos || space <= hanging) space = rest.find(' ', kScreenColumns);
    if (space == std::string::npos) break;
    line(std::string_view(rest).substr(0, space));
    rest.replace(0, space + 1, hanging, ' ');
  }
  line(rest);
}

void Screen::table(const ResultTable& table, UnitSystem units) {
  std::vector<std::string> rows(table.rows.size() + 2);
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::vector<std::string> texts = column_texts(table, column, units);
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row] += texts[row] + "  ";
  }
  if (trimmed(rows[1]).empty()) rows.erase(rows.begin() + 1);
  for (const std::string& row : rows) line(row);
}

void Screen::append(const Screen& more) {
  lines_.insert(lines_.end(), more.lines_.begin(), more.lines_.end());
}

std::string Screen::text() const {
  std::string text;
  for (const std::string& each : lines_) text += each + '\n';
  return text;
}

}  // namespace loadline
