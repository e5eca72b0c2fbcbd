// CSV (RFC 4180), and its kin with tabs or semicolons.
#pragma once

#include <string_view>

#include "service/input/table.hpp"

namespace loadline {

/// Adds the rows of `text` to `table`. False, after a report, if the rest cannot be read.
bool read_delimited_text(std::string_view text, Table& table, Diagnostics& diagnostics);

}  // namespace loadline
