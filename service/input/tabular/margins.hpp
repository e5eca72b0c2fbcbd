// What surrounds a table's data: titles, the header, a row of units, totals and notes.
#pragma once

#include <cstddef>
#include <vector>

#include "service/input/table.hpp"
#include "service/input/tabular/grid.hpp"

namespace loadline {

/// The header is looked for in so many rows.
inline constexpr std::size_t kHeaderSearchRows = 40;

/// The first row, unless a later one is clearly the header and all above it could be titles.
std::size_t find_header(const Grid& grid);
std::size_t usual_headings_in(const Grid& grid, std::size_t row);

/// Gives `columns` the units in `row`, if it is a row of units. A unit that contradicts its heading is
/// reported.
bool take_units_row(const Grid& grid, std::size_t row, std::vector<Column>& columns,
                    Diagnostics& diagnostics);

/// The rows without the totals and notes at their foot, each of which is reported.
RowRange without_foot(const Grid& grid, RowRange rows, std::size_t columns, Diagnostics& diagnostics);

}  // namespace loadline
