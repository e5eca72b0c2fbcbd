// The figures of docs/verification.md, which the tests print if LOADLINE_FIGURES is set.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <string>
#include <string_view>

#include "tests/support/check.hpp"

namespace loadline::test {

inline void print_figure(std::string_view what, std::string_view figure) {
  if (std::getenv("LOADLINE_FIGURES") != nullptr) fmt::print("{:64} {}\n", what, figure);
}

inline void check_within_1_percent(std::string_view what, double error) {
  print_figure(what, fmt::format("{:.3f}%", 100 * error));
  INFO(std::string(what));
  CHECK(error < 0.01);
}

/// The greater of two errors. Unlike std::max, it keeps a NaN.
inline double worse(double error, double another) {
  return error > another || std::isnan(error) ? error : another;
}

}  // namespace loadline::test
