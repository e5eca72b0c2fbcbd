// A slag leach bed adds a set alkalinity to as much of the flow as its slag can serve.
#include <algorithm>

#include "engine/treatment/kinds/kind.hpp"
#include "engine/treatment/kinds/sizing.hpp"
#include "engine/treatment/metals.hpp"

namespace loadline {
namespace {

Bill slag_bill(const Setting& setting, const Structure& structure) {
  const SlagRules& rules = setting.catalog.slag;
  Bill bill{dug_basin(structure, rules.depth_m, rules.freeboard_m)};
  bill.quantities.slag_kg =
      structure.stone_kg.value_or(structure.size * bill.quantities.depth_m * rules.slag_kg_m3);
  bill.stone_m3 = bill.quantities.slag_kg / rules.slag_kg_m3;
  bill.acid_per_stone = rules.alkalinity_mg_l * kKgYrPerGDay * rules.spent_after_years / rules.kg_per_m3_day;
  return bill;
}

void leach_slag(const Setting& setting, const Structure& structure, Water& water) {
  const SlagRules& rules = setting.catalog.slag;
  const double capacity_m3_day = structure.capacity_m3_s
                                     ? kNoLimit
                                     : slag_bill(setting, structure).quantities.slag_kg / rules.kg_per_m3_day;
  Buffer<double>& acidity = water.mg_l[Pollutant::net_acidity];
  for (std::size_t day = 0; day < acidity.size(); ++day) {
    const double flow = water.flow_m3_day[day];
    acidity[day] -= rules.alkalinity_mg_l * std::min(flow, capacity_m3_day) / wet_flow(flow);
  }
  precipitate(setting, water);
}

std::string why_no_slag(const Setting& setting, StructureKind /*kind*/, const Water& influent) {
  if (land_of(setting.site) <= 0) return "no land";
  const double metals_mg_l =
      flow_weighted_mg_l(influent, Pollutant::fe) + flow_weighted_mg_l(influent, Pollutant::al);
  return over_limit("iron and aluminum", metals_mg_l, setting.catalog.slag.most_metals_mg_l);
}

SizeRange slag_sizes(const Setting& setting, StructureKind /*kind*/, const Water& influent) {
  const SlagRules& rules = setting.catalog.slag;
  const double m2_per_m3_day = rules.kg_per_m3_day / (rules.depth_m * rules.slag_kg_m3);
  return sizes_within(m2_per_m3_day * influent.mean_flow_m3_day, m2_per_m3_day * peak_flow_m3_day(influent),
                      land_of(setting.site));
}

}  // namespace

const StructureFamily kSlagFamily{leach_slag, slag_bill, why_no_slag, slag_sizes};

}  // namespace loadline
