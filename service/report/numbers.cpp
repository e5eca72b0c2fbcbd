#include "service/report/numbers.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace loadline {
namespace {

constexpr double kLeastPlain = 1e-4;
constexpr double kMostPlain = 1e15;

// Scales to a whole number of six digits and prints that. daily.csv can hold a hundred million numbers.
void append_plain(std::string& text, double size) {
  constexpr std::array<double, 10> kPowersOfTen{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
  std::size_t decimals = 0;
  while (decimals + 1 < kPowersOfTen.size() && size * kPowersOfTen[decimals] < 1e5) ++decimals;
  auto digits = static_cast<std::uint64_t>(std::llrint(size * kPowersOfTen[decimals]));
  for (; decimals > 0 && digits % 10 == 0; --decimals) digits /= 10;

  std::array<char, 24> buffer{};
  std::size_t first = buffer.size();
  for (std::size_t place = 0; digits > 0 || place <= decimals; ++place, digits /= 10) {
    if (place == decimals && place > 0) buffer[--first] = '.';
    buffer[--first] = static_cast<char>('0' + digits % 10);
  }
  text.append(buffer.data() + first, buffer.size() - first);
}

}  // namespace

void append_number(std::string& text, double value) {
  if (!std::isfinite(value)) return;
  if (value < 0) text += '-';
  const double size = std::abs(value);
  if (size == 0 || (size >= kLeastPlain && size < kMostPlain)) return append_plain(text, size);
  std::array<char, 24> buffer{};
  text.append(buffer.data(),
              std::to_chars(buffer.begin(), buffer.end(), size, std::chars_format::general, 6).ptr);
}

std::string readable_number(double value, int figures) {
  if (value == 0) return "0";
  const double size = std::abs(value);
  const bool is_whole = size >= std::pow(10.0, figures - 1) && size < kMostPlain;
  std::string text = is_whole ? fmt::format("{:.0f}", size) : fmt::format("{:.{}g}", size, figures);
  for (std::size_t end = is_whole ? text.size() : 0; end > 3; end -= 3) text.insert(end - 3, ",");
  return value < 0 ? "-" + text : text;
}

}  // namespace loadline
