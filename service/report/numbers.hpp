// Numbers as text, by significant figures: a small load is never 0, and nothing is -0.
#pragma once

#include <string>

namespace loadline {

/// For files: six significant figures, or all the whole digits. Nothing for a value that is not finite.
void append_number(std::string& text, double value);

/// For people: 103,214 or 0.004127. Whole digits are never rounded away.
std::string readable_number(double value, int figures = 4);

}  // namespace loadline
