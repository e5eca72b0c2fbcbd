// Dosers and limestone sand subtract their alkalinity from the net acidity.
#include <algorithm>

#include "engine/treatment/kinds/kind.hpp"
#include "engine/treatment/kinds/sizing.hpp"
#include "engine/treatment/metals.hpp"

namespace loadline {
namespace {

const DoserRules& doser_rules(const Catalog& catalog, StructureKind kind) {
  if (kind == StructureKind::limestone_sand) return catalog.sand;
  return kind == StructureKind::lime_doser ? catalog.lime : catalog.kiln_dust;
}

double dosed_limit_mg_l(const Setting& setting, StructureKind kind) {
  const double alkalinity_mg_l = doser_rules(setting.catalog, kind).alkalinity_mg_l;
  return kind == StructureKind::limestone_sand ? limestone_limit_mg_l(setting.ph_curve, alkalinity_mg_l)
                                               : -alkalinity_mg_l;
}

// Sand is carried off and dissolved as the flow rises, so it always follows the flow.
void dose(const Setting& setting, const Structure& structure, Water& water) {
  const bool is_fixed = structure.feed == Feed::fixed && traits_of(structure.kind).has_feed;
  const double g_day = structure.size / kKgYrPerGDay;
  const double steady_mg_l = water.mean_flow_m3_day > 0 ? g_day / wet_flow(water.mean_flow_m3_day) : 0;
  const double limit_mg_l = dosed_limit_mg_l(setting, structure.kind);
  Buffer<double>& acidity = water.mg_l[Pollutant::net_acidity];
  for (std::size_t day = 0; day < acidity.size(); ++day) {
    const double flow = water.flow_m3_day[day];
    const double dose_mg_l = is_fixed ? g_day / wet_flow(flow) : steady_mg_l;
    acidity[day] -= flow > 0 ? std::min(dose_mg_l, std::max(0.0, acidity[day] - limit_mg_l)) : 0;
  }
  precipitate(setting, water);
}

Bill doser_bill(const Setting& setting, const Structure& structure) {
  const DoserRules& rules = doser_rules(setting.catalog, structure.kind);
  return {.quantities = {.land_m2 = rules.land_m2,
                         .reagent_kg_yr = structure.size * rules.factor / (rules.purity * rules.efficiency)},
          .reagent_usd_kg = rules.reagent_usd_kg};
}

std::string why_no_doser(const Setting& setting, StructureKind kind, const Water& influent) {
  if (land_of(setting.site) < doser_rules(setting.catalog, kind).land_m2) return "too little land";
  const bool dissolves = acidity_range(influent).most_mg_l > dosed_limit_mg_l(setting, kind);
  return dissolves ? "" : "the water is too alkaline to dissolve it";
}

// A source may be overdosed, clean or not, so that it neutralizes the stream below.
SizeRange doser_sizes(const Setting& setting, StructureKind kind, const Water& influent) {
  constexpr double kUsualExcessMgL = 20;
  constexpr double kOverdose = 10;
  const double ample_excess_mg_l = setting.site.in_stream() ? 500 : 2000;
  const double worst_mg_l = acidity_range(influent).most_mg_l;
  const double kg_yr_per_mg_l = influent.mean_flow_m3_day * kKgYrPerGDay;
  return sizes_within(kg_yr_per_mg_l * (mean_acid_mg_l(influent) + kUsualExcessMgL),
                      kg_yr_per_mg_l * (kOverdose * std::max(0.0, worst_mg_l) + ample_excess_mg_l),
                      wet_flow(kg_yr_per_mg_l) * (worst_mg_l - dosed_limit_mg_l(setting, kind)));
}

}  // namespace

const StructureFamily kDoserFamily{dose, doser_bill, why_no_doser, doser_sizes};

}  // namespace loadline
