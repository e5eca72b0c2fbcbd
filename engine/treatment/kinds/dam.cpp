// A low head dam aerates the water, and its pool gives ferrous iron time to oxidize. It removes no acid.
#include <algorithm>
#include <cmath>

#include "engine/treatment/kinds/kind.hpp"
#include "engine/treatment/kinds/sizing.hpp"
#include "engine/treatment/metals.hpp"

namespace loadline {
namespace {

Bill dam_bill(const Setting& setting, const Structure& structure) {
  const DamRules& rules = setting.catalog.dam;
  const double width_m = structure.width_m.value_or(rules.width_m);
  const double block_m3 = width_m * structure.size * structure.size;
  const double stone_kg = structure.stone_kg.value_or(rules.stone_ratio * block_m3 * rules.stone_kg_m3);
  return {.quantities = {.length_m = rules.length_ratio * structure.size,
                         .width_m = width_m,
                         .depth_m = structure.size,
                         .excavation_m3 = rules.excavation_ratio * block_m3,
                         .limestone_kg = stone_kg},
          .stone_m3 = stone_kg / rules.stone_kg_m3};
}

// The pool is a wedge that reaches height / slope upstream.
void aerate(const Setting& setting, const Structure& structure, Water& water) {
  const DamRules& rules = setting.catalog.dam;
  const double height_m = structure.size;
  const double slope = setting.site.channel_slope > 0 ? setting.site.channel_slope : rules.pool_slope;
  oxidize(setting, structure.width_m.value_or(rules.width_m) * height_m * height_m / (2 * slope), water);
  precipitate(setting, water);
  const double restored = -std::expm1(-rules.aeration_per_m * height_m);
  for (double& oxygen : water.mg_l[Pollutant::oxygen])
    oxygen += restored * std::max(0.0, rules.saturation_mg_l - oxygen);
}

std::string why_no_dam(const Setting& setting, StructureKind kind, const Water& influent) {
  const double ferrous_mg_l = flow_weighted_mg_l(influent, Pollutant::fe2);
  if (ferrous_mg_l < negligible_mg_l(Pollutant::fe2)) return "no ferrous iron to oxidize";
  Water effluent = influent;
  aerate(setting, {.kind = kind, .size = setting.catalog.dam.most_height_m}, effluent);
  const double oxidized_mg_l = ferrous_mg_l - flow_weighted_mg_l(effluent, Pollutant::fe2);
  return oxidized_mg_l < negligible_mg_l(Pollutant::fe2) ? "the water is too acid for its iron to oxidize"
                                                         : "";
}

SizeRange dam_sizes(const Setting& setting, StructureKind /*kind*/, const Water& /*influent*/) {
  const DamRules& rules = setting.catalog.dam;
  return sizes_within(rules.height_m, rules.most_height_m, rules.most_height_m);
}

}  // namespace

const StructureFamily kDamFamily{aerate, dam_bill, why_no_dam, dam_sizes};

}  // namespace loadline
