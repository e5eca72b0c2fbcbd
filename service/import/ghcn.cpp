#include "service/import/ghcn.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/input/dates.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

// A line is a month: station (11), year (4), month (2), element (4), then 31 of a value (5) and three flags.
constexpr std::size_t kDlyHead = 21;
constexpr std::size_t kDlyDay = 8;
constexpr std::size_t kDlyShortest = kDlyHead + 31 * kDlyDay - 3;

std::optional<Date> dly_date(std::string_view line, std::size_t day) {
  return parse_date(fmt::format("{}-{}-{}", fixed_field(line, 11, 4), fixed_field(line, 15, 2), day));
}

void add_observation(GhcnValue value, std::string_view text, std::string_view file,
                     std::vector<GhcnValue>& values, Diagnostics& diagnostics) {
  const std::optional<double> number = parse_number(text);
  if (text.empty() || text == "NA" || number == -9999) return;
  if (!number) return diagnostics.error({file, value.line}, in_quotes(text), "a number, or a blank");
  value.number = *number;
  values.push_back(std::move(value));
}

std::vector<GhcnValue> read_dly(std::string_view bytes, std::string_view file, Diagnostics& diagnostics) {
  std::vector<GhcnValue> values;
  std::size_t number = 0;
  for (const std::string_view line : text_lines(bytes)) {
    ++number;
    if (trimmed(line).empty()) continue;
    if (line.size() < kDlyShortest || !dly_date(line, 1)) {
      diagnostics.error({file, number}, in_quotes(line), "a station, month, element and 31 values");
      continue;
    }
    const auto* const name = std::ranges::find(kGhcnElements, lower_case(fixed_field(line, 17, 4)));
    for (std::size_t day = 1; name != kGhcnElements.end() && day <= 31; ++day) {
      const std::optional<Date> date = dly_date(line, day);
      if (!date) break;
      const std::size_t at = kDlyHead + (day - 1) * kDlyDay;
      add_observation({.station = std::string(fixed_field(line, 0, 11)),
                       .date = *date,
                       .element = static_cast<GhcnElement>(name - kGhcnElements.begin()),
                       .flagged = !fixed_field(line, at + 6, 1).empty(),
                       .line = number},
                      fixed_field(line, at, 5), file, values, diagnostics);
    }
  }
  return values;
}

// "measurement flag,quality flag,source"
bool has_quality_flag(std::string_view attributes) {
  const std::size_t comma = attributes.find(',');
  if (comma == std::string_view::npos) return false;
  const std::string_view rest = trimmed(attributes.substr(comma + 1));
  return !rest.empty() && !rest.starts_with(',');
}

std::vector<GhcnValue> read_ghcn_table(const Table& table, const TableOptions& options,
                                       Diagnostics& diagnostics) {
  const auto dates = column_among(table, {"date"});
  const auto stations = column_among(table, {"station"});
  if (!dates) {
    diagnostics.error(table.header_place(), listed_columns(table), "DATE, with TMAX and TMIN or TAVG");
    return {};
  }
  const DateOrder order = find_date_order(table, *dates, options, diagnostics);
  std::vector<GhcnValue> values;
  for (std::size_t element = 0; element < kGhcnElements.size(); ++element) {
    const auto column = column_among(table, {kGhcnElements[element]});
    const auto flags = column_among(table, {fmt::format("{}_attributes", kGhcnElements[element])});
    for (std::size_t row = 0; column && row < table.rows(); ++row) {
      const std::optional<Date> date = parse_date(table.cell(row, *dates), order);
      if (!date) {
        diagnostics.error(table.place_of(row), in_quotes(table.cell(row, *dates)),
                          "a date such as 1995-03-04");
        continue;
      }
      add_observation({.station = std::string(cell_if_any(table, row, stations)),
                       .date = *date,
                       .element = static_cast<GhcnElement>(element),
                       .flagged = has_quality_flag(cell_if_any(table, row, flags)),
                       .line = table.place_of(row).line},
                      table.cell(row, *column), table.header_place().file, values, diagnostics);
    }
  }
  return values;
}

}  // namespace

bool is_ghcn_dly(std::string_view bytes) {
  const std::string_view line = bytes.substr(0, bytes.find_first_of("\r\n"));
  return line.size() >= kDlyShortest && line.find(',') == std::string_view::npos && dly_date(line, 1);
}

std::vector<GhcnValue> read_ghcn(std::string_view bytes, std::string_view file, const TableOptions& options,
                                 Diagnostics& diagnostics) {
  if (is_ghcn_dly(bytes)) return read_dly(bytes, file, diagnostics);
  const std::optional<Table> table = read_table(bytes, file, diagnostics, options);
  return table ? read_ghcn_table(*table, options, diagnostics) : std::vector<GhcnValue>();
}

}  // namespace loadline
