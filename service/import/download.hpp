// What the readers of downloads share.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "service/commands/command.hpp"
#include "service/input/table.hpp"

namespace loadline {

/// What was read, skipped and assumed, as sentences.
using ImportNotes = std::vector<std::string>;

/// --sheet, --encoding, --decimal-mark and --date-order, which hold for every kind of download.
std::vector<Parameter> table_flags();
TableOptions table_options_of(const Request& request);

/// The file as UTF-8, in `converted` if it was not; a workbook stays as it is. None after a report.
std::optional<std::string_view> decode_download(std::string_view bytes, std::string_view file,
                                                const TableOptions& options, std::string& converted,
                                                Diagnostics& diagnostics);

/// By its name or its whole heading. Only letters and digits are compared.
std::optional<std::size_t> column_called(const Table& table, std::string_view name);
/// The first of `names` that the table has.
std::optional<std::size_t> column_among(const Table& table, std::initializer_list<std::string_view> names);
/// Empty where there is no such column.
std::string_view cell_if_any(const Table& table, std::size_t row, std::optional<std::size_t> column);
/// For a message: "the columns 'a', 'b'".
std::string listed_columns(const Table& table);

/// Line n of the text is element n - 1.
std::vector<std::string_view> text_lines(std::string_view text);
/// The trimmed text in these columns of a fixed-width line; `first` counts from 0.
std::string_view fixed_field(std::string_view line, std::size_t first, std::size_t width);

/// The bytes of the request's `download`. Throws InputError.
std::string read_requested_file(const Request& request);
/// Throws InputError if there is an error; else passes on the warnings, and then the notes.
void pass_on(const Diagnostics& diagnostics, const ImportNotes& notes, const Request& request);

}  // namespace loadline
