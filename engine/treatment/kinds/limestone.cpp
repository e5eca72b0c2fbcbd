// Beds, drains, vertical flow ponds and channels: A_out = A_lim + (A_in - A_lim) e^(-k t), where t is the
// time that the day's flow spends in the stone's voids.
#include <algorithm>
#include <cmath>

#include "engine/treatment/kinds/kind.hpp"
#include "engine/treatment/kinds/sizing.hpp"
#include "engine/treatment/metals.hpp"

namespace loadline {
namespace {

const LimestoneRules& limestone_rules(const Catalog& catalog, StructureKind kind) {
  if (kind == StructureKind::anoxic_drain) return catalog.drain;
  if (kind == StructureKind::vertical_flow_pond) return catalog.vertical_flow_pond;
  return kind == StructureKind::limestone_channel ? catalog.channel : catalog.bed;
}

Bill channel_bill(const Catalog& catalog, const Structure& structure) {
  const double width_m = structure.width_m.value_or(catalog.channel_shape.width_m);
  const double depth_m = structure.depth_m.value_or(catalog.channel.depth_m);
  const double sides_m = catalog.channel_shape.side_factor * std::max(depth_m, catalog.channel.freeboard_m);
  return {.quantities = {.length_m = structure.size,
                         .width_m = width_m,
                         .depth_m = depth_m,
                         .excavation_m3 = structure.size * width_m * (depth_m + catalog.channel.freeboard_m)},
          .stone_m3 = structure.size * (width_m + sides_m) * depth_m};
}

Bill bed_bill(const LimestoneRules& rules, const Structure& structure) {
  Bill bill{dug_basin(structure, rules.depth_m, rules.compost_m + rules.freeboard_m)};
  bill.quantities.compost_m3 = structure.size * rules.compost_m;
  bill.stone_m3 = structure.size * bill.quantities.depth_m;
  return bill;
}

Bill limestone_bill(const Setting& setting, const Structure& structure) {
  const LimestoneRules& rules = limestone_rules(setting.catalog, structure.kind);
  Bill bill = structure.kind == StructureKind::limestone_channel ? channel_bill(setting.catalog, structure)
                                                                 : bed_bill(rules, structure);
  if (structure.stone_kg) bill.stone_m3 = *structure.stone_kg / rules.stone_kg_m3;
  bill.quantities.limestone_kg = bill.stone_m3 * rules.stone_kg_m3;
  bill.acid_per_stone = rules.purity * rules.efficiency;
  return bill;
}

/// k t is this, times the volume of stone, over the flow.
double clearance_per_day(const LimestoneRules& rules) {
  return rules.rate_per_day * rules.armoured_rate * rules.porosity;
}

void dissolve(const Setting& setting, const LimestoneRules& rules, const Bill& bill, Water& water) {
  thread_local Buffer<double> survival;
  first_order_survival(clearance_per_day(rules) * bill.stone_m3, water, survival);
  const double limit_mg_l = limestone_limit_mg_l(setting.ph_curve, rules.alkalinity_mg_l);
  const bool is_held_to_share = std::isfinite(rules.most_acid_removed);
  const bool is_held_to_area = std::isfinite(rules.acid_g_m2_day);
  const double most_g_day =
      is_held_to_area ? rules.acid_g_m2_day * bill.quantities.length_m * bill.quantities.width_m : 0;
  Buffer<double>& acidity = water.mg_l[Pollutant::net_acidity];
  for (std::size_t day = 0; day < acidity.size(); ++day) {
    double removed = std::max(0.0, acidity[day] - limit_mg_l) * (1 - survival[day]);
    if (is_held_to_share) removed = std::min(removed, rules.most_acid_removed * std::max(0.0, acidity[day]));
    if (is_held_to_area) removed = std::min(removed, most_g_day / wet_flow(water.flow_m3_day[day]));
    acidity[day] -= removed;
  }
}

// It holds a share of the solids that form in it, not of those that arrive: a token bed is no filter.
void treat_with_limestone(const Setting& setting, const Structure& structure, Water& water) {
  const LimestoneRules& rules = limestone_rules(setting.catalog, structure.kind);
  thread_local PerPollutant<Buffer<double>> arriving;
  precipitate(setting, water);
  for (const Pollutant metal : {Pollutant::fe, Pollutant::al}) arriving[metal] = water.solid_mg_l[metal];
  dissolve(setting, rules, limestone_bill(setting, structure), water);
  precipitate(setting, water);
  for (const Pollutant metal : {Pollutant::fe, Pollutant::al}) {
    const Buffer<double>& before = arriving[metal];
    for (std::size_t day = 0; day < before.size(); ++day) {
      const double held = rules.solids_held * std::max(0.0, water.solid_mg_l[metal][day] - before[day]);
      water.solid_mg_l[metal][day] -= held;
      water.mg_l[metal][day] -= held;
    }
  }
  keep_ferrous_within_iron(water);
}

std::string why_no_room(const Setting& setting, StructureKind kind) {
  const Site& site = setting.site;
  if (kind != StructureKind::limestone_channel) return land_of(site) > 0 ? "" : "no land";
  if (site.channel_length_m <= 0) return "no room for a channel";
  const bool is_flat =
      site.channel_slope > 0 && site.channel_slope < setting.catalog.channel_shape.least_slope;
  return is_flat ? "too flat to flush its solids" : "";
}

std::string why_no_limestone(const Setting& setting, StructureKind kind, const Water& influent) {
  const LimestoneRules& rules = limestone_rules(setting.catalog, kind);
  if (std::string why = why_no_room(setting, kind); !why.empty()) return why;
  const double most_acidity_mg_l = acidity_range(influent).most_mg_l;
  if (most_acidity_mg_l <= limestone_limit_mg_l(setting.ph_curve, rules.alkalinity_mg_l)) {
    return "the water is too alkaline to dissolve limestone";
  }
  if (std::isfinite(rules.most_acid_removed) && most_acidity_mg_l <= 0) return "no acid to remove";
  if (std::string why =
          over_limit("aluminum", flow_weighted_mg_l(influent, Pollutant::al), rules.most_al_mg_l);
      !why.empty()) {
    return why;
  }
  const double ferric_mg_l =
      flow_weighted_mg_l(influent, Pollutant::fe) - flow_weighted_mg_l(influent, Pollutant::fe2);
  return over_limit("ferric iron", ferric_mg_l, rules.most_ferric_mg_l);
}

SizeRange limestone_sizes(const Setting& setting, StructureKind kind, const Water& influent) {
  const LimestoneRules& rules = limestone_rules(setting.catalog, kind);
  const Bill unit = limestone_bill(setting, {.kind = kind, .size = 1});
  const double acid_g_day = mean_acid_mg_l(influent) * influent.mean_flow_m3_day;
  const double peak_m3_day = peak_flow_m3_day(influent);

  const double retaining = influent.mean_flow_m3_day * rules.retention_days / rules.porosity / unit.stone_m3;
  const double dissolved_kg = acid_g_day * kKgYrPerGDay * rules.stone_for_years / unit.acid_per_stone;
  double usual = retaining + dissolved_kg / unit.quantities.limestone_kg;
  const double exponent =
      rules.most_acid_removed < 0.99 ? -std::log1p(-rules.most_acid_removed) : kAmpleExponent;
  double ample = exponent * peak_m3_day / (clearance_per_day(rules) * unit.stone_m3);
  if (std::isfinite(rules.acid_g_m2_day)) {
    const double unit_g_day = rules.acid_g_m2_day * unit.quantities.length_m * unit.quantities.width_m;
    usual = acid_g_day > 0 ? acid_g_day / unit_g_day : retaining;
    ample = std::max(ample,
                     peak_m3_day * (acidity_range(influent).most_mg_l + rules.alkalinity_mg_l) / unit_g_day);
  }
  const bool is_channel = kind == StructureKind::limestone_channel;
  return sizes_within(usual, ample, is_channel ? setting.site.channel_length_m : land_of(setting.site));
}

}  // namespace

const StructureFamily kLimestoneFamily{treat_with_limestone, limestone_bill, why_no_limestone,
                                       limestone_sizes};

}  // namespace loadline
