#include "service/input/dates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "service/input/text.hpp"

namespace loadline {
namespace {

// Spreadsheets and databases write a day as its midnight.
std::string_view without_midnight(std::string_view text) {
  const std::size_t start = without_time_of_day(text).size();
  if (start == text.size()) return text;
  std::string_view time = text.substr(start + 1);
  if (time.starts_with("12:") && time.ends_with(" AM")) time = time.substr(2, time.size() - 5);
  return time.find_first_not_of("0:.+Z") == std::string_view::npos ? text.substr(0, start) : text;
}

// 0 unless `word` is an English month, or its first three letters or more.
int month_named(std::string_view word) {
  constexpr auto kMonths =
      std::to_array<std::string_view>({"january", "february", "march", "april", "may", "june", "july",
                                       "august", "september", "october", "november", "december"});
  for (std::size_t month = 0; word.size() >= 3 && month < kMonths.size(); ++month) {
    if (equal_ignoring_case(word, kMonths[month].substr(0, word.size()))) return static_cast<int>(month) + 1;
  }
  return 0;
}

bool is_date_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

bool is_date_separator(char letter) {
  return letter == '-' || letter == '/' || letter == '.' || letter == ' ' || letter == ',';
}

// Runs of digits or of letters, in the order written.
std::optional<std::array<std::string_view, 3>> date_parts(std::string_view text) {
  if (text.size() == 8 && std::ranges::all_of(text, is_date_digit))
    return std::array{text.substr(0, 4), text.substr(4, 2), text.substr(6)};
  std::array<std::string_view, 3> parts;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    if (index > 0 && !text.empty() && is_date_separator(text.front())) text = trimmed(text.substr(1));
    std::size_t length = 0;
    while (length < text.size() && !is_date_separator(text[length]) &&
           is_date_digit(text[length]) == is_date_digit(text[0]))
      ++length;
    if (length == 0 || (is_date_digit(text[0]) && length != 4 && length > 2)) return std::nullopt;
    parts[index] = text.substr(0, length);
    text.remove_prefix(length);
  }
  return text.empty() ? std::optional(parts) : std::nullopt;
}

// 0 for a word.
int number_in_date(std::string_view part) {
  int number = 0;
  std::from_chars(part.data(), part.data() + part.size(), number);
  return number;
}

}  // namespace

std::string_view without_time_of_day(std::string_view text) {
  const std::size_t colon = text.find(':');
  return colon == std::string_view::npos ? text : text.substr(0, text.find_last_of(" T", colon));
}

std::optional<Date> parse_date(std::string_view text, std::optional<DateOrder> order) {
  const std::optional<std::array<std::string_view, 3>> parts = date_parts(without_midnight(trimmed(text)));
  if (!parts) return std::nullopt;
  auto [year, month, day] = *parts;
  if (year.size() != 4 || !is_date_digit(year[0])) {
    std::swap(year, day);
    if (!is_date_digit(day[0])) order = DateOrder::month_first;
    if (!is_date_digit(month[0])) order = DateOrder::day_first;
    if (year.size() != 4 || !is_date_digit(year[0]) || !order) return std::nullopt;
    if (order == DateOrder::month_first) std::swap(month, day);
  }
  const Date::Civil date{number_in_date(year),
                         is_date_digit(month[0]) ? number_in_date(month) : month_named(month),
                         number_in_date(day)};
  if (!Date::exists(date.year, date.month, date.day)) return std::nullopt;
  return Date::of(date.year, date.month, date.day);
}

std::string format_date(Date date) {
  const Date::Civil civil = date.civil();
  return fmt::format("{:04}-{:02}-{:02}", civil.year, civil.month, civil.day);
}

}  // namespace loadline
