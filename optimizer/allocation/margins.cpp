#include "optimizer/allocation/margins.hpp"

#include <algorithm>
#include <functional>

#include "engine/simulation/model.hpp"

namespace loadline {
namespace {

// Over the judged days.
struct EnteringWater {
  DailySeries effluent_m3_day;
  DailySeries all_m3_day;
};

void add_days(DailySeries& sum, const DailySeries& more) {
  sum.resize(more.size());
  std::ranges::transform(sum, more, sum.begin(), std::plus{});
}

void add_entering_water(EnteringWater& sum, const EnteringWater& more) {
  add_days(sum.effluent_m3_day, more.effluent_m3_day);
  add_days(sum.all_m3_day, more.all_m3_day);
}

EnteringWater own_water(const Model& model, std::size_t reach) {
  DailySum effluent(model.scenario, model.calendar);
  DailySum all(model.scenario, model.calendar);
  for (const std::size_t index : model.network.sources_in(model.network.of_reach[reach])) {
    const Source& source = model.source(index);
    all.add_water(source);
    if (model.scenario.categories[source.category].kind == CategoryKind::point) effluent.add_water(source);
  }
  const Range judged = model.calendar.judged();
  EnteringWater water{DailySeries(judged.size()), DailySeries(judged.size())};
  effluent.fill(judged, water.effluent_m3_day);
  all.fill(judged, water.all_m3_day);
  return water;
}

}  // namespace

std::vector<double> greatest_effluent_shares(const Scenario& scenario) {
  const Model model(scenario);
  const double dry_m3_day = scenario.solver.dry_flow_m3_s * kSecondsPerDay;
  std::vector<double> shares(scenario.reaches.size());
  std::vector<EnteringWater> from_above(scenario.reaches.size());
  for (const std::size_t reach : model.network.reach_order) {
    EnteringWater water = std::move(from_above[reach]);
    add_entering_water(water, own_water(model, reach));
    for (std::size_t day = 0; day < water.all_m3_day.size(); ++day) {
      if (water.all_m3_day[day] > dry_m3_day)
        shares[reach] = std::max(shares[reach], water.effluent_m3_day[day] / water.all_m3_day[day]);
    }
    if (const auto below = scenario.reaches[reach].downstream) add_entering_water(from_above[*below], water);
  }
  return shares;
}

void waive_margin(std::vector<Endpoint>& endpoints, std::size_t index, const std::vector<bool>& waived) {
  Endpoint bare = endpoints[index];
  std::erase_if(bare.reaches, [&](std::size_t reach) { return !waived[reach]; });
  if (bare.reaches.empty() || bare.margin.amount == 0) return;
  bare.margin = {};
  std::erase_if(endpoints[index].reaches, [&](std::size_t reach) { return waived[reach]; });
  if (endpoints[index].reaches.empty()) {
    endpoints[index] = std::move(bare);
  } else {
    endpoints.push_back(std::move(bare));
  }
}

}  // namespace loadline
