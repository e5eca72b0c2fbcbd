// The design search, against an exhaustive one that knows nothing but simulate().
#include <algorithm>
#include <cmath>

#include "engine/treatment/catalog.hpp"
#include "optimizer/allocation/allocation.hpp"
#include "optimizer/design/design.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {
namespace {

constexpr StructureKind kBed = StructureKind::limestone_bed;
constexpr StructureKind kDoser = StructureKind::lime_doser;
constexpr StructureKind kPond = StructureKind::settling_pond;

// Two tributaries, each with a seep and a site, above a mainstem that must reach pH 6.5.
Scenario two_seeps(double first_mg_l, double second_mg_l, const std::vector<StructureKind>& kinds) {
  Scenario scenario = empty_scenario(20);
  for (std::size_t day = 0; day < 20; ++day)
    scenario.gauges[0].runoff_m_s[day] *= 1 + 0.6 * std::sin(0.7 * static_cast<double>(day));
  // With dearer stone and a cheaper doser than the default, a bed wins on weak acid and a doser on strong.
  Catalog catalog;
  catalog.prices.limestone_usd_kg *= 4;
  catalog.ownership[static_cast<std::size_t>(kDoser)].fixed_usd = 40000;
  scenario.catalog = std::make_shared<Catalog>(catalog);
  const std::size_t mines = add_category(scenario, {.id = "mines"});
  const std::size_t main = add_reach(scenario, "main");
  for (const double acid_mg_l : {first_mg_l, second_mg_l}) {
    const std::size_t reach = add_reach(scenario, "branch" + std::to_string(scenario.reaches.size()), main);
    add_source(scenario, reach, LandRunoff{2e6}, quality(-10, 0.05, 0.05, 0));
    add_source(scenario, reach, steady_flow(0.004), quality(acid_mg_l, 2, 10, 0)).category = mines;
    scenario.sites.push_back({.id = scenario.reaches[reach].id,
                              .reach = reach,
                              .sources = {scenario.sources.size() - 1},
                              .kinds = kinds});
  }
  scenario.endpoints.push_back({.is_ph = true, .min = 6, .margin = {0.5}, .reaches = {main}});
  return scenario;
}

Simulation simulate_with(Scenario scenario, const std::vector<Train>& trains) {
  scenario.controls.trains = trains;
  return simulate(scenario, {.daily_reaches = std::vector<std::size_t>{}});
}

double cost_of(const Simulation& simulation) {
  double usd = 0;
  for (const std::vector<Estimate>& train : simulation.structures) {
    for (const Estimate& part : train) usd += part.cost_usd;
  }
  return usd;
}

struct Slot {
  std::size_t site;
  Structure structure;
};

// Every size of the first structure on a fine grid, or none, with the least of the second that then passes.
double exhaustive_usd(const Scenario& scenario, Slot first, Slot second) {
  const auto simulate_at = [&](double first_size, double second_size) {
    std::vector<Train> trains(scenario.sites.size());
    first.structure.size = first_size;
    second.structure.size = second_size;
    for (const Slot& slot : {first, second}) {
      if (slot.structure.size > 0) trains[slot.site].push_back(slot.structure);
    }
    return simulate_with(scenario, trains);
  };
  const auto least_usd_at = [&](double size) {
    double low = 1;
    double high = 3e6;
    if (const Simulation alone = simulate_at(size, 0); alone.met()) return cost_of(alone);
    if (!simulate_at(size, high).met()) return 1e30;
    while (high > 1.001 * low)
      (simulate_at(size, std::sqrt(low * high)).met() ? high : low) = std::sqrt(low * high);
    return cost_of(simulate_at(size, high));
  };
  std::pair best{least_usd_at(0), 0.0};
  for (int step = 0; step < 30; ++step)
    best = std::min(best, {least_usd_at(10 * std::pow(1.45, step)), 10 * std::pow(1.45, step)});
  const double around = best.second;
  for (int step = -20; around > 0 && step <= 20; ++step)
    best.first = std::min(best.first, least_usd_at(around * std::pow(1.02, step)));
  return best.first;
}

void check_nothing_is_spare(const Scenario& scenario, const Design& design) {
  REQUIRE(design.met());
  CHECK(simulate_with(scenario, design.controls.trains).met());
  for (std::size_t site = 0; site < scenario.sites.size(); ++site) {
    for (std::size_t i = 0; i < design.controls.trains[site].size(); ++i) {
      std::vector<Train> trains = design.controls.trains;
      if (trains[site][i].existing) continue;
      trains[site][i].size *= 0.95;
      CHECK_FALSE(simulate_with(scenario, trains).met());
      trains[site].erase(trains[site].begin() + static_cast<std::ptrdiff_t>(i));
      CHECK_FALSE(simulate_with(scenario, trains).met());
    }
  }
}

TEST_CASE("the choice between beds and dosers is within 1% of an exhaustive search" *
          doctest::test_suite("slow")) {
  const std::vector<Structure> kinds{{.kind = kBed}, {.kind = kDoser}, {.kind = kDoser, .feed = Feed::fixed}};
  for (const auto& [first_mg_l, second_mg_l] : {std::pair{60.0, 30.0}, {300.0, 100.0}, {3000.0, 200.0}}) {
    CAPTURE(first_mg_l);
    const Scenario scenario = two_seeps(first_mg_l, second_mg_l, {kBed, kDoser});
    double least_usd = 1e30;
    for (const Structure& first : kinds) {
      for (const Structure& second : kinds)
        least_usd = std::min(least_usd, exhaustive_usd(scenario, {0, first}, {1, second}));
    }
    const Design design = design_treatment(scenario, {});
    CHECK(cost_of(design.designed) == near(least_usd, 0.01));
    check_nothing_is_spare(scenario, design);
  }
}

TEST_CASE("a bed and its pond are sized together within 1% of an exhaustive search") {
  Scenario scenario = two_seeps(150, 0, {kBed, kPond});
  scenario.sites.pop_back();
  scenario.endpoints.push_back({.pollutant = kAl, .max = 0.5, .percentile = 90, .reaches = {1}});
  const Design design = design_treatment(scenario, {});
  CHECK(design.controls.trains[0].size() == 2);
  CHECK(cost_of(design.designed) ==
        near(exhaustive_usd(scenario, {0, {.kind = kBed}}, {0, {.kind = kPond}}), 0.01));
  check_nothing_is_spare(scenario, design);
}

TEST_CASE("a design does not depend on the number of threads") {
  const Scenario scenario = two_seeps(300, 100, {kBed, kDoser, kPond});
  Design alone;
  with_threads(1, [&] { alone = design_treatment(scenario, {}); });
  CHECK((alone.controls.trains == design_treatment(scenario, {}).controls.trains));
}

TEST_CASE("passive only, a cap on dosers and land each limit the design") {
  Scenario scenario = two_seeps(3000, 2500, {kBed, kDoser});
  const auto dosers_in = [](const Design& design) {
    return std::ranges::count_if(
        design.controls.trains, [](const Train& train) { return !train.empty() && train[0].kind == kDoser; });
  };
  scenario.endpoints[0].reaches = {0, 1, 2};
  CHECK(dosers_in(design_treatment(scenario, {})) == 2);
  CHECK(dosers_in(design_treatment(scenario, {.most_dosers = 1})) == 1);
  const Design passive = design_treatment(scenario, {.passive_only = true});
  CHECK(dosers_in(passive) == 0);
  CHECK(std::ranges::count(passive.ruled_out, "not passive", &RuledOut::reason) == 2);
  check_nothing_is_spare(scenario, passive);

  scenario.sites[0].land_m2 = 300;
  const Design cramped = design_treatment(scenario, {.passive_only = true});
  REQUIRE_FALSE(cramped.met());
  CHECK(cramped.designed.structures[0].at(0).land_m2 <= 300.001);
  CHECK(cramped.blocked.front().blockers.front().site == 0);
  CHECK((cramped.blocked.front().blockers.front().obstacle == Obstacle::land));
  CHECK(cramped.designed.verdicts.back().met);  // The other branch is still restored.
}

TEST_CASE("a source without a site is named as what blocks an endpoint") {
  Scenario scenario = two_seeps(300, 300, {kBed});
  scenario.sites.pop_back();
  scenario.endpoints[0].reaches = {2};
  const Design design = design_treatment(scenario, {});
  REQUIRE(design.blocked.size() == 1);
  CHECK(design.blocked[0].blockers.at(0).source == 3);
  CHECK((design.blocked[0].blockers[0].obstacle == Obstacle::no_site));
  CHECK(cost_of(design.designed) == 0);
}

TEST_CASE("a design for uncertain flows holds without its margin when they are off") {
  Scenario scenario = two_seeps(300, 100, {kBed});
  scenario.endpoints[0] = {.is_ph = true, .min = 6.45, .margin = {0.05}, .reaches = {1, 2}};
  const Design robust = design_treatment(scenario, {.flow_error = 0.3});
  REQUIRE(robust.met());
  const Design plain = design_treatment(scenario, {});
  scenario.endpoints[0].margin = {};
  for (const double scale : {0.7, 1.3}) {
    Scenario off = scenario;
    scale_flows(off, scale);
    CHECK(simulate_with(off, robust.controls.trains).met());
    CHECK(simulate_with(off, plain.controls.trains).met() == (scale < 1));
  }
}

TEST_CASE("a budget buys the longer of two reaches that it cannot both restore") {
  Scenario scenario = two_seeps(200, 300, {kBed});
  scenario.reaches[2].length_m = 3000;
  scenario.endpoints[0].reaches = {1, 2};
  const Design whole = design_treatment(scenario, {});
  const double short_usd = whole.designed.structures[0].at(0).cost_usd;
  const double long_usd = whole.designed.structures[1].at(0).cost_usd;
  REQUIRE(short_usd < 0.9 * long_usd);
  REQUIRE(whole.stages.size() == 2);
  CHECK(whole.stages[0].site == 1);
  CHECK(whole.stages[1].complying_m == 4000);
  CHECK(whole.stages[1].total_usd == near(short_usd + long_usd, 1e-9));

  for (const auto& [budget_usd, metres] : {std::pair{0.5 * short_usd, 0.0},
                                           {1.05 * short_usd, 1000.0},
                                           {1.05 * long_usd, 3000.0},
                                           {1.05 * (short_usd + long_usd), 4000.0}}) {
    const Design design = design_treatment(scenario, {.budget_usd = budget_usd});
    CHECK(cost_of(design.designed) <= budget_usd);
    CHECK((design.stages.empty() ? 0 : design.stages.back().complying_m) == metres);
  }
}

TEST_CASE("an existing structure is kept, works, and costs nothing") {
  Scenario scenario = two_seeps(300, 100, {kBed});
  const double unaided_usd = cost_of(design_treatment(scenario, {}).designed);
  scenario.controls.trains = {{{.kind = kBed, .size = 100, .existing = true}},
                              {{.kind = kDoser, .size = 1e5}}};
  const Design design = design_treatment(scenario, {});
  CHECK((design.controls.trains[0].at(0) == scenario.controls.trains[0][0]));
  CHECK(std::ranges::count(design.controls.trains[1], kDoser, &Structure::kind) == 0);
  CHECK(cost_of(design.designed) < unaided_usd);
  check_nothing_is_spare(scenario, design);
}

TEST_CASE("treating to an allocation brings each sub-watershed to its load") {
  const Scenario scenario = two_seeps(300, 100, {kBed, kDoser});
  const Allocation allocation = allocate_top_down(scenario, {.order = {{1}}});
  const Design design = design_treatment(scenario, {.allocation = allocation.controls});
  REQUIRE(design.met());
  REQUIRE(design.load_targets.size() == 2);
  for (const LoadTarget& target : design.load_targets) {
    const double removed_kg_yr = design.designed.reaches[target.reach].treated_kg_yr[kAcidity];
    CHECK(removed_kg_yr >= allocation.reductions[target.reach].removed_kg_yr * (1 - 1e-6));
  }
}

TEST_CASE("an ample budget keeps the structures that only an allocation's loads need") {
  Scenario scenario = two_seeps(300, 100, {kBed, kDoser});
  const Allocation allocation = allocate_top_down(scenario, {.order = {{1}}});
  scenario.endpoints[0].min = 1;
  const Design design = design_treatment(scenario, {.budget_usd = 1e9, .allocation = allocation.controls});
  CHECK(design.load_targets.size() == 2);
  CHECK(design.met());
}

TEST_CASE("a doser in the stream keeps the mass budget and meets its hand-worked dose") {
  // 0.05 m3/s at 41 mg/L needs 40 mg/L to reach the flat of the pH curve, at 1 mg/L.
  Scenario scenario = empty_scenario(5);
  scenario.catalog = std::make_shared<Catalog>();
  add_source(scenario, add_reach(scenario, "1"), steady_flow(0.05), quality(41, 0, 0, 0));
  scenario.sites.push_back({.id = "bridge", .position_m = 400, .kinds = {kDoser}});
  scenario.endpoints.push_back({.is_ph = true, .min = 6.5, .reaches = {0}});
  const Design design = design_treatment(scenario, {});
  CHECK(design.controls.trains[0].at(0).size == near(0.05 * 40 * kKgYrPerGS, 0.005));
  CHECK(std::abs(design.designed.budget[kAcidity].error()) < 1e-9);
}

}  // namespace
}  // namespace loadline::test
