// Each structure's day-by-day law against a hand calculation, and what must hold for all of them.
#include <algorithm>
#include <cmath>
#include <random>

#include "engine/chemistry/rate_laws.hpp"
#include "engine/treatment/costs.hpp"
#include "engine/treatment/metals.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {
namespace {

constexpr Pollutant kNetAcid = Pollutant::net_acidity;

struct Day {
  double flow = 100;
  double acidity = 0;
  double fe = 0;
  double fe2 = 0;
  double al = 0;
  double mn = 0;
};

Water water_on(const std::vector<Day>& days) {
  Water water;
  for (const Day& day : days) {
    water.flow_m3_day.push_back(day.flow);
    water.mg_l[kNetAcid].push_back(day.acidity);
    water.mg_l[Pollutant::fe].push_back(day.fe);
    water.mg_l[Pollutant::fe2].push_back(day.fe2);
    water.mg_l[Pollutant::al].push_back(day.al);
    water.mg_l[Pollutant::mn].push_back(day.mn);
    water.mean_flow_m3_day += day.flow / static_cast<double>(days.size());
  }
  return water;
}

/// A seep with room for anything, under the default catalog.
struct Seep {
  Catalog catalog;
  Site site{.sources = {0}, .channel_length_m = 500, .subsidence_length_m = 1000, .captured_share = 0.4};
  PhCurve curve{.a = 6.5, .b = -0.05};

