// Formats that are not delimited text, each read into a Table. Each reader returns none after a report.
#pragma once

#include <optional>
#include <string_view>

#include "service/input/table.hpp"

namespace loadline {

bool is_geojson(std::string_view bytes);
/// A row for each feature: its properties, and its line as WKT in the column `geometry`.
std::optional<Table> read_geojson(std::string_view bytes, std::string_view file, Diagnostics& diagnostics);

bool is_dbase(std::string_view bytes);
/// A row's line is the number of its record.
std::optional<Table> read_dbase(std::string_view bytes, std::string_view file, Diagnostics& diagnostics);

}  // namespace loadline
