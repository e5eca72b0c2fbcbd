#include "service/html/packed_series.hpp"

#include <cmath>
#include <cstdlib>
#include <string_view>

namespace loadline {

std::string packed_series(std::span<const double> values, double scale) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  constexpr std::size_t kMore = 32;
  std::string text;
  long previous = 0;
  for (const double value : values) {
    if (!std::isfinite(value / scale)) {
      text += '.';
      continue;
    }
    const long level = std::lround(std::asinh(value / scale) / kPackingStep);
    std::size_t bits = 2 * static_cast<std::size_t>(std::labs(level - previous)) + (level < previous ? 1 : 0);
    for (; bits >= kMore; bits /= kMore) text += kDigits[kMore + bits % kMore];
    text += kDigits[bits];
    previous = level;
  }
  return text;
}

}  // namespace loadline