  Scenario empirical;
  Setting setting() const { return {catalog, site, curve, empirical}; }
  Water after(const Structure& structure, const std::vector<Day>& days) const {
    Water water = water_on(days);
    treat(setting(), structure, water);
    return water;
  }
  double acidity_after(const Structure& structure, const Day& day) const {
    return after(structure, {day}).mg_l[kNetAcid][0];
  }
  std::string why_not(StructureKind kind, const Day& day) const {
    return why_unsuitable(setting(), kind, water_on({day}));
  }
  double usual(StructureKind kind, const Day& day) const {
    return size_range(setting(), kind, water_on({day})).usual;
  }
};

TEST_CASE("The published check values of acidity, present value and a drain's stone hold") {
  CHECK(calculated_acidity_mg_l({.ph = 3.1, .ferrous = 46.8, .al = 1.14, .mn = 14.2}) == near(155.4, 4e-4));
  CHECK(yearly_factor(Economics{}, 75) == near(30.7686, 2e-6));
  CHECK(0.5 * replacement_factor(Economics{}, 10) == near(1.3227, 4e-5));

  const Seep seep;
  const auto usual_tons = [&](double acidity) {
    const double size = seep.usual(StructureKind::anoxic_drain, {75 * customary::kGpmM3Day, acidity});
    return estimate(seep.setting(), {StructureKind::anoxic_drain, size}, {}).limestone_kg / customary::kTonKg;
  };
  CHECK(usual_tons(0) == near(1055.3, 1e-4));
  CHECK(usual_tons(60) - usual_tons(0) == near(257.5, 0.01));
}

TEST_CASE("Limestone takes the acidity toward its limit at first order in contact time") {
  Seep seep;
  seep.curve.b = -0.02;
  // 100 m2 x 1.2192 m x 43% is 52.43 m3 of voids: 12.58 h at 100 m3/day, and e^(-0.144 x 12.58) = 0.16335.
  Structure bed{StructureKind::limestone_bed, 100};
  CHECK(seep.acidity_after(bed, {100, 425}) == near(-75 + 500 * 0.16335, 1e-3));
  CHECK(seep.acidity_after({StructureKind::anoxic_drain, 100}, {100, 300}) ==
        near(-200 + 500 * 0.16335, 1e-4));
  CHECK(seep.acidity_after(bed, {100, -90}) == -90);
  // 100 m x (6 + 5.5 x 1.5) x 1.5 ft2 is 198.6 m3: 47.66 h, and e^(-0.0108 x 47.66) = 0.59767.
  CHECK(seep.acidity_after({StructureKind::limestone_channel, 100}, {100, 425}) == near(223.83, 1e-4));
  // 25 g/m2/day x 400 m2 takes 100 mg/L from 100 m3/day.
  CHECK(seep.acidity_after({StructureKind::vertical_flow_pond, 400}, {100, 425}) == near(325, 1e-9));
  CHECK(seep.usual(StructureKind::vertical_flow_pond, {100, 425}) == near(1700, 1e-9));

  SUBCASE("armour slows it") {
    seep.catalog.bed.armoured_rate = 0.5;
    CHECK(seep.acidity_after(bed, {100, 425}) == near(-75 + 500 * std::sqrt(0.16335), 1e-4));
  }
  SUBCASE("flow above the capacity passes by") {
    bed.capacity_m3_s = 100 / kSecondsPerDay;
    CHECK(seep.acidity_after(bed, {400, 425}) == near(0.75 * 425 + 0.25 * (-75 + 500 * 0.16335), 1e-4));
  }
  SUBCASE("stated stone or depth sets the time") {
    const double doubled = -75 + 500 * 0.16335 * 0.16335;
    bed.depth_m = 2 * 1.2192;
    CHECK(seep.acidity_after(bed, {100, 425}) == near(doubled, 1e-4));
    bed.stone_kg = 121.92 * seep.catalog.bed.stone_kg_m3;
    CHECK(seep.acidity_after(bed, {200, 425}) == near(-75 + 500 * std::sqrt(0.16335), 1e-4));
  }
  SUBCASE("it stops at pH 8.3") {
    seep.curve.b = -0.05;
    CHECK(seep.curve.ph(seep.acidity_after({StructureKind::limestone_bed, 1e5}, {100, 425})) ==
          near(8.3, 1e-9));
  }
}

TEST_CASE("Dosers, sand and slag subtract their alkalinity") {
  Seep seep;
  seep.curve.b = -0.02;
  // 3,652.5 kg/yr is 10 kg/day, and the mean flow is 100 m3/day.
  const std::vector<Day> days{{50, 300}, {250, 300}, {0, 300}};
  const Water following = seep.after({StructureKind::lime_doser, 3652.5}, days);
  const Water fixed = seep.after({StructureKind::lime_doser, 3652.5, Feed::fixed}, days);
  CHECK(following.mg_l[kNetAcid][0] == near(200, 1e-12));
  CHECK(following.mg_l[kNetAcid][1] == near(200, 1e-12));
  CHECK(fixed.mg_l[kNetAcid][0] == near(100, 1e-12));
  CHECK(fixed.mg_l[kNetAcid][1] == near(260, 1e-12));
  CHECK(fixed.mg_l[kNetAcid][2] == 300);
  CHECK(estimate(seep.setting(), {StructureKind::lime_doser, 1000}, {}).reagent_kg_yr == near(752.69, 1e-5));

  CHECK(seep.acidity_after({StructureKind::limestone_sand, 3652.5}, {100, 60}) == near(-40, 1e-12));
  CHECK(seep.acidity_after({StructureKind::limestone_sand, 3652.5}, {100, 10}) == near(-75, 1e-12));

  const Structure slag{.kind = StructureKind::slag_bed, .size = 1, .stone_kg = 1047 * customary::kTonKg};
  CHECK(seep.acidity_after(slag, {5 * customary::kGpmM3Day}) == near(-500, 1e-12));
  CHECK(seep.acidity_after(slag, {40 * customary::kGpmM3Day}) == near(-125, 1e-12));
}

TEST_CASE("Metals above their solubility become solids, which only a bed, pond or wetland takes out") {
  const Seep seep;
  const Day acid{.acidity = 120, .fe = 10, .fe2 = 4, .al = 20};
  const Water dosed = seep.after({StructureKind::lime_doser, 3652.5}, {acid});
  const double ph = seep.curve.ph(20);
  CHECK(dosed.mg_l[Pollutant::al][0] == 20);
  CHECK(20 - dosed.solid_mg_l[Pollutant::al][0] == near(aluminum_solubility_mg_l(ph), 1e-4));
  CHECK(6 - dosed.solid_mg_l[Pollutant::fe][0] == near(ferric_solubility_mg_l(ph, 4.891), 1e-6));

  // At pH 4.0 all the aluminum arrives dissolved, and at pH 8.3 none leaves so.
  CHECK(seep.after({StructureKind::limestone_bed, 1e4}, {acid}).mg_l[Pollutant::al][0] == near(10, 1e-6));
  const Day neutral{.acidity = -5, .al = 20};
  CHECK(seep.after({StructureKind::limestone_bed, 1e4}, {neutral}).mg_l[Pollutant::al][0] == near(20, 1e-6));

  const Structure pond{StructureKind::settling_pond, seep.usual(StructureKind::settling_pond, neutral)};
  CHECK(pond.size * 1.2192 == near(100 * 16.0 / 24, 1e-12));
  CHECK(seep.after(pond, {neutral}).mg_l[Pollutant::al][0] == near(2, 1e-3));
}

TEST_CASE("A wetland takes iron and then manganese by area, from net-alkaline water only") {
  Seep seep;
  seep.catalog.metals.ferrous_rate_per_day = 0;
  const Day day{.acidity = -20, .fe = 10, .fe2 = 10, .mn = 2};
  CHECK(seep.usual(StructureKind::aerobic_wetland, day) == near(100 + 400, 1e-12));
  const Water small = seep.after({StructureKind::aerobic_wetland, 40}, {day});
  CHECK(small.mg_l[Pollutant::fe][0] == near(6, 1e-12));
  CHECK(small.mg_l[Pollutant::mn][0] == 2);
  CHECK(seep.after({StructureKind::aerobic_wetland, 200}, {day}).mg_l[Pollutant::mn][0] == near(1.5, 1e-12));
  const Day acid{.acidity = 1, .fe = 10, .fe2 = 10, .mn = 2};
  CHECK(seep.after({StructureKind::aerobic_wetland, 200}, {acid}).mg_l[Pollutant::fe][0] == 10);
}

TEST_CASE("A dam oxidizes iron in its pool, and a closure diverts water") {
  const Seep seep;
  // 3.048 x 1 x 100 / 2 = 152.4 m3, for 0.1 day. At pH 6.5 the rate is 7 a day.
  Water water = water_on({{.flow = 1524, .fe = 10, .fe2 = 10}});
  water.mg_l[Pollutant::oxygen] = {4};
  treat(seep.setting(), {StructureKind::low_head_dam, 1}, water);
  CHECK(water.mg_l[Pollutant::fe2][0] == near(10 * std::exp(-0.7), 1e-6));
  CHECK(water.mg_l[Pollutant::fe][0] == 10);
  CHECK(water.mg_l[Pollutant::oxygen][0] == near(10 - 6 * std::exp(-0.4), 1e-12));

  water = water_on({{100, 300}});
  water.mg_l[Pollutant::temperature] = {12};
  treat(seep.setting(), {StructureKind::subsidence_closure, 500}, water);
  CHECK(water.flow_m3_day[0] == near(80, 1e-12));
  CHECK(water.mg_l[kNetAcid][0] == 300);
  CHECK(water.flow_m3_day[0] * water.mg_l[Pollutant::temperature][0] == near(1200, 1e-12));
}

TEST_CASE("Spent stone is made up until the structure is rebuilt") {
  Seep seep;
  seep.catalog.economics = {.price_index = 2, .horizon_years = 30, .inflation = 0, .rate_of_return = 0};
  seep.catalog.prices = {.limestone_usd_kg = 0.5, .placing_usd_m3 = 0, .excavation_usd_m3 = 5};
  // $1,000 of stone and $100 of digging. 153 kg of acid a year spends the stone in 5 years.
  Structure bed{.kind = StructureKind::limestone_bed, .size = 10, .depth_m = 0.6952, .stone_kg = 1000};
  const Estimate cost = estimate(seep.setting(), bed, {100, 153});
  CHECK(cost.life_years == near(5, 1e-12));
  CHECK(cost.capital_usd == near(1100, 1e-12));
  CHECK(cost.replacement_usd == near(1050 + 200 * (15 + 5), 1e-12));
  CHECK(cost.cost_usd == near(1100 + 55 * 30 + 5050, 1e-12));
  bed.existing = true;
  CHECK(estimate(seep.setting(), bed, {100, 153}).cost_usd == 0);
}

TEST_CASE("A kind that is ruled out has its reason") {
  Seep seep;
  const Day acid{.acidity = 3000, .fe = 5, .fe2 = 5, .al = 12};
  CHECK(seep.why_not(StructureKind::limestone_bed, acid).empty());
  CHECK(seep.why_not(StructureKind::anoxic_drain, acid) == "aluminum of 12 mg/L, over its limit of 1");
  CHECK(seep.why_not(StructureKind::slag_bed, acid) == "iron and aluminum of 17 mg/L, over its limit of 5");
  CHECK(seep.why_not(StructureKind::settling_pond, acid) == "no solids to settle");
  CHECK(seep.why_not(StructureKind::aerobic_wetland, acid) == "the water is not net-alkaline");
  CHECK(seep.why_not(StructureKind::low_head_dam, acid) == "the water is too acid for its iron to oxidize");
  CHECK(seep.why_not(StructureKind::low_head_dam, {.fe = 5}) == "no ferrous iron to oxidize");
  CHECK(seep.why_not(StructureKind::limestone_sand, acid) == "placed only in the stream");
  CHECK(seep.why_not(StructureKind::lime_doser, {.flow = 0}) == "no flow to treat");
  seep.site.land_m2 = 0;
  CHECK(seep.why_not(StructureKind::limestone_bed, acid) == "no land");
  seep.site.sources.clear();
  CHECK(seep.why_not(StructureKind::limestone_channel, acid) == "not built in the stream");
  CHECK(seep.why_not(StructureKind::limestone_sand, acid).empty());
}

/// The cost, and then the loads of acid, iron, aluminum, manganese and ferrous iron, each with its sign
/// turned.
std::vector<double> cost_and_benefits(const Seep& seep, const Structure& structure,
                                      const std::vector<Day>& days) {
  const Water before = water_on(days);
  const Water after = seep.after(structure, days);
  std::vector<double> figures(6);
  bool is_sound = true;
  double acid_g = 0;
  for (std::size_t day = 0; day < days.size(); ++day) {
    for (std::size_t pollutant = 0; pollutant < 5; ++pollutant) {
      const double mg_l = after.mg_l.values[pollutant][day];
      is_sound = is_sound && std::isfinite(mg_l) && (pollutant == 0 || mg_l >= 0);
      figures[pollutant + 1] -= after.flow_m3_day[day] * mg_l;
    }
    is_sound = is_sound && after.mg_l[Pollutant::fe2][day] <= after.mg_l[Pollutant::fe][day];
    acid_g += before.flow_m3_day[day] * before.mg_l[kNetAcid][day];
  }
  CHECK(is_sound);
  const double removed_kg_yr = (acid_g + figures[1]) / static_cast<double>(days.size()) * kKgYrPerGDay;
  figures[0] = estimate(seep.setting(), structure, {before.mean_flow_m3_day, removed_kg_yr}).cost_usd;
  return figures;
}

void check_sizes(const Seep& seep, Structure structure, const std::vector<Day>& days) {
  const SizeRange range = size_range(seep.setting(), structure.kind, water_on(days));
  REQUIRE((range.least > 0 && range.least <= range.usual && range.usual <= range.most &&
           std::isfinite(range.most)));
  const auto at = [&](double size) {
    structure.size = size;
    return cost_and_benefits(seep, structure, days);
  };
  const std::vector<double> none = at(0);
  std::vector<double> smaller = none;
  for (int step = 0; step <= 12; ++step) {
    const double size = range.least * std::pow(range.most / range.least, step / 12.0);
    const std::vector<double> figures = at(size);
    const std::vector<double> nearby = at(size * (1 + 1e-7));
    for (std::size_t i = 0; i < figures.size(); ++i) {
      const double scale = std::abs(figures[i]) + std::abs(none[i]);
      // Where the mine's water is net-alkaline, a closure keeps that alkalinity out too.
      const bool is_lost = structure.kind == StructureKind::subsidence_closure && i == 1 && none[i] > 0;
      CHECK((is_lost ? -1 : 1) * (figures[i] - smaller[i]) >= -1e-12 * scale);
      CHECK(std::abs(nearby[i] - figures[i]) <= 1e-5 * scale);
    }
    smaller = figures;
  }
}

TEST_CASE(
    "On random water, a larger structure never does less or costs less, and nothing jumps or goes negative") {
  std::mt19937 random(4);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  const auto any = [&](double most) {
    return most * std::pow(std::uniform_real_distribution(0.0, 1.0)(random), 3);
  };
  for (int trial = 0; trial < 8; ++trial) {
    Seep seep;
    if (trial % 2 == 1) seep.catalog.bed.most_acid_removed = 0.5;
    if (trial % 2 == 1) seep.catalog.bed.stone_for_years = 0;
    std::vector<Day> days{{0, 100, 5, 5, 5, 5}};
    for (int day = 0; day < 6; ++day) {
      const double ferrous = any(30);
      days.push_back({any(5000), any(900) - 30, ferrous + any(30), ferrous, any(60), any(10)});
    }
    for (std::size_t index = 0; index < kStructureKinds; ++index) {
      Structure structure{.kind = static_cast<StructureKind>(index),
                          .feed = trial < 4 ? Feed::fixed : Feed::follows_flow};
      if (trial % 4 == 3) structure.capacity_m3_s = 0.005;
      INFO(traits_of(structure.kind).id, " in trial ", trial);
      check_sizes(seep, structure, days);
    }
  }
}

}  // namespace
}  // namespace loadline::test
