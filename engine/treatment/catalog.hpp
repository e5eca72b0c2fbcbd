// The rules and prices of treatment, in SI units. As constructed, a Catalog is the one named `default`;
// scenarios/catalogs/default.yaml gives the source of each number, and docs/treatment.md the laws.
#pragma once

#include <array>
#include <limits>

#include "engine/treatment/site.hpp"

namespace loadline {

/// The units in which the rules were published.
namespace customary {
inline constexpr double kFootM = 0.3048;
inline constexpr double kCubicYardM3 = 27 * kFootM * kFootM * kFootM;
inline constexpr double kTonKg = 907.18474;
inline constexpr double kLbFt3KgM3 = kTonKg / 2000 / (kFootM * kFootM * kFootM);
inline constexpr double kGpmM3Day = 0.003785411784 * 1440;
}  // namespace customary

inline constexpr double kNoLimit = std::numeric_limits<double>::infinity();

struct Economics {
  double price_year = 2019;
  double price_index = 1;  ///< Multiplies every price: costs now, over those of the price year.
  double horizon_years = 75;
  double inflation = 0.05;
  double rate_of_return = 0.08;  ///< At least the inflation.
};

struct Prices {
  double limestone_usd_kg = 25 / customary::kTonKg;
  double slag_usd_kg = 25 / customary::kTonKg;
  double placing_usd_m3 = 7.5 / customary::kCubicYardM3;  ///< Of limestone or slag.
  double excavation_usd_m3 = 5.5 / customary::kCubicYardM3;
  double compost_usd_m3 = 35 / customary::kCubicYardM3;
  double restoration_usd_m = 58.92 / customary::kFootM;
};

struct MetalRules {
  double ferric_log_k = 4.891;
  double ferrous_rate_per_day = 70;  ///< Of oxidation at pH 7; 100 times as fast for each unit above.
};

/// What any kind of structure costs besides its quantities.
struct Ownership {
  double fixed_usd = 0;
  double life_years = 20;
  double upkeep = 0.05;   ///< Each year, as a share of capital.
  double replaced = 0.5;  ///< After each life: all the stone and compost, and this share of other capital.
};

/// A bed, drain, vertical flow pond or channel.
struct LimestoneRules {
  double depth_m = 4 * customary::kFootM;      ///< Of stone.
  double freeboard_m = 1 * customary::kFootM;  ///< Dug besides the stone and compost.
  double compost_m = 0;
  double stone_kg_m3 = 94.295 * customary::kLbFt3KgM3;  ///< As placed, with its voids.
  double porosity = 0.43;
  double purity = 0.9;
  double efficiency = 0.85;
  double retention_days = 16.0 / 24;    ///< With the next, the usual size.
  double stone_for_years = 20;          ///< Extra stone, for what dissolves in this time.
  double rate_per_day = 0.144 * 24;     ///< k, for the time spent in the voids.
  double armoured_rate = 1;             ///< Multiplies k.
  double alkalinity_mg_l = 75;          ///< -A_lim.
  double most_acid_removed = kNoLimit;  ///< A share of the influent's.
  double acid_g_m2_day = kNoLimit;      ///< If set, the most that it removes, and the usual size.
  double solids_held = 0.5;             ///< Of those that form in it.
  double most_al_mg_l = 25;
  double most_ferric_mg_l = 25;
};

/// The stone in a channel of width W and depth H has the section W H + side_factor x H x max(H, freeboard).
struct ChannelRules {
  double width_m = 6 * customary::kFootM;
  double side_factor = 5.5;
  double least_slope = 0.01;
};

struct SlagRules {
  double depth_m = 4 * customary::kFootM;
  double freeboard_m = 1 * customary::kFootM;
  double slag_kg_m3 = 150.4 * customary::kLbFt3KgM3;
  double kg_per_m3_day = 104.7 * customary::kTonKg / customary::kGpmM3Day;  ///< Sets its capacity.
  double alkalinity_mg_l = 500;
  double spent_after_years = 6.2;  ///< At that capacity.
  double most_metals_mg_l = 5;     ///< Iron and aluminum.
};

/// A doser, or limestone sand. Reagent = alkalinity x factor / (purity x efficiency).
struct DoserRules {
  double reagent_usd_kg = 140 / customary::kTonKg;
  double factor = 0.56;
  double purity = 0.93;
  double efficiency = 0.8;
  double land_m2 = 100;
  double alkalinity_mg_l = kNoLimit;  ///< It brings the water to no more than this.
};

/// A wedge of stone, whose quantities grow as width x height^2.
struct DamRules {
  double width_m = 10 * customary::kFootM;
  double height_m = 5 * customary::kFootM;
  double most_height_m = 8 * customary::kFootM;
  double length_ratio = 1.24;        ///< Over height.
  double stone_ratio = 0.7134;       ///< Volume over width x height^2.
  double excavation_ratio = 0.7603;  ///< Likewise.
  double stone_kg_m3 = 89.6 * customary::kLbFt3KgM3;
  double pool_slope = 0.01;     ///< Where the site states no slope.
  double aeration_per_m = 0.4;  ///< The oxygen deficit falls as e^(-this x height).
  double saturation_mg_l = 10;
};

/// A settling pond or a wetland.
struct BasinRules {
  double depth_m = 4 * customary::kFootM;
  double freeboard_m = 1 * customary::kFootM;
  double settling_m_day = 4.21;
};

struct WetlandRules {
  double fe_g_m2_day = 10;
  double mn_g_m2_day = 0.5;
  double full_rate_alkalinity_mg_l = 5;  ///< The rates rise to their full values between 0 and this.
};

struct Catalog {
  Economics economics;
  Prices prices;
  MetalRules metals;
  /// In the order of StructureKind.
  std::array<Ownership, kStructureKinds> ownership{{{.life_years = 30, .upkeep = 0.03},
                                                    {},
                                                    {},
                                                    {},
                                                    {},
                                                    {.fixed_usd = 117'000, .upkeep = 0.035},
                                                    {.fixed_usd = 117'000, .upkeep = 0.035},
                                                    {.upkeep = 0},
                                                    {.upkeep = 0.03},
                                                    {.life_years = 15, .upkeep = 0.03},
                                                    {},
                                                    {}}};
  LimestoneRules bed;
  LimestoneRules drain{.freeboard_m = 2 * customary::kFootM,
                       .alkalinity_mg_l = 200,
                       .solids_held = 0,
                       .most_al_mg_l = 1,
                       .most_ferric_mg_l = 1};
  LimestoneRules vertical_flow_pond{.depth_m = 3 * customary::kFootM,
                                    .freeboard_m = 3 * customary::kFootM,
                                    .compost_m = 1 * customary::kFootM,
                                    .acid_g_m2_day = 25,
                                    .solids_held = 0.8,
                                    .most_al_mg_l = 50,
                                    .most_ferric_mg_l = 50};
  LimestoneRules channel{.depth_m = 1.5 * customary::kFootM,
                         .stone_kg_m3 = 89.6 * customary::kLbFt3KgM3,
                         .porosity = 1,
                         .purity = 1,
                         .efficiency = 0.38,
                         .retention_days = 1,
                         .stone_for_years = 0,
                         .rate_per_day = 0.0108 * 24,
                         .solids_held = 0.25,
                         .most_al_mg_l = kNoLimit,
                         .most_ferric_mg_l = kNoLimit};
  ChannelRules channel_shape;
  SlagRules slag;
  DoserRules lime;
  DoserRules kiln_dust{.reagent_usd_kg = 34.32 / customary::kTonKg, .factor = 1, .purity = 1};
  DoserRules sand{.reagent_usd_kg = 25 / customary::kTonKg,
                  .factor = 3,
                  .purity = 1,
                  .efficiency = 1,
                  .land_m2 = 0,
                  .alkalinity_mg_l = 75};
  DamRules dam;
  BasinRules pond;
  double pond_retention_days = 16.0 / 24;
  BasinRules wetland{.depth_m = 1.5 * customary::kFootM};
  WetlandRules wetland_rates;

  const Ownership& ownership_of(StructureKind kind) const {
    return ownership[static_cast<std::size_t>(kind)];
  }
};

}  // namespace loadline
