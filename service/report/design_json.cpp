#include "service/report/design_json.hpp"

#include <nlohmann/json.hpp>

#include "service/input/dates.hpp"
#include "service/report/design_tables.hpp"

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
    const bool is_count = column.name == "step" || column.name == "structures";
    return is_count ? ordered_json(static_cast<std::size_t>(*value)) : ordered_json(*value + 0.0);
  }
  if (const auto* day = std::get_if<Date>(&cell)) return format_date(*day);
  return nullptr;
}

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

ordered_json search_json(const Study& study) {
  const Design* design = study.design();
  if (design == nullptr) return nullptr;
  const DesignOptions& options = study.input.design;
  return {{"flow_error", options.flow_error},
          {"passive_only", options.passive_only},
          {"most_dosers", options.most_dosers ? ordered_json(*options.most_dosers) : ordered_json()},
          {"budget_usd", options.budget_usd ? ordered_json(*options.budget_usd) : ordered_json()},
          {"allocation_sha256", options.allocation ? ordered_json(study.allocation_sha256) : ordered_json()},
          {"judged_m", design->judged_m},
          {"baseline_complying_m", design->baseline_complying_m},
          {"complying_m", complying_m(*design)},
          {"simulations", design->simulations}};
}

}  // namespace

nlohmann::ordered_json design_json(const Study& study) {
  const Estimate total = whole_bill(study.controls(), study.result()).sum;
  ordered_json result{{"cost_usd", total.cost_usd},
                      {"capital_usd", total.capital_usd},
                      {"upkeep_usd_yr", total.yearly_usd},
                      {"replacement_usd", total.replacement_usd},
                      {"acid_removed_kg_yr", total.acid_removed_kg_yr},
                      {"search", search_json(study)}};
  for (const char* key : {"structures", "subwatersheds", "construction", "ruled_out", "blocked",
                          "load_targets", "flow_cases"}) {
    result[key] = ordered_json::array();
  }
  for (const ResultTable& table : design_tables(study)) result[table.name] = rows_json(table);
  return result;
}

}  // namespace loadline
