// What each column of a laboratory's sheet holds.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "service/import_quality/account.hpp"
#include "service/import_quality/analyte.hpp"
#include "service/input/table.hpp"

namespace loadline::quality {

/// A column of results, and those that say more of them.
struct SheetColumn {
  std::size_t index = 0;
  std::string heading;
  Label label;
  std::optional<std::size_t> remarks;
  std::optional<std::size_t> units;
  std::optional<std::size_t> limits;
};

struct SheetLayout {
  std::vector<SheetColumn> columns;
  std::size_t first_row = 0;  ///< Rows above it give fractions or units, as part of the header.
};

/// `taken` are the columns of the station, the date and the like. Every column that is left out is counted.
SheetLayout find_sheet_layout(const Table& table, std::span<const std::optional<std::size_t>> taken,
                              std::string_view prefix, Account& account, Diagnostics& diagnostics);

}  // namespace loadline::quality
