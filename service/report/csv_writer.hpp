// Result tables as CSV: UTF-8, RFC 4180 quoting, and LF line ends.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "service/report/result_file.hpp"
#include "service/report/table.hpp"

namespace loadline {

/// A writer passes its text to the sink once it has this much.
inline constexpr std::size_t kCsvChunkBytes = 1U << 18U;

/// One field. Text that a spreadsheet would run as a formula gets an apostrophe before it.
std::string csv_field(std::string_view text);

/// With its line end.
std::string csv_header(std::span<const ResultColumn> columns, UnitSystem units);

void write_csv(const ResultTable& table, UnitSystem units, const Sink& sink);

}  // namespace loadline
