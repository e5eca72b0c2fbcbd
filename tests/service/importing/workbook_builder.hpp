// Small workbooks, written from the XML of their sheets.
#pragma once

#include <string>

#include "tests/service/input_support.hpp"

namespace loadline::test {

std::string zipped(const Texts& parts);
/// `sheets` holds the rows of each, by its name. Shared string 0 is "Mill Run", in two fonts. Styles 1 to 5
/// are a built-in date, a custom date, a percentage, 00000000, and a number followed by "days".
Texts workbook_parts(const Texts& sheets, bool from_1904 = false);
/// The rows of a sheet that holds this CSV, which has no quotes.
std::string sheet_rows(const std::string& csv);

}  // namespace loadline::test
