#include "service/report/geojson.hpp"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "service/report/summary.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

using Properties = nlohmann::ordered_json;

Properties line_string(const std::vector<LonLat>& points) {
  if (points.empty()) return nullptr;
  Properties coordinates = Properties::array();
  for (const LonLat& point : points) coordinates.push_back({point.longitude, point.latitude});
  return {{"type", "LineString"}, {"coordinates", coordinates}};
}

/// Where several endpoints bound one pollutant, the one that is furthest out speaks for them.
void add_standings(const Scenario& scenario, const Simulation& simulation, const std::string& prefix,
                   std::vector<Properties>& reaches) {
  std::map<std::pair<std::size_t, std::string>, double> worst_excess;
  for (const Verdict& verdict : simulation.verdicts) {
    Properties& reach = reaches[verdict.reach];
    reach[prefix + "met"] = verdict.met && reach.value(prefix + "met", true);
    if (!verdict.value) continue;
    std::string key = prefix;
    key.append(scenario.endpoints[verdict.endpoint].name()).append("_").append(name_of(verdict.bound));
    const double excess = excess_of(scenario, verdict);
    const auto [worst, is_first] = worst_excess.try_emplace({verdict.reach, key}, excess);
    if (!is_first && excess <= worst->second) continue;
    worst->second = excess;
    reach[key] = *verdict.value;
    reach[key + "_target"] = verdict.target;
  }
}

void add_allocated_loads(const Scenario& scenario, const Allocation& allocation,
                         std::vector<Properties>& reaches) {
  for (const TmdlRow& row : allocation.tmdl) {
    const std::string pollutant(scenario.name_of(row.pollutant));
    const auto add = [&](std::string key, double kg_yr) {
      const bool counted = is_counted(row.pollutant);
      reaches[row.reach][key.append(counted ? "_counts_yr" : "_kg_yr")] =
          counted ? kg_yr * kCountsPerKg : kg_yr;
    };
    add(pollutant + "_wla", row.wla_kg_yr);
    add(pollutant + "_la", row.la_kg_yr);
    add(pollutant + "_tmdl", row.tmdl_kg_yr);
  }
  for (const ReductionRow& row : allocation.reductions) {
    if (row.share)
      reaches[row.reach][std::string(scenario.name_of(row.pollutant)) + "_reduction"] = *row.share;
  }
}

}  // namespace

bool can_be_mapped(const Study& study) {
  return std::ranges::any_of(study.input.geometry, [](const auto& points) { return !points.empty(); });
}

std::string results_geojson(const Study& study) {
  const Scenario& scenario = study.scenario();
  std::vector<Properties> reaches;
  reaches.reserve(scenario.reaches.size());
  for (const Reach& reach : scenario.reaches) {
    reaches.push_back(
        {{"reach", reach.id},
         {"name", reach.name},
         {"downstream", reach.downstream ? Properties(scenario.reaches[*reach.downstream].id) : Properties()},
         {"length_m", reach.length_m},
         {"mean_flow_m3_s", study.result().reaches[reaches.size()].mean_flow_m3_s}});
  }
  add_standings(scenario, study.result(), "", reaches);
  if (study.changes_scenario()) add_standings(scenario, study.baseline(), "baseline_", reaches);
  if (study.allocation()) add_allocated_loads(scenario, *study.allocation(), reaches);

  std::string text = R"({"type":"FeatureCollection","features":[)";
  for (std::size_t reach = 0; reach < reaches.size(); ++reach) {
    const Properties feature{{"type", "Feature"},
                             {"properties", std::move(reaches[reach])},
                             {"geometry", line_string(study.input.geometry.at(reach))}};
    text += reach == 0 ? "\n" : ",\n";
    text += feature.dump(-1, ' ', false, Properties::error_handler_t::replace);
  }
  return text + "\n]}\n";
}

}  // namespace loadline
