#include "engine/treatment/site_water.hpp"

#include <algorithm>
#include <numeric>

#include "engine/numerics/vector_math.hpp"
#include "engine/simulation/model.hpp"

namespace loadline {
namespace {

void add_days(const DailySum& sum, std::span<double> total) {
  Buffer<double> days(total.size());
  sum.fill({0, days.size()}, days);
  std::ranges::transform(total, days, total.begin(), std::plus{});
}

Effluents::Loads collected_loads(const Model& model, const Site& site, const Controls& controls) {
  Effluents::Loads g_day;
  for (const Pollutant pollutant : model.carried) {
    g_day[pollutant].resize(model.calendar.days());
    for (const std::size_t source : site.sources) {
      add_days(model.source_load(source, pollutant, controls.remaining_of(source, pollutant)),
               g_day[pollutant]);
    }
  }
  return g_day;
}

Water water_carrying(const Model& model, std::size_t index, const Effluents::Loads& g_day) {
  const Site& site = model.scenario.sites[index];
  Water water;
  if (site.in_stream()) {
    water.flow_m3_day = model.flows[model.segment_of_site[index]].inflow_m3_day;
  } else {
    DailySum flow(model.scenario, model.calendar);
    for (const std::size_t source : site.sources) flow.add_water(model.source(source));
    water.flow_m3_day.assign(model.calendar.days(), site.carrier_flow_m3_s * kSecondsPerDay);
    add_days(flow, water.flow_m3_day);
  }
  water.mean_flow_m3_day = model.calendar.judged_mean(water.flow_m3_day) / model.scenario.flow_scale;
  for (const Pollutant pollutant : model.carried) {
    water.mg_l[pollutant].resize(water.size());
    std::ranges::transform(g_day[pollutant], water.flow_m3_day, water.mg_l[pollutant].begin(),
                           [](double load, double flow) { return flow > 0 ? load / flow : 0; });
  }
  return water;
}

}  // namespace

Setting setting_of(const Scenario& scenario, std::size_t site) {
  return {*scenario.catalog, scenario.sites[site], scenario.reaches[scenario.sites[site].reach].ph_curve,
          scenario};
}

Water site_influent(const Model& model, std::size_t site, const Controls& controls) {
  return water_carrying(model, site, collected_loads(model, model.scenario.sites[site], controls));
}

Water days_of(const Water& water, std::span<const std::size_t> days) {
  const auto pick_days = [&](const Buffer<double>& all, Buffer<double>& some) {
    some.resize(all.empty() ? 0 : days.size());
    for (std::size_t i = 0; i < some.size(); ++i) some[i] = all[days[i]];
  };
  Water picked{.mean_flow_m3_day = water.mean_flow_m3_day};
  pick_days(water.flow_m3_day, picked.flow_m3_day);
  for (std::size_t pollutant = 0; pollutant < kPollutantCount; ++pollutant) {
    pick_days(water.mg_l.values[pollutant], picked.mg_l.values[pollutant]);
    pick_days(water.solid_mg_l.values[pollutant], picked.solid_mg_l.values[pollutant]);
  }
  return picked;
}

Water days_of(const Water& water, Range days) {
  std::vector<std::size_t> listed(days.size());
  std::iota(listed.begin(), listed.end(), days.first);
  return days_of(water, listed);
}

double mean_kg_yr(const Water& water, Pollutant pollutant) {
  return kKgYrPerGDay * vector_math::dot(water.flow_m3_day, water.mg_l[pollutant]) /
         static_cast<double>(water.size());
}

std::vector<Estimate> treat_and_estimate(const Setting& setting, const Train& train, Water& water) {
  const auto acid_kg_yr = [&] { return mean_kg_yr(water, Pollutant::net_acidity); };
  std::vector<Estimate> estimates;
  for (const Structure& structure : train) {
    const double before_kg_yr = acid_kg_yr();
    treat(setting, structure, water);
    estimates.push_back(estimate(setting, structure, {water.mean_flow_m3_day, before_kg_yr - acid_kg_yr()}));
  }
  return estimates;
}

double reach_load_kg_yr(const Model& model, std::size_t reach, Pollutant pollutant,
                        const Controls& controls) {
  const Range segments = model.network.of_reach[reach];
  double g_day = 0;
  for (std::size_t segment = segments.first; segment < segments.end; ++segment) {
    g_day += model.segment_load(segment, pollutant, controls).judged_mean();
  }
  return kKgYrPerGDay * g_day;
}

std::shared_ptr<const Effluents::Loads> Effluents::of(const Model& model, std::size_t index,
                                                      const Controls& controls) const {
  const Site& site = model.scenario.sites[index];
  std::vector<PerPollutant<double>> remaining;
  remaining.reserve(site.sources.size());
  for (const std::size_t source : site.sources) {
    remaining.push_back(controls.remaining.empty() ? PerPollutant<double>::all(1)
                                                   : controls.remaining[source]);
  }
  Kept& kept = kept_[index];
  const std::lock_guard lock(kept.mutex);
  if (kept.loads && kept.train == controls.train_of(index) && kept.remaining == remaining) return kept.loads;

  Loads g_day = collected_loads(model, site, controls);
  Water water = water_carrying(model, index, g_day);
  for (const Structure& structure : controls.train_of(index))
    treat(setting_of(model.scenario, index), structure, water);
  for (const Pollutant pollutant : model.carried) {
    // A load that comes without water passes untreated.
    for (std::size_t day = 0; day < water.size(); ++day) {
      if (water.flow_m3_day[day] > 0)
        g_day[pollutant][day] = water.flow_m3_day[day] * water.mg_l[pollutant][day];
    }
  }
  kept.train = controls.train_of(index);
  kept.remaining = std::move(remaining);
  return kept.loads = std::make_shared<const Loads>(std::move(g_day));
}

}  // namespace loadline
