#include "engine/land/landscape.hpp"

#include <algorithm>
#include <map>

#include "engine/hydrology/hydraulics.hpp"
#include "engine/land/bank_erosion.hpp"
#include "engine/land/sewage.hpp"

namespace loadline {
namespace {

SourceWater water_of(const SharedSeries& m3_s, double area_m2) {
  return m3_s ? SourceWater(SharedFlow{m3_s, area_m2}) : NoWater{};
}

SourceLoad load_from(const SharedSeries& kg_yr, double scale) {
  return kg_yr && scale > 0 ? SourceLoad(SharedLoad{kg_yr, scale}) : NoLoad{};
}

// All share one series, which is how an allocation knows that they ride on the sediment.
void add_sediment(Source& source, const SharedSeries& kg_yr, double scale, double sand, double silt,
                  const PerPollutant<double>& potency) {
  for (std::size_t index = 0; index < kPollutantCount; ++index) {
    if (potency.values[index] > 0)
      source.loads.values[index] = load_from(kg_yr, scale * potency.values[index]);
  }
  source.loads[Pollutant::tss] = load_from(kg_yr, scale);
  source.loads[Pollutant::sand] = load_from(kg_yr, scale * sand);
  source.loads[Pollutant::silt] = load_from(kg_yr, scale * silt);
}

class LandBuilder {
 public:
  /// `study` has only its landscape and uses.
  LandBuilder(Scenario& scenario, LandStudy study)
      : scenario_(scenario), given_(*study.landscape), study_(std::move(study)) {}

  LandStudy build() {
    simulate_units();
    lend_mean_runoff();
    for (std::size_t index = 0; index < given_.pieces.size(); ++index) add_piece(index);
    for (std::size_t index = 0; index < given_.discharges.size(); ++index) add_discharge(index);
    for (std::size_t reach = 0; reach < scenario_.reaches.size(); ++reach) add_construction(reach);
    add_banks();
    return std::move(study_);
  }

 private:
  using UnitKey = std::pair<std::size_t, std::size_t>;  // A land use and a station.

  UnitKey key_of(std::size_t use, std::size_t reach) const {
    return {use, given_.subwatersheds[reach].station};
  }
  const LandYield& yield_of(std::size_t use, std::size_t reach) const {
    return study_.units[unit_of_.at(key_of(use, reach))].yield;
  }

  void simulate_units() {
    study_.land_m2.resize(scenario_.reaches.size());
    std::map<UnitKey, double> areas_m2;
    for (const LandPiece& piece : given_.pieces) {
      areas_m2[key_of(piece.use, piece.reach)] += piece.area_m2;
      study_.land_m2[piece.reach] += piece.area_m2;
      if (given_.subwatersheds[piece.reach].construction_share > 0)
        areas_m2.try_emplace(key_of(given_.construction.use, piece.reach));
    }
    std::vector<LandUnit> units;
    for (const auto& [key, area_m2] : areas_m2) {
      unit_of_[key] = units.size();
      units.push_back({&study_.uses[key.first], &given_.stations[key.second]});
      study_.units.push_back({key.first, key.second, area_m2});
    }
    std::vector<LandYield> yields = simulate_land(units, scenario_.period);
    for (std::size_t index = 0; index < yields.size(); ++index)
      study_.units[index].yield = std::move(yields[index]);
  }

  // For sources with an area or `pattern: flow`, and for reserves.
  void lend_mean_runoff() {
    DailySeries& runoff_m_s = scenario_.gauges.front().runoff_m_s;
    if (!runoff_m_s.empty()) return;
    study_.lends_runoff = true;
    runoff_m_s.resize(scenario_.period.days());
    double total_m2 = 0;
    for (const SimulatedLand& unit : study_.units) total_m2 += unit.area_m2;
    for (const SimulatedLand& unit : study_.units) {
      for (std::size_t day = 0; unit.yield.total_m3_s && day < runoff_m_s.size(); ++day)
        runoff_m_s[day] += (*unit.yield.total_m3_s)[day] * unit.area_m2 / total_m2;
    }
  }

