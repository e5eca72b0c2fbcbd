// The names that people give to our columns and pollutants.
#pragma once

#include <string_view>

#include "service/input/table.hpp"

namespace loadline {

/// Whether `written` is `name` in another case or spacing, or a common name for it: "Iron, total" for `fe`.
bool stands_for(std::string_view written, std::string_view name);
/// Whether a heading is one that most of our tables have, and so marks a header.
bool is_usual_heading(std::string_view name);
/// Whether a column holds ids, lists or prose, in which "1,200" is no number and "m" no unit.
bool holds_names(std::string_view name);
bool holds_dates(std::string_view name);
/// "103" for "103.0", as data tools write a whole number in a column that has blanks.
std::string_view without_point_zero(std::string_view id);
/// Takes the unit out of a heading without brackets, such as "Flow, cfs" or "length_m".
void split_trailing_unit(Column& column);

}  // namespace loadline
