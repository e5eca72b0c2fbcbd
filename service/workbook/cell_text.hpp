// Names, text and number formats as Excel takes them.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>

#include "service/report/table.hpp"

namespace loadline {

/// "Unit cost" for "unit_cost", and "WLA" for "wla".
std::string in_words(std::string_view name);

/// A name that Excel allows, and that differs by more than case from those `taken`, which it joins.
std::string claim_sheet_name(std::string_view wanted, std::set<std::string>& taken);

/// Short enough for a cell, and such that Excel shows it as it is.
std::string text_for_cell(std::string_view text);

/// How one column is shown.
struct ColumnStyle {
  std::string heading;
  Unit unit;
  std::string format;
  double least_plain = 0;  ///< `format` would hide a smaller number, which gets an exponent instead.
  double width = 0;        ///< In characters.
};
ColumnStyle column_style(const ResultTable& table, std::size_t column, UnitSystem units);

}  // namespace loadline
