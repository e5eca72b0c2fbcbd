// The text of a workbook's cells (ECMA-376, part 1, section 18).
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "service/input/tabular/workbook_parts.hpp"

namespace loadline {

class WorkbookCells {
 public:
  WorkbookCells(std::string_view strings_xml, std::string_view styles_xml, bool from_1904);
  /// A number keeps every digit. A date is 1995-03-04, a percentage "8%", and a formula its saved result.
  std::string text_of(const pugi::xml_node& cell) const;

 private:
  enum class Shown : std::uint8_t { number, date, percent };
  struct Format {
    Shown as = Shown::number;
    std::size_t least_digits = 0;  // The format 00000000 keeps the zero in a gauge's number.
    char sign = 0;                 // The format "<"0.00 marks a non-detect.
  };
  static Format format_of(unsigned id, std::string_view code);
  std::string number_text(double number, std::size_t style) const;

  std::vector<std::string> strings_;
  std::vector<Format> formats_;  // By style.
  bool from_1904_;
};

}  // namespace loadline
