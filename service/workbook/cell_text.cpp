#include "service/workbook/cell_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

#include "service/input/text.hpp"
#include "service/report/screen.hpp"

namespace loadline {
namespace {

constexpr std::size_t kLongestSheetName = 31;
constexpr std::size_t kLongestCellText = 32'767;
constexpr std::size_t kWidestColumn = 70;

/// Excel reads _x0041_ as the letter A.
bool starts_with_escape(std::string_view text) {
  return text.size() >= 7 && text.starts_with("_x") && text[6] == '_' &&
         text.substr(2, 4).find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos;
}

int decimals_for(ColumnKind kind, double largest, bool all_whole) {
  if (kind == ColumnKind::money || kind == ColumnKind::yearly_money) return 0;
  if (kind == ColumnKind::number && all_whole) return 0;
  if (largest >= 10'000) return 1;
  return largest >= 100 ? 2 : 3;
}

}  // namespace

std::string in_words(std::string_view name) {
  constexpr auto kSpellings = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"wla", "WLA"}, {"la", "LA"}, {"mos", "MOS"}, {"tmdl", "TMDL"}, {"ph", "pH"}, {"pH", "pH"}});
  std::string words;
  for (const std::string_view word : split_at(name, "_ ")) {
    const auto known = std::ranges::find_if(kSpellings, [&](const auto& pair) { return pair.first == word; });
    std::string spelt(known == kSpellings.end() ? word : known->second);
    if (words.empty() && known == kSpellings.end())
      spelt[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(spelt[0])));
    words += words.empty() ? spelt : " " + spelt;
  }
  return words;
}

std::string claim_sheet_name(std::string_view wanted, std::set<std::string>& taken) {
  std::string base = in_words(wanted);
  std::erase_if(base,
                [](char letter) { return std::string_view("[]:*?/\\'").find(letter) != std::string::npos; });
  if (base.empty() || equal_ignoring_case(base, "history")) base += "Table";  // Excel keeps that name.
  for (std::size_t copy = 1;; ++copy) {
    const std::string suffix = copy == 1 ? "" : fmt::format(" ({})", copy);
    std::string name = clipped(base, kLongestSheetName - suffix.size()) + suffix;
    if (taken.insert(lower_case(name)).second) return name;
  }
}

std::string text_for_cell(std::string_view text) {
  std::string escaped;
  for (; !text.empty(); text.remove_prefix(1)) {
    escaped += text.front();
    if (starts_with_escape(text)) escaped += "x005F_";
  }
  for (const std::string_view not_xml : {"\uFFFE", "\uFFFF"}) {
    for (std::size_t at = 0; (at = escaped.find(not_xml, at)) != std::string::npos;)
      escaped.replace(at, not_xml.size(), "???");
  }
  return clipped(escaped, kLongestCellText);
}

ColumnStyle column_style(const ResultTable& table, std::size_t column, UnitSystem units) {
  const ColumnKind kind = table.columns[column].kind;
  const ResultColumn named{in_words(table.columns[column].name), kind};
  // Excel holds 85% as 0.85.
  if (kind == ColumnKind::share) return {.heading = named.name, .format = "0.0%", .width = 14};
  ColumnStyle style{.heading = named.heading(units), .unit = shown_unit(kind, units).unit, .format = "@"};

  std::size_t letters = 8;
  for (const std::string_view word : split_at(style.heading, " "))
    letters = std::max(letters, word.size() + 1);
  double largest = 0;
  bool all_whole = true;
  for (const Row& row : table.rows) {
    if (const auto* words = std::get_if<std::string>(&row[column]))
      letters = std::max(letters, words->size());
    const auto* number = std::get_if<double>(&row[column]);
    if (number == nullptr || !std::isfinite(*number)) continue;
    largest = std::max(largest, std::abs(style.unit.from_base(*number)));
    all_whole = all_whole && *number == std::round(*number);
  }
  if (kind == ColumnKind::date) {
    style.format = "yyyy-mm-dd";
    letters = std::max(letters, style.format.size());
  } else if (kind > ColumnKind::count_concentration) {
    style.format = "0.000E+00";
    letters = std::max(letters, style.format.size() + 1);
  } else if (kind != ColumnKind::text) {
    const int decimals = decimals_for(kind, largest, all_whole);
    style.format = decimals == 0 ? "#,##0" : "#,##0." + std::string(static_cast<std::size_t>(decimals), '0');
    style.least_plain = decimals == 0 ? 0 : std::pow(10.0, -decimals);
    const std::size_t digits = fmt::formatted_size("{:.{}f}", -largest, decimals);
    letters = std::max({letters, digits + digits / 3, std::string_view("-1.00E-10").size()});
  }
  style.width = static_cast<double>(std::min(letters, kWidestColumn) + 2);
  return style;
}

}  // namespace loadline
