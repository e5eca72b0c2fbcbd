#include "optimizer/design/stream_response.hpp"

#include <algorithm>

#include "engine/numerics/wavefront.hpp"

namespace loadline {
namespace {

// Added to a site's water to measure its effect; small, since the chemistry need not be linear.
constexpr double kProbeMgL = 0.05;
constexpr double kAcidProbeMgL = -1;

}  // namespace

LoadChange load_change(const Setting& setting, const Train& train, const Water& influent) {
  LoadChange change;
  if (train.empty()) return change;
  Water water = influent;
  for (const Structure& structure : train) treat(setting, structure, water);
  for (std::size_t index = 0; index < kPollutantCount; ++index) {
    const auto pollutant = static_cast<Pollutant>(index);
    change[pollutant].resize(influent.mg_l[pollutant].size());
    for (std::size_t day = 0; day < change[pollutant].size(); ++day) {
      change[pollutant][day] = g_day_of(water, pollutant, day) - g_day_of(influent, pollutant, day);
    }
  }
  return change;
}

StreamResponse::StreamResponse(Trials& trials) : trials_(trials), worlds_(trials.worlds.size()) {
  std::map<std::pair<std::size_t, bool>, std::size_t> groups;
  for (std::size_t site = 0; site < trials.scenario().sites.size(); ++site) {
    const std::pair key{trials.worlds.front().model.segment_of_site[site],
                        trials.scenario().sites[site].in_stream()};
    const auto [group, is_new] = groups.try_emplace(key, groups.size());
    if (is_new) groups_.push_back(key);
    group_of_site_.push_back(group->second);
  }
  std::map<std::tuple<std::size_t, bool, Pollutant, const Judge*>, std::size_t> known;
  series_of_requirement_.resize(trials.requirements.size());
  for (std::size_t index = 0; index < trials.requirements.size(); ++index) {
    const Requirement& need = trials.requirements[index];
    if (!need.judge) continue;
    const Judge* alone = need.judge->is_derived() ? &*need.judge : nullptr;
    const auto [series, is_new] =
        known.try_emplace({need.point.segment, need.point.at_head, need.pollutant, alone}, known.size());
    if (is_new) series_.push_back({need.point, need.pollutant, &*need.judge});
    series_of_requirement_[index] = series->second;
  }
}

// The world's latest run is of `controls`, and so is `base`.
void StreamResponse::measure_factors(std::size_t index, const Controls& controls, bool of_acid) {
  FlowWorld& world = trials_.worlds[index];
  World& mine = worlds_[index];
  PollutantSet pollutants;
  for (const Pollutant pollutant : world.model.carried) {
    const bool follows_the_rest = is_major_ion(pollutant) || pollutant == Pollutant::mn_oxide;
    if ((pollutant == Pollutant::net_acidity) == of_acid && !follows_the_rest) pollutants.add(pollutant);
  }
  const auto is_probed = [&](const Series& series) {
    return (of_acid && counts_ph_effects) || pollutants.has(series.pollutant);
  };
  PollutantSet needed;
  for (const Series& series : series_) {
    if (!is_probed(series)) continue;
    for (const Pollutant pollutant : world.model.needed_for(series.pollutant, controls))
      needed.add(pollutant);
  }
  std::vector<std::vector<float>>& table = of_acid ? mine.per_acid_g_day : mine.per_g_day;
  table.resize(groups_.size() * series_.size());
  for (std::size_t group = 0; group < groups_.size() && needed.size() > 0; ++group) {
    DailySeries g_day(world.model.calendar.days());
    for (std::size_t site = 0; site < group_of_site_.size(); ++site) {
      for (std::size_t day = 0; group_of_site_[site] == group && day < g_day.size(); ++day) {
        g_day[day] += (of_acid ? kAcidProbeMgL : kProbeMgL) * mine.water[site].flow_m3_day[day];
      }
    }
    const AddedLoad probe{groups_[group].first, pollutants, g_day, groups_[group].second};
    world.run({.controls = controls, .pollutants = needed, .added = &probe});
    ++trials_.simulations;
    for_each_index(series_.size(), [&](std::size_t series) {
      if (!is_probed(series_[series])) return;
      DailySeries room;
      const DailySeries& probed = world.series(*series_[series].judge, series_[series].point, room);
      std::vector<float>& factor = table[group * series_.size() + series];
      factor.assign(probed == mine.base[series] ? 0 : probed.size(), 0);
      for (std::size_t day = 0; day < factor.size(); ++day) {
        if (g_day[day] != 0)
          factor[day] = static_cast<float>((probed[day] - mine.base[series][day]) / g_day[day]);
      }
    });
  }
}

std::vector<double> StreamResponse::anchor(const Plan& plan, bool measure) {
  anchor_excesses_ = trials_.excesses(plan);
  for (std::size_t index = 0; index < worlds_.size(); ++index) {
    const FlowWorld& world = trials_.worlds[index];
    World& mine = worlds_[index];
    const bool first = mine.water.empty();
    mine.water.resize(plan.size());
    for_each_index(plan.size(), [&](std::size_t site) {
      if (first || (measure && world.scenario.sites[site].in_stream()))
        mine.water[site] = water_for_new_structures(world, site);
    });
    mine.base.clear();
    DailySeries room;
    for (const Series& series : series_) mine.base.push_back(world.series(*series.judge, series.point, room));
    if (!measure) continue;

    const Controls controls = world.controls_with(plan);
    // Unless the reactions are coupled, acid's effect on itself never changes.
    const bool coupled = std::ranges::count(world.model.takes_sub_steps, true) > 0;
    if (first || coupled || counts_ph_effects) measure_factors(index, controls, true);
    measure_factors(index, controls, false);
  }
  anchor_changes_ = changes(plan);
  for (std::size_t world = 0; world < worlds_.size(); ++world) {
    for_each_index(series_.size(), [&](std::size_t series) {
      add_effects(world, series, anchor_changes_, -1, worlds_[world].base[series]);
    });
  }
  return anchor_excesses_;
}

LoadChange StreamResponse::change(std::size_t world, std::size_t site, const Train& train) const {
  return load_change(setting_of(trials_.worlds[world].scenario, site), train, water(world, site));
}

StreamResponse::Changes StreamResponse::changes(const Plan& plan) const {
  Changes all(worlds_.size(), std::vector<LoadChange>(plan.size()));
  for_each_index(plan.size(), [&](std::size_t site) {
    for (std::size_t world = 0; world < all.size(); ++world)
      all[world][site] = change(world, site, plan[site]);
  });
  return all;
}

void StreamResponse::add_effects(std::size_t world, std::size_t series, const Changes& changes, double sign,
                                 DailySeries& mg_l) const {
  for (std::size_t site = 0; site < group_of_site_.size(); ++site) {
    for (const auto& [pollutant, factor] : factors(world, site, series)) {
      const std::vector<double>& g_day = changes[world][site][pollutant];
      const std::size_t days = std::min(factor->size(), g_day.size());
      for (std::size_t day = 0; day < days; ++day) mg_l[day] += sign * (*factor)[day] * g_day[day];
    }
  }
}

DailySeries StreamResponse::predict(std::size_t requirement, const Changes& changes) const {
  const std::size_t world = trials_.requirements[requirement].world;
  DailySeries mg_l = worlds_[world].base[series_of_requirement_[requirement]];
  add_effects(world, series_of_requirement_[requirement], changes, 1, mg_l);
  return mg_l;
}

Row StreamResponse::row(
    std::size_t requirement, std::size_t day,
    const std::function<const std::vector<std::size_t>&(std::size_t)>& sample_days) const {
  const Requirement& need = trials_.requirements[requirement];
  Row row{.requirement = requirement, .day = day};
  if (need.judge) {
    const std::size_t series = series_of_requirement_[requirement];
    const DayFormula formula = need.judge->formula(need.point, day);
    row.base = formula.excess(worlds_[need.world].base[series]);
    for (std::size_t site = 0; site < group_of_site_.size(); ++site) {
      for (const auto& [pollutant, factor] : factors(need.world, site, series)) {
        if (factor->empty()) continue;
        for (const std::size_t on : formula.days)
          row.terms.push_back({site, on, pollutant, formula.weight * (*factor)[on]});
      }
    }
    return row;
  }
  row.base = anchor_excesses_[requirement];
  for (std::size_t site = 0; site < group_of_site_.size(); ++site) {
    if (trials_.scenario().sites[site].reach != need.reach) continue;
    const std::vector<double>& anchored = anchor_changes_[0][site][need.pollutant];
    const double weight =
        kKgYrPerGDay / need.load_scale_kg_yr() / static_cast<double>(sample_days(site).size());
    for (const std::size_t on : sample_days(site)) {
      row.terms.push_back({site, on, need.pollutant, weight});
      if (!anchored.empty()) row.base -= weight * anchored[on];
    }
  }
  return row;
}

}  // namespace loadline
