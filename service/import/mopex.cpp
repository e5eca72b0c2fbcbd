#include "service/import/mopex.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "service/input/dates.hpp"
#include "service/input/text.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

/// Precipitation, potential evaporation, flow, and the highest and lowest air temperature.
using MopexValues = std::vector<std::string_view>;

// "1948 1 1" or "20031231"
std::string mopex_date(std::string_view line) {
  return fmt::format("{}-{}-{}", fixed_field(line, 0, 4), fixed_field(line, 4, 2), fixed_field(line, 6, 2));
}

MopexValues mopex_values(std::string_view line) {
  MopexValues values = split_at(fixed_field(line, 8, 200), " \t");
  if (values.size() != 5) values.clear();
  return values;
}

// `take` gets a day's date, its values and its line; it returns false after a report.
bool for_each_mopex_day(
    std::string_view bytes, std::string_view file, Diagnostics& diagnostics,
    const std::function<bool(const std::string&, const MopexValues&, std::size_t)>& take) {
  std::size_t number = 0;
  for (const std::string_view line : text_lines(bytes)) {
    ++number;
    if (trimmed(line).empty()) continue;
    const MopexValues values = mopex_values(line);
    if (values.empty())
      diagnostics.error({file, number}, in_quotes(line), "a date and five numbers, as in the lines above");
    if (values.empty() || !take(mopex_date(line), values, number)) return false;
  }
  return true;
}

}  // namespace

bool is_mopex(std::string_view bytes) {
  const std::string_view line = bytes.substr(0, bytes.find_first_of("\r\n"));
  return !mopex_values(line).empty() && parse_date(mopex_date(line));
}

std::optional<Table> read_mopex_flows(std::string_view bytes, std::string_view file,
                                      Diagnostics& diagnostics) {
  Table table(file);
  table.add_row(std::array<std::string, 2>{"date", "flow (mm/d)"}, 1, diagnostics);
  const auto add = [&](const std::string& date, const MopexValues& values, std::size_t line) {
    return table.add_row(std::array{date, std::string(values[2])}, line, diagnostics);
  };
  if (!for_each_mopex_day(bytes, file, diagnostics, add)) return std::nullopt;
  return table;
}

std::string mopex_weather_csv(std::string_view bytes, std::string_view file, Diagnostics& diagnostics,
                              ImportNotes& notes) {
  constexpr double kMissing = -99;
  std::string csv = "date,precipitation (mm),evaporation (mm),min_temperature (C),max_temperature (C)\n";
  std::size_t swapped = 0;
  for_each_mopex_day(
      bytes, file, diagnostics, [&](const std::string& text, const MopexValues& values, std::size_t line) {
        const std::optional<Date> date = parse_date(text);
        if (!date || !std::ranges::all_of(
                         values, [](std::string_view value) { return parse_number(value).has_value(); })) {
          diagnostics.error({file, line}, "a day that cannot be read", "a date and five numbers");
          return false;
        }
        std::array numbers{*parse_number(values[0]), *parse_number(values[1]), *parse_number(values[4]),
                           *parse_number(values[3])};
        if (numbers[2] > numbers[3] && numbers[3] != kMissing) {
          std::swap(numbers[2], numbers[3]);
          ++swapped;
        }
        csv += format_date(*date);
        for (const double number : numbers) csv += number == kMissing ? "," : fmt::format(",{}", number);
        csv += '\n';
        return true;
      });
  notes.emplace_back(
      "Read a MOPEX file. Its potential evaporation is a long-term mean for the day of the year.");
  if (swapped > 0)
    notes.push_back("Exchanged the temperatures of " + counted(swapped, "day", "days") +
                    " with a minimum above the maximum.");
  return csv;
}

}  // namespace loadline
