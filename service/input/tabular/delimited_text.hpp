// CSV (RFC 4180), and its kin with tabs or semicolons.
#pragma once

#include <optional>
#include <string_view>

#include "service/input/tabular/grid.hpp"

namespace loadline {

/// Finds the separator from the first rows. None, after a report, if the text cannot be read to its end.
std::optional<Grid> read_delimited_text(std::string_view text, std::string_view file,
                                        Diagnostics& diagnostics);

}  // namespace loadline
