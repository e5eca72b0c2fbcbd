#include "service/input/dates.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "service/input/text.hpp"

namespace loadline {
namespace {

// Spreadsheets and databases write a day as its midnight.
std::string_view without_midnight(std::string_view text) {
  for (const std::string_view time :
       {" 0:00", " 00:00", " 0:00:00", " 00:00:00", "T00:00:00", "T00:00:00Z"}) {
    if (text.ends_with(time)) return text.substr(0, text.size() - time.size());
  }
  return text;
}

}  // namespace

std::optional<Date> parse_date(std::string_view text, std::optional<DateOrder> order) {
  text = without_midnight(trimmed(text));
  std::array<int, 3> parts{};
  std::array<std::size_t, 3> digits{};
  for (std::size_t index = 0; index < parts.size(); ++index) {
    if (index > 0) {
      if (!text.starts_with('-') && !text.starts_with('/')) return std::nullopt;
      text.remove_prefix(1);
    }
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), parts[index]);
    if (error != std::errc{}) return std::nullopt;
    digits[index] = static_cast<std::size_t>(end - text.data());
    text.remove_prefix(digits[index]);
  }
  if (!text.empty()) return std::nullopt;

  Date::Civil date{parts[0], parts[1], parts[2]};
  if (digits[0] != 4) {
    if (digits[2] != 4 || !order) return std::nullopt;
    date = order == DateOrder::month_first ? Date::Civil{parts[2], parts[0], parts[1]}
                                           : Date::Civil{parts[2], parts[1], parts[0]};
  }
  if (!Date::exists(date.year, date.month, date.day)) return std::nullopt;
  return Date::of(date.year, date.month, date.day);
}

std::string format_date(Date date) {
  const Date::Civil civil = date.civil();
  return fmt::format("{:04}-{:02}-{:02}", civil.year, civil.month, civil.day);
}

}  // namespace loadline
