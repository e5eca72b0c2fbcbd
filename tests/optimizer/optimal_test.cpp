// The optimal method, against hand solutions, brute force and top-down.
#include "optimizer/optimal/optimal.hpp"

#include <algorithm>
#include <cmath>

#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/random_network.hpp"
#include "tests/support/reference.hpp"

namespace loadline::test {
namespace {

constexpr std::size_t kLand = 1;
constexpr std::size_t kOutlets = 2;
const AllocationOptions kTwoTiers{.order = {{kLand}, {kOutlets}}};

// Two branches of 1 m3/s, with 4 g/s of iron each, above a mainstem that may hold 2 mg/L.
// Iron settles in the first branch alone.
Scenario forked_stream() {
  Scenario scenario = empty_scenario(10);
  add_category(scenario, {.id = "land"});
  add_category(scenario, {.id = "outlets", .kind = CategoryKind::point});
  const std::size_t main = add_reach(scenario, "main");
  for (const char* id : {"slow", "fast"}) {
    add_source(scenario, add_reach(scenario, id, main), steady_flow(1), only(kFe, Concentration{4}))
        .category = kLand;
  }
  scenario.reaches[1].sediment_diameter_m = 10e-6;
  scenario.endpoints.push_back({.pollutant = kFe, .max = 2, .reaches = {main}});
  return scenario;
}

double surviving_share(const Scenario& scenario) {
  return std::exp(-reference::settling_per_day(scenario.reaches[1], 1, 15) *
                  reference::travel_days(scenario.reaches[1], 1));
}

const Optimality& of(const OptimalAllocation& result, Pollutant pollutant) {
  return result.optimality[static_cast<std::size_t>(pollutant)];
}

double left_of(const OptimalAllocation& result, std::size_t source, Pollutant pollutant = kFe) {
  return result.allocation.controls.remaining[source][pollutant];
}

TEST_CASE("the optimum cuts the source whose iron does not settle, as by hand") {
  const Scenario scenario = forked_stream();
  const double share = surviving_share(scenario);
  REQUIRE(share < 0.9);
  const OptimalAllocation result = allocate_optimally(scenario, kTwoTiers);
  // 4 share + 4 x = 2 x 2.
  CHECK(left_of(result, 0) == 1);
  CHECK(left_of(result, 1) == near(1 - share, 1e-4));
  CHECK(of(result, kFe).weighted == near(4 * share * kKgYrPerGS, 1e-4));
  CHECK(of(result, kFe).top_down_weighted == near(8 * share / (1 + share) * kKgYrPerGS, 1e-4));
  CHECK((of(result, kFe).proof == Proof::proven));
  CHECK(*of(result, kFe).lower_bound <= of(result, kFe).weighted);
  CHECK(*of(result, kFe).gap() < 1e-5);

  REQUIRE(result.bindings.size() == 1);
  const Binding& binding = result.bindings[0];
  CHECK(binding.price == near(2 * kKgYrPerGS, 1e-5));
  CHECK(binding.contributions.at(0).share + binding.contributions.at(1).share == near(1, 1e-9));
  CHECK(std::ranges::find(binding.contributions, 0, &Contribution::source)->share == near(share, 1e-4));
  CHECK(result.values.at(0).value ==
        near(share, 1e-4));  // A kilogram in the slow branch is worth this in the fast.
  CHECK(result.values.at(1).value == near(1, 1e-5));
}

TEST_CASE("weights, strict tiers and a bound on the spread each move the optimum") {
  Scenario scenario = forked_stream();
  const double share = surviving_share(scenario);
  SUBCASE("a cut ten times as dear goes elsewhere") {
    scenario.sources[1].category = kOutlets;
    scenario.categories[kOutlets].weight = PerPollutant<double>::all(10);
    const OptimalAllocation result = allocate_optimally(scenario, kTwoTiers);
    CHECK(left_of(result, 0) < 1e-6);
    CHECK(left_of(result, 1) == near(1, 1e-6));
  }
  SUBCASE("a permit is cut only by what the land cannot give") {
    scenario.sources[1].category = kOutlets;
    scenario.categories[kLand].floor[kFe].mg_l = 1;
    const OptimalAllocation result = allocate_optimally(scenario, kTwoTiers, {.strict_tiers = true});
    CHECK(left_of(result, 0) == near(0.25, 1e-5));
    CHECK(left_of(result, 1) == near(1 - share / 4, 1e-4));
  }
  SUBCASE("cuts may differ by 20 points") {
    const OptimalAllocation result = allocate_optimally(scenario, kTwoTiers, {.greatest_spread = 0.2});
    CHECK(left_of(result, 0) - left_of(result, 1) == near(0.2, 1e-5));
    CHECK(share * left_of(result, 0) + left_of(result, 1) == near(1, 1e-4));
  }
}

TEST_CASE("endpoints that cannot be met are named, in the smallest set that shows it") {
  Scenario scenario = forked_stream();
  SUBCASE("one alone") {
    scenario.categories[kLand].floor[kFe].mg_l = 3.9;
    const OptimalAllocation result = allocate_optimally(scenario, kTwoTiers);
    REQUIRE(result.conflicts.size() == 1);
    CHECK(result.conflicts[0].size() == 1);
    CHECK(*result.allocation.shortfalls.at(0).best.value ==
          near(1.95 * (1 + surviving_share(scenario)), 1e-4));
  }
  SUBCASE("a branch must be made so alkaline that the mainstem's pH is too high") {
    scenario.reaches[1].ph_curve.a = 5;
    scenario.endpoints = {{.is_ph = true, .min = 6, .reaches = {1, 2}},
                          {.is_ph = true, .max = 7, .reaches = {0}}};
    const OptimalAllocation result =
        allocate_optimally(scenario, {.order = {{kLand}}, .add_alkalinity = true});
    CHECK_FALSE(result.allocation.met());
    REQUIRE(result.conflicts.size() == 1);
    REQUIRE(result.conflicts[0].size() == 2);
    CHECK(result.conflicts[0][0].reach == 1);
    CHECK(result.conflicts[0][1].reach == 0);
  }
}

// The least mass over a grid of cuts in the first branch, each with the least cut in the second that passes.
double brute_force_kg_yr(Scenario scenario) {
  const Simulation baseline = simulate(scenario);
  const auto removed_at = [&](double first, double second) -> std::optional<double> {
    scenario.controls = no_controls(scenario);
    double kg_yr = 0;
    for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
      const Source& source = scenario.sources[index];
      if (source.category == kBackground) continue;
      const double floor =
          scenario.categories[kLand].floor[kFe].mg_l / std::get<Concentration>(source.loads[kFe]).mg_l;
      const double left = scenario.controls.remaining[index][kFe] =
          std::max(floor, 1 - (source.reach == 1 ? first : second));
      kg_yr += (1 - left) * baseline.sources[index].kg_yr[kFe];
    }
    return simulate(scenario).met() ? std::optional(kg_yr) : std::nullopt;
  };
  double least = 1e30;
  for (int step = 0; step <= 100; ++step) {
    double low = 0;
    double high = 1;
    for (int halving = 0; halving < 12; ++halving)
      (removed_at(step / 100.0, (low + high) / 2) ? high : low) = (low + high) / 2;
    least = std::min(least, removed_at(step / 100.0, high).value_or(least));
  }
  return least;
}

TEST_CASE("the optimum matches brute force on tiny networks with floors" * doctest::test_suite("slow")) {
  for (int seed = 1; seed <= 6; ++seed) {
    CAPTURE(seed);
    const auto varied = [seed](double low, double high, int salt) {
      return std::lerp(low, high, std::fmod(0.618034 * seed * salt, 1));
    };
    Scenario scenario = forked_stream();
    scenario.categories[kLand].floor[kFe].mg_l = 0.5;
    for (std::size_t day = 0; day < 10; ++day)
      scenario.gauges[0].runoff_m_s[day] *= varied(0.2, 3, 11 + static_cast<int>(day));
    add_source(scenario, 1, LandRunoff{5e7}, only(kFe, Concentration{varied(1, 9, 1)})).category = kLand;
    add_source(scenario, 2, LandRunoff{3e7}, only(kFe, Concentration{varied(1, 9, 2)})).category = kLand;
    scenario.endpoints[0].max = varied(1, 2, 3);
    scenario.endpoints.push_back(
        {.pollutant = kFe, .max = varied(2, 3, 5), .average_days = 4, .reaches = {1}});
    if (seed == 5) scenario.endpoints[0].percentile = 80;
    if (seed == 6) scenario.chemistry.ferric_log_k = 19;  // Not linear: 0.2 mg/L stays dissolved.
    const OptimalAllocation result = allocate_optimally(scenario, kTwoTiers);
    const double brute_kg_yr = brute_force_kg_yr(scenario);
    CHECK(result.allocation.met());
    CHECK(of(result, kFe).weighted == near(brute_kg_yr, 0.005));
    CHECK(of(result, kFe).lower_bound.value_or(0) <= brute_kg_yr);
    CHECK(of(result, kFe).lower_bound.has_value() == (seed != 6));
    CHECK(of(result, kFe).note.empty() == (seed < 5));
  }
}

TEST_CASE("on random networks the optimum meets the endpoints and is never worse than top-down") {
  int better = 0;
  int set_aside = 0;
  for (std::uint32_t seed = 1; seed <= 40; ++seed) {
    CAPTURE(seed);
    Scenario scenario = random_network(seed);
    const OptimalAllocation result =
        allocate_optimally(scenario, {.order = {{kMineLand}, {kPermits}}, .add_alkalinity = true});
    double optimal = 0;
    double top_down = 0;
    for (const Optimality& row : result.optimality) {
      optimal += row.weighted;
      top_down += row.top_down_weighted;
      CHECK(row.lower_bound.value_or(0) <= row.weighted * (1 + 1e-9) + 1e-9);
      if (row.proof == Proof::proven) CHECK(*row.lower_bound <= row.top_down_weighted * (1 + 1e-9) + 1e-9);
    }
    CHECK(optimal <= top_down * (1 + 1e-7));
    CHECK(result.conflicts.empty());
    better += optimal < 0.99 * top_down ? 1 : 0;
    set_aside += result.is_top_down ? 1 : 0;
    scenario.controls = result.allocation.controls;
    CHECK(simulate(scenario).met());
  }
  CHECK(better >= 10);
  CHECK(set_aside <= 4);
}

}  // namespace
}  // namespace loadline::test
