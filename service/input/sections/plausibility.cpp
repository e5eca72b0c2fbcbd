// Warnings that need the whole watershed.
#include <fmt/core.h>

#include <algorithm>

#include "engine/watershed/reach_graph.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

// About the runoff of a flood in the Appalachians, and 60 times their mean.
constexpr double kMostM3SPerKm2 = 1;
// More than any mine or treatment works discharges.
constexpr double kMostM3S = 100;

double mean_of(std::span<const double> values) {
  double sum = 0;
  for (const double value : values) sum += value;
  return sum / static_cast<double>(values.size());
}

double stated_flow_m3_s(const Source& source) {
  if (const auto* monthly = std::get_if<MonthlyFlow>(&source.water)) return mean_of(monthly->m3_s);
  if (const auto* dated = std::get_if<DatedFlow>(&source.water)) return mean_of(dated->m3_s);
  if (const auto* shared = std::get_if<SharedFlow>(&source.water))
    return shared->scale * mean_of(*shared->m3_s);
  return 0;
}

// All that lies in and above a reach.
struct Catchment {
  double area_m2 = 0;
  double stated_flow_m3_s = 0;
};

std::vector<Catchment> catchments_of(const Scenario& scenario) {
  std::vector<Catchment> catchments(scenario.reaches.size());
  for (const Source& source : scenario.sources) {
    if (const auto* land = std::get_if<LandRunoff>(&source.water))
      catchments[source.reach].area_m2 += land->area_m2;
    catchments[source.reach].stated_flow_m3_s += stated_flow_m3_s(source);
  }
  for (const std::size_t reach : headwaters_first(scenario.reaches)) {
    if (const Reach& here = scenario.reaches[reach]; here.is_supplied()) {
      catchments[reach].area_m2 += here.area_m2;
      catchments[reach].stated_flow_m3_s = mean_of(here.supplied_flow_m3_s);
    }
    const std::optional<std::size_t> below = scenario.reaches[reach].downstream;
    if (!below) continue;
    catchments[*below].area_m2 += catchments[reach].area_m2;
    catchments[*below].stated_flow_m3_s += catchments[reach].stated_flow_m3_s;
  }
  return catchments;
}

}  // namespace

void warn_of_implausible_water(const Draft& draft, Diagnostics& diagnostics) {
  const Scenario& scenario = draft.file.scenario;
  const std::vector<Catchment> catchments = catchments_of(scenario);
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    const Source& source = scenario.sources[index];
    const double km2 = catchments[source.reach].area_m2 / 1e6;
    // A mine can drain land far beyond a small hollow, so the area counts as at least 1 km2.
    const double most_m3_s = km2 > 0 ? std::min(std::max(km2, 1.0) * kMostM3SPerKm2, kMostM3S) : kMostM3S;
    const double flow_m3_s = stated_flow_m3_s(source);
    if (flow_m3_s <= most_m3_s) continue;
    diagnostics.report(
        Severity::warning, draft.sources.place_of(index),
        fmt::format("a flow of {:.3g} m3/s from source {}, into a reach that drains {:.3g} km2", flow_m3_s,
                    in_quotes(source.id), km2),
        fmt::format("at most {:.3g} m3/s as a rule; the unit is probably wrong", most_m3_s));
  }
  for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
    if (catchments[reach].area_m2 > 0 || catchments[reach].stated_flow_m3_s > 0) continue;
    diagnostics.report(Severity::warning, draft.reaches.place_of(reach),
                       fmt::format("no water entering reach {}", in_quotes(scenario.reaches[reach].id)),
                       "an area or a source with a flow; a reach that is always dry is never judged");
  }
}

}  // namespace loadline
