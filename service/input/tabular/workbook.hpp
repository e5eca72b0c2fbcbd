// One sheet of an .xlsx workbook.
#pragma once

#include <optional>
#include <string_view>

#include "service/input/tabular/grid.hpp"

namespace loadline {

/// Whether the bytes are a zip file, as a workbook is.
bool is_workbook(std::string_view bytes);

/// Without a sheet in the options, the only visible one that holds anything. A row's line is its number in
/// the sheet.
std::optional<Grid> read_workbook(std::string_view bytes, std::string_view file, const TableOptions& options,
                                  Diagnostics& diagnostics);

}  // namespace loadline
