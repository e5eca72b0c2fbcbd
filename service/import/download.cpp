#include "service/import/download.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "service/input/limits.hpp"
#include "service/input/text.hpp"

namespace loadline {

std::optional<std::size_t> column_among(const Table& table, std::initializer_list<std::string_view> names) {
  const auto bare = [](std::string name) {
    std::erase(name, '_');
    return name;
  };
  for (const std::string_view name : names) {
    for (std::size_t column = 0; column < table.columns().size(); ++column) {
      if (bare(table.columns()[column].name) == bare(std::string(name))) return column;
    }
  }
  return std::nullopt;
}

std::string_view cell_if_any(const Table& table, std::size_t row, std::optional<std::size_t> column) {
  return column ? table.cell(row, *column) : std::string_view();
}

std::string listed_columns(const Table& table) {
  std::string names;
  for (const Column& column : table.columns()) names += (names.empty() ? "" : ", ") + in_quotes(column.name);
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
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  std::string trouble = error ? error.message() : "too large";
  if (!error && size <= limits::kTableBytes) {
    std::string bytes(size, '\0');
    if (std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size)))
      return bytes;
    trouble = "not readable";
  }
  Diagnostics diagnostics;
  diagnostics.error({path}, fmt::format("no file to read ({})", trouble),
                    fmt::format("a file of at most {} MB", limits::kTableBytes / limits::kMegabyte));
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
