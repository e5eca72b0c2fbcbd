// Ponds and wetlands let ferrous iron oxidize, and settle solids as e^(-v x area / flow). A wetland first
// takes iron and manganese from net-alkaline water, at set rates for each square metre.
#include <algorithm>

#include "engine/treatment/kinds/kind.hpp"
#include "engine/treatment/kinds/sizing.hpp"
#include "engine/treatment/metals.hpp"

namespace loadline {
namespace {

const BasinRules& basin_rules(const Catalog& catalog, StructureKind kind) {
  return kind == StructureKind::aerobic_wetland ? catalog.wetland : catalog.pond;
}

Bill basin_bill(const Setting& setting, const Structure& structure) {
  const BasinRules& rules = basin_rules(setting.catalog, structure.kind);
  Bill bill{dug_basin(structure, rules.depth_m, rules.freeboard_m)};
  bill.quantities.limestone_kg = structure.stone_kg.value_or(0);
  bill.stone_m3 = bill.quantities.limestone_kg / setting.catalog.bed.stone_kg_m3;
  return bill;
}

// The areas add: manganese gets what the iron leaves.
void remove_by_area(const WetlandRules& rates, double area_m2, Water& water) {
  Buffer<double>& fe = water.mg_l[Pollutant::fe];
  Buffer<double>& mn = water.mg_l[Pollutant::mn];
  Buffer<double>& ferrous = water.mg_l[Pollutant::fe2];
  for (std::size_t day = 0; day < water.size(); ++day) {
    const double flow = water.flow_m3_day[day];
    const double working =
        std::clamp(-water.mg_l[Pollutant::net_acidity][day] / rates.full_rate_alkalinity_mg_l, 0.0, 1.0);
    const double m2_per_m3_day = flow > 0 ? working * area_m2 / wet_flow(flow) : 0;
    const double fe_left = std::max(0.0, fe[day] - rates.fe_g_m2_day * m2_per_m3_day);
    const double spare = std::max(0.0, m2_per_m3_day - fe[day] / rates.fe_g_m2_day);
    mn[day] = std::max(0.0, mn[day] - rates.mn_g_m2_day * spare);
    if (!ferrous.empty() && fe[day] > 0) ferrous[day] *= fe_left / fe[day];
    fe[day] = fe_left;
  }
}

void settle(const Setting& setting, const Structure& structure, Water& water) {
  const BasinRules& rules = basin_rules(setting.catalog, structure.kind);
  if (structure.kind == StructureKind::aerobic_wetland)
    remove_by_area(setting.catalog.wetland_rates, structure.size, water);
  oxidize(setting, structure.size * structure.depth_m.value_or(rules.depth_m), water);
  precipitate(setting, water);
  equilibrate_aluminum(setting, water);
  thread_local Buffer<double> survival;
  first_order_survival(rules.settling_m_day * structure.size, water, survival);
  for (const Pollutant metal : {Pollutant::fe, Pollutant::al}) {
    for (std::size_t day = 0; day < survival.size(); ++day) {
      const double settled = water.solid_mg_l[metal][day] * (1 - survival[day]);
      water.solid_mg_l[metal][day] -= settled;
      water.mg_l[metal][day] -= settled;
    }
  }
  keep_ferrous_within_iron(water);
}

SizeRange basin_sizes(const Setting& setting, StructureKind kind, const Water& influent) {
  const Catalog& catalog = setting.catalog;
  const BasinRules& rules = basin_rules(catalog, kind);
  // Areas are for each m3/day. Ferrous iron needs time as well as area.
  double usual = catalog.pond_retention_days / rules.depth_m;
  double ample = std::max(kAmpleExponent / rules.settling_m_day, 2 * usual);
  if (kind == StructureKind::aerobic_wetland) {
    const double by_rates = flow_weighted_mg_l(influent, Pollutant::fe) / catalog.wetland_rates.fe_g_m2_day +
                            flow_weighted_mg_l(influent, Pollutant::mn) / catalog.wetland_rates.mn_g_m2_day;
    if (by_rates > 0) usual = by_rates;
    ample = std::max(ample, 2 * by_rates);
  }
  return sizes_within(usual * influent.mean_flow_m3_day, ample * peak_flow_m3_day(influent),
                      land_of(setting.site));
}

std::string why_no_basin(const Setting& setting, StructureKind kind, const Water& influent) {
  const bool is_wetland = kind == StructureKind::aerobic_wetland;
  if (land_of(setting.site) <= 0) return "no land";
  if (is_wetland && acidity_range(influent).least_mg_l >= 0) return "the water is not net-alkaline";
  Water effluent = influent;
  settle(setting, {.kind = kind, .size = basin_sizes(setting, kind, influent).most}, effluent);
  for (const Pollutant metal : {Pollutant::fe, Pollutant::al, Pollutant::mn}) {
    if (flow_weighted_mg_l(influent, metal) - flow_weighted_mg_l(effluent, metal) >= negligible_mg_l(metal))
      return {};
  }
  return is_wetland ? "no metals to remove" : "no solids to settle";
}

}  // namespace

const StructureFamily kBasinFamily{settle, basin_bill, why_no_basin, basin_sizes};

}  // namespace loadline