  static Source source_for(std::string id, std::size_t reach, const Owner& owner,
                           SourceWater water = NoWater{}, const StatedQuality& mg_l = {}) {
    Source source{.id = std::move(id),
                  .reach = reach,
                  .category = owner.category,
                  .water = std::move(water),
                  .permit = owner.permit};
    if (std::holds_alternative<NoWater>(source.water)) return source;
    for (const auto& [pollutant, value] : mg_l) source.loads[pollutant] = Concentration{value};
    return source;
  }

  void add(Source source, LandSource about) {
    about.source = scenario_.sources.size();
    about.id = source.id;
    study_.sources.push_back(std::move(about));
    scenario_.sources.push_back(std::move(source));
  }

  PerPollutant<double> potency_of(std::size_t use, std::size_t reach) const {
    PerPollutant<double> potency = given_.subwatersheds[reach].potency;
    for (const LandQuality& quality : study_.uses[use].qualities)
      potency[quality.pollutant] = quality.potency.value_or(potency[quality.pollutant]);
    return potency;
  }

  // The surface and the ground of a piece. What the sediment carries is alone of its kind at the surface, so
  // that it can fall in step with the sediment; any dissolved part joins the ground's load.
  std::pair<Source, Source> runoff_sources(const LandPiece& piece, const Owner& owner) {
    const LandUse& use = study_.uses[piece.use];
    const LandYield& yield = yield_of(piece.use, piece.reach);
    Source surface =
        source_for(piece.id + ":surface", piece.reach, owner, water_of(yield.surface_m3_s, piece.area_m2));
    Source ground = source_for(piece.id + ":subsurface", piece.reach, owner,
                               water_of(yield.subsurface_m3_s, piece.area_m2));
    if (use.sediment.any() && !yield.sediment_kg_yr) ground.loads[Pollutant::tss] = ConstantLoad{};
    if (yield.sediment_kg_yr) {
      add_sediment(surface, yield.sediment_kg_yr, piece.area_m2, use.sediment.sand, use.sediment.silt,
                   potency_of(piece.use, piece.reach));
    }
    for (std::size_t index = 0; index < use.qualities.size(); ++index) {
      const Pollutant pollutant = use.qualities[index].pollutant;
      const QualityYield& loads = yield.qualities[index];
      const bool surface_is_free = std::holds_alternative<NoLoad>(surface.loads[pollutant]);
      if (surface_is_free) surface.loads[pollutant] = load_from(loads.surface_kg_yr, piece.area_m2);
      ground.loads[pollutant] =
          load_from(surface_is_free ? loads.subsurface_kg_yr : both_paths(loads), piece.area_m2);
      // A pollutant that no storm moves is still carried, so that its endpoints can be judged.
      if (surface_is_free && !loads.surface_kg_yr && !loads.subsurface_kg_yr)
        surface.loads[pollutant] = ConstantLoad{};
    }
    return {std::move(surface), std::move(ground)};
  }

  const SharedSeries& both_paths(const QualityYield& loads) {
    if (!loads.surface_kg_yr) return loads.subsurface_kg_yr;
    if (!loads.subsurface_kg_yr) return loads.surface_kg_yr;
    SharedSeries& sum = both_paths_[&loads];
    if (sum) return sum;
    DailySeries kg_yr = *loads.surface_kg_yr;
    std::ranges::transform(kg_yr, *loads.subsurface_kg_yr, kg_yr.begin(), std::plus{});
    return sum = std::make_shared<const DailySeries>(std::move(kg_yr));
  }

  const SharedSeries& overflow_m3_s(const LandPiece& piece) {
    const UnitKey key = key_of(piece.use, piece.reach);
    const auto [entry, is_new] = overflows_.try_emplace({key, piece.trigger_mm});
    const SharedSeries& surface_m3_s = yield_of(piece.use, piece.reach).surface_m3_s;
    if (is_new && surface_m3_s)
      entry->second =
          shared_unless_zero(overflow_of(*surface_m3_s, given_.stations[key.second], piece.trigger_mm));
    return entry->second;
  }

