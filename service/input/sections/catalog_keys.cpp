#include "service/input/sections/catalog_keys.hpp"

#include "engine/treatment/catalog.hpp"
#include "engine/treatment/treatment.hpp"

namespace loadline {
namespace {

using customary::kCubicYardM3;
using customary::kFootM;
using customary::kLbFt3KgM3;
using customary::kTonKg;

/// Lists one group's keys.
class KeyList {
 public:
  explicit KeyList(std::string_view name) : group_{{.name = std::string(name)}} {}

  KeyList& add(const char* name, double& number, Measure measure, double scale = 1) {
    const bool is_timed = measure.dimension == Dimension::duration || measure.dimension == Dimension::rate;
    group_.keys.push_back(
        {{.name = name, .measures = {std::move(measure)}, .needs_unit = is_timed}, &number, scale});
    return *this;
  }
  KeyList& limit(const char* name, double& number, Measure measure) {
    add(name, number, std::move(measure));
    group_.keys.back().field.choices = {"none"};
    return *this;
  }
  KeyList& price(const char* name, double& number, double per) {
    return add(name, number, between(0, 1e9), 1 / per);
  }
  KeyList& share(const char* name, double& number, double least_percent = 0) {
    return add(name, number, between(least_percent, 100, "%"));
  }
  KeyList& years(const char* name, double& number, double least) {
    return add(name, number, between(least, 500, "yr"), 1 / kDaysPerYear);
  }
  KeyList& length(const char* name, double& number, double least_m) {
    return add(name, number, between(least_m, 100, "m"));
  }
  KeyList& positive(const char* name, double& number, double scale = 1) {
    return add(name, number, between(1e-6, 1e4), scale);
  }
  KeyList& density(const char* name, double& number) {
    return add(name, number, between(20, 300), kLbFt3KgM3);
  }

  CatalogGroup done() { return std::move(group_); }

