// Allocations of steady mixtures, solved by hand. Loads are in g/s, which is mg/L x m3/s.
#include <algorithm>
#include <cmath>

#include "optimizer/allocation/allocation.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/replay.hpp"

namespace loadline::test {
namespace {

/// The allocator may stop a little inside a target, and a small source takes up all of that.
doctest::Approx by_hand(double expected) {
  return near(expected, 5e-4);
}

doctest::Approx g_s(double expected) {
  return by_hand(expected * kKgYrPerGS);
}

/// Two forks of 1 m3/s join in a trout reach of 4 m3/s. Iron, in g/s:
///   east   land 0.08, portal 6 (0.1 m3/s), spoil 0.6 (0.1 m3/s)   limit 1.2
///   west   land 0.08, outlet 1 (0.2 m3/s)                         limit 1.2
///   trout  land 0.19, seep 1 (0.1 m3/s)                           limit 1.6
struct Forks {
  static constexpr std::size_t kTrout = 0, kEast = 1, kWest = 2;
  static constexpr std::size_t kPortal = 0, kSpoil = 1, kOutlet = 2, kSeep = 3;
  static constexpr std::size_t kAml = 1, kPermit = 2;
  Scenario scenario = empty_scenario(6, 1);
  AllocationOptions options{.order = {{kAml}, {kPermit}}};

  Forks() {
    scenario.reaches[add_reach(scenario, "trout")].area_m2 = 190e6;
    scenario.reaches[add_reach(scenario, "east", kTrout)].area_m2 = 80e6;
    scenario.reaches[add_reach(scenario, "west", kTrout)].area_m2 = 80e6;
    add_category(scenario, {.id = "aml"});
    add_category(scenario, {.id = "permit", .kind = CategoryKind::point});
    scenario.categories[kAml].floor[kFe].mg_l = 3;
    scenario.categories[kPermit].floor[kFe].mg_l = 1;
    add_source(scenario, kEast, steady_flow(0.1), only(kFe, Concentration{60})).category = kAml;
    add_source(scenario, kEast, steady_flow(0.1), only(kFe, Concentration{6})).category = kAml;
    add_source(scenario, kWest, steady_flow(0.2), only(kFe, Concentration{5})).category = kPermit;
    add_source(scenario, kTrout, steady_flow(0.1), only(kFe, Concentration{10})).category = kAml;
    add_background_sources(scenario, only(kFe, Concentration{0.1}));
    const Margin margin{.amount = 0.2, .is_share = true};
    scenario.endpoints = {{.pollutant = kFe, .max = 1.5, .margin = margin, .reaches = {kTrout, kEast, kWest}},
                          {.pollutant = kFe, .max = 0.5, .margin = margin, .reaches = {kTrout}}};
  }