  void add_piece(std::size_t index) {
    const LandPiece& piece = given_.pieces[index];
    const auto discharge = [&](const SharedSeries& m3_s, LandPart part) {
      add(source_for(piece.id, piece.reach, piece.owner, water_of(m3_s, piece.area_m2), piece.mg_l),
          {.part = part, .use = piece.use, .area_m2 = piece.area_m2, .origin = index});
    };
    if (piece.drainage == Drainage::outlet)
      return discharge(yield_of(piece.use, piece.reach).total_m3_s, LandPart::outlet);
    const bool is_sewered = piece.drainage == Drainage::sewer;
    auto [surface, ground] =
        runoff_sources(piece, is_sewered ? Owner{given_.category_of_use[piece.use]} : piece.owner);
    if (is_sewered) {
      discharge(overflow_m3_s(piece), LandPart::overflow);
    } else {
      add(std::move(surface), {.use = piece.use, .area_m2 = piece.area_m2, .origin = index});
    }
    const auto is_load = [](const SourceLoad& load) { return !std::holds_alternative<NoLoad>(load); };
    if (!study_.uses[piece.use].water.impervious || std::ranges::any_of(ground.loads.values, is_load))
      add(std::move(ground), {.use = piece.use, .origin = index});
  }

  void add_discharge(std::size_t index) {
    const SteadyDischarge& steady = given_.discharges[index];
    add(source_for(steady.id, steady.reach, steady.owner, MonthlyFlow{all_year(steady.flow_m3_s)},
                   steady.mg_l),
        {.part = steady.is_septic ? LandPart::septic : LandPart::outlet, .origin = index});
  }

  void add_construction(std::size_t reach) {
    const double area_m2 = given_.subwatersheds[reach].construction_share * study_.land_m2[reach];
    if (area_m2 <= 0) return;
    const ConstructionRules& rules = given_.construction;
    const SedimentParameters& sediment = study_.uses[rules.use].sediment;
    Source source = source_for("construction:" + scenario_.reaches[reach].id, reach, rules.owner);
    add_sediment(source, yield_of(rules.use, reach).surface_m3_s,
                 area_m2 * rules.tss_mg_l * kSecondsPerDay * kKgYrPerGDay, sediment.sand, sediment.silt,
                 potency_of(rules.use, reach));
    add(std::move(source), {.part = LandPart::construction, .area_m2 = area_m2});
  }

  // Each reach's outflow in m3/day. Eroded soil adds no water, so the flows can be routed first.
  std::pair<Network, std::vector<SegmentFlow>> routed_water() {
    const std::size_t count = scenario_.sources.size();
    add_background_sources(scenario_, {});
    drop_gauged_runoff(scenario_, study_);
    Network network(scenario_);
    std::vector<SegmentFlow> flows = route_water(scenario_, network, Calendar(scenario_.period));
    scenario_.sources.resize(count);
    return {std::move(network), std::move(flows)};
  }

  SharedSeries scoured_m2(std::size_t reach, std::span<const double> outflow_m3_day) const {
    DailySeries flow_m3_s(outflow_m3_day.begin(), outflow_m3_day.end());
    for (double& flow : flow_m3_s) flow /= kSecondsPerDay;
    const BankThreshold& threshold = given_.subwatersheds[reach].threshold;
    double threshold_m3_s = threshold.flow_m3_s.value_or(0);
    if (threshold.share_of_days) {
      threshold_m3_s = flow_exceeded_m3_s(std::span(flow_m3_s).subspan(scenario_.period.warm_up_days),
                                          *threshold.share_of_days);
    } else if (!threshold.flow_m3_s) {
      threshold_m3_s = bank_full_flow_m3_s(scenario_.reaches[reach].channel);
    }
    threshold_m3_s = std::max(threshold_m3_s, scenario_.solver.dry_flow_m3_s);
    return shared_unless_zero(
        scoured_bank_m2(scenario_.reaches[reach], flow_m3_s, threshold_m3_s, given_.banks.exponent));
  }

  void add_banks() {
    const auto erodes = [](const Subwatershed& place) { return place.erodibility_g_m2_day > 0; };
    if (std::ranges::none_of(given_.subwatersheds, erodes)) return;
    std::vector<std::map<std::string, double>> ms4_shares(scenario_.reaches.size());
    for (const LandPiece& piece : given_.pieces) {
      if (piece.in_ms4 && given_.banks.ms4_category)
        ms4_shares[piece.reach][piece.owner.permit] += piece.area_m2 / study_.land_m2[piece.reach];
    }
    const auto [network, flows] = routed_water();
    for (std::size_t reach = 0; reach < scenario_.reaches.size(); ++reach) {
      if (!erodes(given_.subwatersheds[reach])) continue;
      add_banks_of(reach, scoured_m2(reach, flows[network.of_reach[reach].last()].outflow_m3_day),
                   ms4_shares[reach]);
    }
  }

