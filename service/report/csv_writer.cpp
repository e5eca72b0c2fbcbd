#include "service/report/csv_writer.hpp"

#include "service/input/dates.hpp"
#include "service/input/text.hpp"
#include "service/report/numbers.hpp"

namespace loadline {
namespace {

bool looks_like_formula(std::string_view text) {
  if (text.starts_with('\t') || text.starts_with('\r')) return true;
  const std::string_view bare = trimmed(text);
  return bare.find_first_of("=+-@") == 0 && !parse_number(bare);
}

void append_cell(std::string& text, const Cell& cell, const Unit& unit) {
  if (const auto* words = std::get_if<std::string>(&cell)) text += csv_field(*words);
  if (const auto* number = std::get_if<double>(&cell)) append_number(text, unit.from_base(*number));
  if (const auto* date = std::get_if<Date>(&cell)) text += format_date(*date);
}

}  // namespace

std::string csv_field(std::string_view text) {
  std::string field = looks_like_formula(text) ? "'" : "";
  // Some spreadsheets split at semicolons and tabs too.
  if (text.find_first_of(",\"\r\n;\t") == std::string_view::npos) return field.append(text);
  for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
  return '"' + field + '"';
}

std::string csv_header(std::span<const ResultColumn> columns, UnitSystem units) {
  std::string text;
  for (const ResultColumn& column : columns) text += csv_field(column.heading(units)) + ',';
  text.back() = '\n';
  return text;
}

void write_csv(const ResultTable& table, UnitSystem units, const Sink& sink) {
  std::vector<Unit> shown;
  shown.reserve(table.columns.size());
  for (const ResultColumn& column : table.columns) shown.push_back(shown_unit(column.kind, units).unit);

  std::string text = csv_header(table.columns, units);
  for (const Row& row : table.rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      append_cell(text, row[column], shown[column]);
      text += column + 1 < row.size() ? ',' : '\n';
    }
    if (text.size() < kCsvChunkBytes) continue;
    sink(text);
    text.clear();
  }
  sink(text);
}

}  // namespace loadline
