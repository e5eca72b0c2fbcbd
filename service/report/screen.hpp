// Text laid out for a terminal. Whatever goes in, no control character comes out and no line is too wide.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "service/report/table.hpp"

namespace loadline {

/// Widths are counted in bytes, which are never fewer than the columns that they take.
inline constexpr std::size_t kScreenColumns = 100;

/// Printable, and no wider than `width`; "..." stands for the rest.
std::string clipped(std::string_view text, std::size_t width);

class Screen {
 public:
  void line(std::string_view text = {});
  /// Wrapped at spaces. Lines after the first are indented by `hanging`.
  void paragraph(std::string_view text, std::size_t hanging = 0);
  /// A line of names, a line of units if there are any, and the rows.
  void table(const ResultTable& table, UnitSystem units);
  void append(const Screen& more);

  std::size_t height() const { return lines_.size(); }
  std::string text() const;

 private:
  std::vector<std::string> lines_;
};

}  // namespace loadline
