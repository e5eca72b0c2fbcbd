#include "service/import/download.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/input/encoding.hpp"
#include "service/input/input_files.hpp"
#include "service/input/limits.hpp"
#include "service/input/tabular/settings.hpp"
#include "service/input/tabular/workbook.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

std::string letters_and_digits(std::string_view text) {
  std::string kept = lower_case(text);
  std::erase_if(kept, [](char sign) { return (sign < 'a' || sign > 'z') && (sign < '0' || sign > '9'); });
  return kept;
}

}  // namespace

std::vector<Parameter> table_flags() {
  const std::vector<std::string> code_pages(kTableEncoding.choices.begin(), kTableEncoding.choices.end());
  return {{"sheet", "NAME", "The sheet to read, in a workbook that has several"},
          {"encoding", "NAME", "Of text that is not Unicode; windows-1252 by default", ValueKind::text,
           code_pages},
          {"decimal-mark",
           "MARK",
           "How to read 1,234 and 1.234: point or comma",
           ValueKind::text,
           {"point", "comma"}},
          {"date-order",
           "ORDER",
           "How to read 03/04/1995: month_first or day_first",
           ValueKind::text,
           {"month_first", "day_first"}}};
}

TableOptions table_options_of(const Request& request) {
  TableOptions options;
  options.set_by_flags = true;
  options.sheet = request.value("sheet").value_or("");
  options.encoding = request.value("encoding").value_or("");
  if (const std::optional<std::string> mark = request.value("decimal-mark"))
    options.decimal_mark = mark == "comma" ? DecimalMark::comma : DecimalMark::point;
  if (const std::optional<std::string> order = request.value("date-order"))
    options.date_order = order == "day_first" ? DateOrder::day_first : DateOrder::month_first;
  return options;
}

std::optional<std::string_view> decode_download(std::string_view bytes, std::string_view file,
                                                const TableOptions& options, std::string& converted,
                                                Diagnostics& diagnostics) {
  if (is_workbook(bytes)) return bytes;
  return decode_text(bytes, file, diagnostics, converted, options);
}

std::optional<std::size_t> column_called(const Table& table, std::string_view name) {
  const std::string wanted = letters_and_digits(name);
  for (std::size_t index = 0; index < table.columns().size() && !wanted.empty(); ++index) {
    const Column& column = table.columns()[index];
    if (letters_and_digits(column.name) == wanted || letters_and_digits(column.heading) == wanted)
      return index;
  }
  return std::nullopt;
}

std::optional<std::size_t> column_among(const Table& table, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    if (const std::optional<std::size_t> column = column_called(table, name)) return column;
  }
  return std::nullopt;
}

std::string_view cell_if_any(const Table& table, std::size_t row, std::optional<std::size_t> column) {
  return column ? table.cell(row, *column) : std::string_view();
}

std::string listed_columns(const Table& table) {
  std::string names;
  for (const Column& column : table.columns()) {
    if (names.size() > 200) break;
    const bool repeated = std::ranges::count(table.columns(), column.name, &Column::name) > 1;
    names += (names.empty() ? "" : ", ") + in_quotes(repeated ? column.heading : column.name);
  }
  return "the columns " + printable(names, 200);
}

std::vector<std::string_view> text_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find_first_of("\r\n")));
    text.remove_prefix(lines.back().size());
    if (!text.empty()) text.remove_prefix(line_end_at(text, 0));
  }
  return lines;
}

std::string_view fixed_field(std::string_view line, std::size_t first, std::size_t width) {
  return trimmed(line.substr(std::min(first, line.size()), width));
}

std::string read_requested_file(const Request& request) {
  const std::string& path = request.values.at("download");
  std::string bytes;
  const std::string trouble = read_input_file(path, limits::kTableBytes, bytes);
  if (trouble.empty()) return bytes;
  Diagnostics diagnostics;
  diagnostics.error({path}, "a path that " + trouble, "a file to read");
  throw InputError(diagnostics.sorted());
}

void pass_on(const Diagnostics& diagnostics, const ImportNotes& notes, const Request& request) {
  if (diagnostics.error_count() > 0) throw InputError(diagnostics.sorted());
  if (!request.warn) return;
  for (const Diagnostic& warning : diagnostics.sorted()) request.warn(warning);
  for (const std::string& note : notes)
    request.warn({.severity = Severity::note, .message = printable(note, 2000)});
}

}  // namespace loadline