  void add_banks_of(std::size_t reach, const SharedSeries& m2,
                    const std::map<std::string, double>& ms4_shares) {
    const BankRules& rules = given_.banks;
    const Subwatershed& place = given_.subwatersheds[reach];
    const auto add_part = [&](const std::string& suffix, const Owner& owner, double g_m2_day) {
      if (g_m2_day <= 1e-9 * place.erodibility_g_m2_day) return;
      Source source = source_for("banks:" + scenario_.reaches[reach].id + suffix, reach, owner);
      add_sediment(source, m2, g_m2_day * kKgYrPerGDay, rules.sand, rules.silt, place.potency);
      add(std::move(source), {.part = LandPart::banks});
    };
    const double stable_g_m2_day =
        std::min(place.erodibility_g_m2_day, rules.reference_g_m2_day.value_or(place.erodibility_g_m2_day));
    double unshared = 1;
    for (const auto& [permit, share] : ms4_shares) {
      add_part(":ms4:" + permit, {*rules.ms4_category, permit}, share * stable_g_m2_day);
      unshared -= share;
    }
    add_part("", {rules.category}, unshared * stable_g_m2_day);
    add_part(":excess", {rules.excess_category}, place.erodibility_g_m2_day - stable_g_m2_day);
  }

  Scenario& scenario_;
  const Landscape& given_;
  LandStudy study_;
  std::map<UnitKey, std::size_t> unit_of_;
  std::map<const QualityYield*, SharedSeries> both_paths_;
  std::map<std::pair<UnitKey, double>, SharedSeries> overflows_;
};

template <class Shared, class Variant>
void take_series(Variant& own, const Variant& fresh, SharedSeries Shared::*series) {
  auto* old = std::get_if<Shared>(&own);
  const auto* renewed = std::get_if<Shared>(&fresh);
  if (old != nullptr && renewed != nullptr) {
    old->*series = renewed->*series;
  } else if (old != nullptr || renewed != nullptr || own.index() == 0) {
    own = fresh;
  }
}

}  // namespace

LandStudy add_land_sources(Scenario& scenario, Landscape landscape) {
  LandStudy study{.uses = landscape.uses};
  study.landscape = std::make_shared<const Landscape>(std::move(landscape));
  return LandBuilder(scenario, std::move(study)).build();
}

void refresh_land(Scenario& scenario) {
  if (!scenario.land || !scenario.land->is_stale) return;
  const LandStudy& old = *scenario.land;
  Scenario fresh = scenario;
  fresh.sources.resize(old.sources.front().source);
  fresh.controls = {};
  fresh.sites.clear();
  if (old.lends_runoff) fresh.gauges.front().runoff_m_s.clear();
  LandStudy study =
      LandBuilder(fresh, {.landscape = old.landscape, .uses = old.uses, .reference = old.reference}).build();
  for (const LandSource& made : study.sources) {
    Source& source = scenario.sources[made.source];
    take_series(source.water, fresh.sources[made.source].water, &SharedFlow::m3_s);
    for (std::size_t index = 0; index < kPollutantCount; ++index)
      take_series(source.loads.values[index], fresh.sources[made.source].loads.values[index],
                  &SharedLoad::kg_yr);
  }
  if (old.lends_runoff) {
    DailySeries& runoff_m_s = scenario.gauges.front().runoff_m_s = std::move(fresh.gauges.front().runoff_m_s);
    for (double& day : runoff_m_s) day *= scenario.flow_scale;
  }
  scenario.land = std::make_shared<const LandStudy>(std::move(study));
}

void drop_gauged_runoff(Scenario& scenario, const LandStudy& land) {
  std::erase_if(scenario.sources, [&](const Source& source) {
    return land.land_m2[source.reach] > 0 && std::holds_alternative<LandRunoff>(source.water) &&
           source.id.starts_with("background:");
  });
}

}  // namespace loadline