  Allocation allocate() const { return allocate_top_down(scenario, options); }
};

template <class Row>
Row row_for(const std::vector<Row>& rows, std::size_t reach, Pollutant pollutant) {
  const auto found = std::ranges::find_if(
      rows, [&](const Row& row) { return row.reach == reach && row.pollutant == pollutant; });
  REQUIRE((found != rows.end()));
  return *found;
}

double iron_kg_yr(const Allocation& allocation, std::size_t source) {
  return allocation.allocated.sources.at(source).kg_yr[kFe];
}

TEST_CASE_FIXTURE(Forks, "a tier is cut by a common factor, each source stopping at its floor") {
  scenario.endpoints.pop_back();
  SUBCASE("the spoil stops at 0.3, which leaves the portal 1.2 - 0.08 - 0.3") {
    const Allocation allocation = allocate();
    REQUIRE(allocation.cuts.size() == 1);
    CHECK(allocation.cuts[0].factor == by_hand(0.82 / 6));
    CHECK(allocation.cuts[0].removed_kg_yr == g_s(6.68 - 1.2));
    CHECK(iron_kg_yr(allocation, kPortal) == g_s(0.82));
    CHECK(iron_kg_yr(allocation, kSpoil) == g_s(0.3));
    CHECK(allocation.controls.remaining[kOutlet][kFe] == 1);
    CHECK(allocation.controls.remaining[kSeep][kFe] == 1);
  }
  SUBCASE("without a floor they share 1.2 - 0.08") {
    scenario.categories[kAml].floor = {};
    const Controls controls = allocate().controls;
    CHECK(controls.remaining[kPortal][kFe] == by_hand(1.12 / 6.6));
    CHECK(controls.remaining[kSpoil][kFe] == by_hand(1.12 / 6.6));
  }
}

TEST_CASE_FIXTURE(Forks, "a trout reach cuts its own sources, then those upstream, then the next tier") {
  // After the east fork's own cut it carries 1.2 + 1.08 + 1.19 = 3.47, and must lose 1.87.
  const Allocation allocation = allocate();
  CHECK(allocation.met());
  REQUIRE(allocation.cuts.size() == 4);
  const auto check_cut = [&](std::size_t step, CutScope scope, std::size_t tier, double removed_g_s) {
    const Cut& cut = allocation.cuts[step];
    CHECK(cut.forced_by.reach == kTrout);
    CHECK(cut.forced_by.endpoint == 1);
    CHECK(cut.scope == scope);
    CHECK(cut.tier == tier);
    CHECK(cut.removed_kg_yr == g_s(removed_g_s));
  };
  check_cut(1, CutScope::reach, 0, 1 - 0.3);
  check_cut(2, CutScope::upstream, 0, 0.82 - 0.3);
  check_cut(3, CutScope::upstream, 1, 1.87 - 0.7 - 0.52);
  for (const std::size_t source : {kPortal, kSpoil, kSeep}) CHECK(iron_kg_yr(allocation, source) == g_s(0.3));
  CHECK(iron_kg_yr(allocation, kOutlet) == g_s(0.35));
  check_each_cut_is_needed(scenario, allocation);
}

TEST_CASE_FIXTURE(Forks, "the order of the tiers decides who is cut") {
  options.order = {{kPermit}, {kAml}};  // The outlet gives 0.8, the seep 0.7, and the portal the last 0.37.
  const Allocation allocation = allocate();
  CHECK(iron_kg_yr(allocation, kOutlet) == g_s(0.2));
  CHECK(iron_kg_yr(allocation, kSeep) == g_s(0.3));
  CHECK(iron_kg_yr(allocation, kPortal) == g_s(0.45));
}

TEST_CASE_FIXTURE(Forks, "a floor at the criterion is that of the receiving reach") {
  scenario.categories[kAml].floor[kFe] = {.at_criterion = true};
  const Allocation allocation = allocate();
  CHECK(iron_kg_yr(allocation, kSpoil) == g_s(1.5 * 0.1));
  CHECK(iron_kg_yr(allocation, kSeep) == g_s(0.5 * 0.1));
}

TEST_CASE_FIXTURE(Forks, "TMDL = WLA + LA + MOS + upstream") {
  SUBCASE("with a margin of 20%") {}
  SUBCASE("with the same margins as amounts") {
    scenario.endpoints[0].margin = {.amount = 0.3};
    scenario.endpoints[1].margin = {.amount = 0.1};
  }
  const Allocation allocation = allocate();
  const TmdlRow west = row_for(allocation.tmdl, kWest, kFe);
  CHECK(west.wla_kg_yr == g_s(0.35));
  CHECK(west.la_kg_yr == g_s(0.08));
  CHECK(west.mos_kg_yr == g_s(0.43 / 4));
  CHECK(west.upstream_kg_yr == 0);
  const TmdlRow trout = row_for(allocation.tmdl, kTrout, kFe);
  CHECK(trout.wla_kg_yr == 0);
  CHECK(trout.la_kg_yr == g_s(0.49));
  CHECK(trout.upstream_kg_yr == g_s((0.68 + 0.43) / 0.8));
  CHECK(trout.tmdl_kg_yr == g_s(0.5 * 4));  // The criterion times the flow.

  const ReductionRow east = row_for(allocation.reductions, kEast, kFe);
  CHECK(east.baseline_kg_yr == g_s(6.6));
  CHECK(east.share.value() == by_hand(6 / 6.6));
}

TEST_CASE_FIXTURE(Forks, "an endpoint that cannot be met names its best value and its causes") {
  CutLimit limit = CutLimit::none;
  double outlet_g_s = 0.8;
  SUBCASE("a floor") {
    scenario.categories[kPermit].floor[kFe].mg_l = 4;
    limit = CutLimit::floor;
  }
  SUBCASE("a greatest reduction") {
    scenario.categories[kPermit].max_reduction[kFe] = 0.2;
    limit = CutLimit::max_reduction;
  }
  SUBCASE("a category in no tier") {
    options.order.pop_back();
    limit = CutLimit::not_in_order;
    outlet_g_s = 1;
  }
  const Allocation allocation = allocate();
  REQUIRE(allocation.shortfalls.size() == 1);
  const Shortfall& shortfall = allocation.shortfalls[0];
  const double least_g_s = 0.35 + 0.9 + outlet_g_s;
  CHECK(shortfall.best.reach == kTrout);
  CHECK(shortfall.best.endpoint == 1);
  CHECK(shortfall.best.value.value() == by_hand(least_g_s / 4));
  REQUIRE(shortfall.causes.size() == 5);
  CHECK(shortfall.causes[0].source == kOutlet);
  CHECK(shortfall.causes[0].limit == limit);
  CHECK(shortfall.causes[0].kg_day == by_hand(outlet_g_s * 86.4));
  CHECK(shortfall.causes[0].share == by_hand(outlet_g_s / least_g_s));
  CHECK(shortfall.causes[4].limit == CutLimit::background);
  CHECK(std::ranges::count(allocation.allocated.verdicts, false, &Verdict::met) == 1);
}

TEST_CASE_FIXTURE(Forks, "a watershed that meets its endpoints is left alone") {
  for (Endpoint& endpoint : scenario.endpoints) endpoint.max = 10;
  const Allocation allocation = allocate();
  CHECK(allocation.cuts.empty());
  CHECK_FALSE(allocation.controls.any());
}

TEST_CASE_FIXTURE(Forks, "where cuts cannot reach the pH, alkalinity is added") {
  // The portal's 20 g/s can be cut to 5. pH 7 needs -(7 / 6.5)^25 = -6.38 mg/L in the fork's 1 m3/s.
  scenario.sources[kPortal].loads[kAcidity] = Concentration{200};
  scenario.categories[kAml].floor[kAcidity].mg_l = 50;
  scenario.endpoints = {{.is_ph = true, .min = 6.5, .margin = {.amount = 0.5}, .reaches = {kEast}}};
  const double alkalinity_mg_l = std::pow(7 / 6.5, 25);
  const double dose_mg_l = 5 + alkalinity_mg_l;
  CHECK(allocate().shortfalls.at(0).best.value.value() == by_hand(6.5 * std::pow(5, -0.04)));

  options.add_alkalinity = true;
  const Allocation allocation = allocate();
  CHECK(allocation.met());
  CHECK(allocation.controls.remaining[kPortal][kAcidity] == by_hand(0.25));
  CHECK(allocation.controls.dose_mg_l[kEast] == by_hand(dose_mg_l));
  CHECK(allocation.cuts.back().scope == CutScope::dose);
  CHECK(row_for(allocation.reductions, kEast, kAcidity).share.value() == by_hand((15 + dose_mg_l) / 20));
  CHECK_FALSE(row_for(allocation.reductions, kWest, kAcidity).share.has_value());
  const TmdlRow east = row_for(allocation.tmdl, kEast, kAcidity);
  CHECK(east.la_kg_yr == g_s(-alkalinity_mg_l));
  CHECK(east.mos_kg_yr == 0);
  check_each_cut_is_needed(scenario, allocation);
}

TEST_CASE("the driest day sets the cut of a constant load") {
  Scenario scenario = empty_scenario(5);
  scenario.reaches[add_reach(scenario, "creek")].length_m = 0.001;
  add_source(scenario, 0, NoWater{}, only(kAl, ConstantLoad{2 * kKgYrPerGS})).category =
      add_category(scenario, {.id = "aml"});
  add_source(scenario, 0, DatedFlow{{3, 1, 0.5, 2, 4}});
  scenario.endpoints = {{.pollutant = kAl, .max = 1, .reaches = {0}}};

  const Allocation allocation = allocate_top_down(scenario, {.order = {{1}}});
  CHECK(allocation.controls.remaining[0][kAl] == by_hand(0.25));
  CHECK(allocation.cuts.at(0).forced_by.day == 2);
}

}  // namespace
}  // namespace loadline::test