 private:
  CatalogGroup group_;
};

Measure any_concentration() {
  return between(0, 1e5, "mg/L");
}

void add_keys(KeyList& keys, LimestoneRules& rules) {
  keys.length("depth", rules.depth_m, 0.01)
      .length("freeboard", rules.freeboard_m, 0)
      .length("compost", rules.compost_m, 0)
      .density("stone_lb_ft3", rules.stone_kg_m3)
      .share("porosity", rules.porosity, 1)
      .share("purity", rules.purity, 1)
      .share("efficiency", rules.efficiency, 1)
      .add("retention", rules.retention_days, above(0, 10'000, "h"))
      .years("stone_for", rules.stone_for_years, 0)
      .add("rate", rules.rate_per_day, between(1e-6, 1000, "1/h"))
      .share("armoured_rate", rules.armoured_rate, 1)
      .add("alkalinity", rules.alkalinity_mg_l, between(0, 1000, "mg/L"))
      .limit("most_acid_removed", rules.most_acid_removed, between(1, 100, "%"))
      .limit("acid_rate", rules.acid_g_m2_day, between(0.01, 1e4, "g/m2/d"))
      .share("solids_held", rules.solids_held)
      .limit("most_al", rules.most_al_mg_l, any_concentration())
      .limit("most_ferric", rules.most_ferric_mg_l, any_concentration());
}

void add_keys(KeyList& keys, ChannelRules& rules) {
  keys.length("width", rules.width_m, 0.01)
      .add("side_factor", rules.side_factor, between(0, 100))
      .add("least_slope", rules.least_slope, between(0, 100, "%"));
}

void add_keys(KeyList& keys, SlagRules& rules) {
  keys.length("depth", rules.depth_m, 0.01)
      .length("freeboard", rules.freeboard_m, 0)
      .density("slag_lb_ft3", rules.slag_kg_m3)
      .positive("tons_per_gpm", rules.kg_per_m3_day, kTonKg / customary::kGpmM3Day)
      .add("alkalinity", rules.alkalinity_mg_l, between(1, 5000, "mg/L"))
      .years("spent_after", rules.spent_after_years, 0.1)
      .limit("most_metals", rules.most_metals_mg_l, any_concentration());
}

void add_keys(KeyList& keys, DoserRules& rules) {
  keys.price("reagent_usd_ton", rules.reagent_usd_kg, kTonKg)
      .positive("factor", rules.factor)
      .share("purity", rules.purity, 1)
      .share("efficiency", rules.efficiency, 1)
      .add("land", rules.land_m2, between(0, 1e6, "m2"))
      .limit("alkalinity", rules.alkalinity_mg_l, any_concentration());
}

void add_keys(KeyList& keys, DamRules& rules) {
  keys.length("width", rules.width_m, 0.01)
      .length("height", rules.height_m, 0.01)
      .length("most_height", rules.most_height_m, 0.01)
      .positive("length_ratio", rules.length_ratio)
      .positive("stone_ratio", rules.stone_ratio)
      .positive("excavation_ratio", rules.excavation_ratio)
      .density("stone_lb_ft3", rules.stone_kg_m3)
      .share("pool_slope", rules.pool_slope, 0.001)
      .add("aeration_per_m", rules.aeration_per_m, between(0, 100))
      .add("saturation", rules.saturation_mg_l, between(0, 20, "mg/L"));
}

void add_keys(KeyList& keys, BasinRules& rules) {
  keys.length("depth", rules.depth_m, 0.01)
      .length("freeboard", rules.freeboard_m, 0)
      .add("settling", rules.settling_m_day, between(1e-3, 1e4, "m/d"), kSecondsPerDay);
}

void add_keys(KeyList& keys, WetlandRules& rules) {
  keys.add("fe_rate", rules.fe_g_m2_day, between(1e-3, 1e4, "g/m2/d"))
      .add("mn_rate", rules.mn_g_m2_day, between(1e-3, 1e4, "g/m2/d"))
      .add("full_rate_alkalinity", rules.full_rate_alkalinity_mg_l, between(0.01, 1000, "mg/L"));
}

/// The retention of a pond, which a wetland lacks.
struct PondRetention {
  double* days;
};
void add_keys(KeyList& keys, PondRetention retention) {
  keys.add("retention", *retention.days, above(0, 10'000, "h"));
}

template <class... Rules>
CatalogGroup kind_group(Catalog& catalog, StructureKind kind, Rules&... rules) {
  KeyList keys(traits_of(kind).id);
  (add_keys(keys, rules), ...);
  Ownership& ownership = catalog.ownership[static_cast<std::size_t>(kind)];
  return keys.price("fixed_usd", ownership.fixed_usd, 1)
      .years("life", ownership.life_years, 1)
      .share("upkeep", ownership.upkeep)
      .share("replaced", ownership.replaced)
      .done();
}

CatalogGroup economics_group(Economics& economics) {
  return KeyList("economics")
      .add("price_year", economics.price_year, between(1900, 2200))
      .add("price_index", economics.price_index, between(0.01, 100))
      .years("horizon", economics.horizon_years, 1)
      .add("inflation", economics.inflation, between(0, 50, "%"))
      .add("rate_of_return", economics.rate_of_return, between(0, 50, "%"))
      .done();
}

CatalogGroup prices_group(Prices& prices) {
  return KeyList("prices")
      .price("limestone_usd_ton", prices.limestone_usd_kg, kTonKg)
      .price("slag_usd_ton", prices.slag_usd_kg, kTonKg)
      .price("placing_usd_yd3", prices.placing_usd_m3, kCubicYardM3)
      .price("excavation_usd_yd3", prices.excavation_usd_m3, kCubicYardM3)
      .price("compost_usd_yd3", prices.compost_usd_m3, kCubicYardM3)
      .price("restoration_usd_ft", prices.restoration_usd_m, kFootM)
      .done();
}

CatalogGroup metals_group(MetalRules& metals) {
  return KeyList("metals")
      .add("ferric_log_k", metals.ferric_log_k, between(-10, 10))
      .add("ferrous_rate", metals.ferrous_rate_per_day, between(0, 1e6, "1/d"))
      .done();
}

}  // namespace

std::vector<CatalogGroup> groups_of(Catalog& catalog) {
  const PondRetention retention{&catalog.pond_retention_days};
  return {economics_group(catalog.economics),
          prices_group(catalog.prices),
          metals_group(catalog.metals),
          kind_group(catalog, StructureKind::subsidence_closure),
          kind_group(catalog, StructureKind::anoxic_drain, catalog.drain),
          kind_group(catalog, StructureKind::limestone_bed, catalog.bed),
          kind_group(catalog, StructureKind::vertical_flow_pond, catalog.vertical_flow_pond),
          kind_group(catalog, StructureKind::slag_bed, catalog.slag),
          kind_group(catalog, StructureKind::lime_doser, catalog.lime),
          kind_group(catalog, StructureKind::kiln_dust_doser, catalog.kiln_dust),
          kind_group(catalog, StructureKind::limestone_sand, catalog.sand),
          kind_group(catalog, StructureKind::limestone_channel, catalog.channel, catalog.channel_shape),
          kind_group(catalog, StructureKind::low_head_dam, catalog.dam),
          kind_group(catalog, StructureKind::settling_pond, catalog.pond, retention),
          kind_group(catalog, StructureKind::aerobic_wetland, catalog.wetland, catalog.wetland_rates)};
}

}  // namespace loadline
