#include "service/report/design_json.hpp"

#include <nlohmann/json.hpp>

#include "service/report/design_tables.hpp"
#include "service/report/table_json.hpp"

namespace loadline {
namespace {

using nlohmann::ordered_json;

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
