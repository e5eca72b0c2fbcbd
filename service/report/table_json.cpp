#include "service/report/table_json.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "service/input/dates.hpp"

namespace loadline {
namespace {

using nlohmann::ordered_json;

/// The unit of a column's cells, as the end of a key.
std::string_view key_suffix(ColumnKind kind) {
  constexpr auto kSuffixes = std::to_array<std::pair<ColumnKind, std::string_view>>({
      {ColumnKind::length, "_m"},
      {ColumnKind::stream_length, "_m"},
      {ColumnKind::site_area, "_m2"},
      {ColumnKind::bulk_volume, "_m3"},
      {ColumnKind::site_flow, "_m3_s"},
      {ColumnKind::tonnage, "_kg"},
      {ColumnKind::yearly_tonnage, "_kg_yr"},
      {ColumnKind::yearly_load, "_kg_yr"},
      {ColumnKind::daily_load, "_kg_yr"},
      {ColumnKind::day_load, "_kg_day"},
      {ColumnKind::load_per_flow, "_kg_day_per_m3_s"},
      {ColumnKind::flow, "_m3_s"},
      {ColumnKind::concentration, "_mg_l"},
      {ColumnKind::load_effect, "_mg_l_per_kg_yr"},
      {ColumnKind::money, "_usd"},
      {ColumnKind::yearly_money, "_usd_yr"},
      {ColumnKind::money_per_mass, "_usd_kg"},
      {ColumnKind::service_life, "_years"},
  });
  for (const auto& [listed, suffix] : kSuffixes) {
    if (listed == kind) return suffix;
  }
  return {};
}

ordered_json cell_json(const ResultColumn& column, const Cell& cell) {
  if (const auto* words = std::get_if<std::string>(&cell)) {
    return column.name == "met" || column.name == "existing" ? ordered_json(*words == "yes")
                                                             : ordered_json(*words);
  }
  if (const auto* value = std::get_if<double>(&cell)) {
    constexpr auto kCounts = std::to_array<std::string_view>(
        {"step", "structures", "binding", "conflict", "sources", "sources_listed", "days", "days_above",
         "baseline_days_above", "samples_per_month", "samples", "points"});
    const bool is_count = std::ranges::find(kCounts, column.name) != kCounts.end();
    return is_count ? ordered_json(static_cast<std::size_t>(*value)) : ordered_json(*value + 0.0);
  }
  if (const auto* day = std::get_if<Date>(&cell)) return format_date(*day);
  return nullptr;
}

}  // namespace

ordered_json rows_json(const ResultTable& table) {
  ordered_json list = ordered_json::array();
  for (const Row& row : table.rows) {
    ordered_json& entry = list.emplace_back();
    for (std::size_t index = 0; index < row.size(); ++index) {
      const ResultColumn& column = table.columns[index];
      entry[column.name + std::string(key_suffix(column.kind))] = cell_json(column, row[index]);
    }
  }
  return list;
}

}  // namespace loadline
