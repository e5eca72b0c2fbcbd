// The statistics of calendar months, and allocations to them, worked by hand.
#include <cmath>

#include "engine/endpoints/judge.hpp"
#include "optimizer/optimal/optimal.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"

namespace loadline::test::added_months {
namespace {

constexpr Pollutant kColiform = Pollutant::fecal_coliform;
const Endpoint kMean{.pollutant = kColiform, .max = 200, .reaches = {0}, .monthly_geometric_mean = true};
const Endpoint kTenth{.pollutant = kColiform, .max = 400, .reaches = {0}, .share_of_month = 0.1};

// From 1 January 2001, in 1 m3/s.
Verdict verdict_on(const Endpoint& endpoint, const DailySeries& counts, std::size_t warm_up_days = 0,
                   DailySeries m3_s = {}) {
  Scenario scenario = empty_scenario(counts.size(), warm_up_days);
  scenario.reaches[add_reach(scenario, "a")].length_m = 0.01;
  m3_s.resize(counts.size(), 1);
  add_source(scenario, 0, DatedFlow{m3_s});
  scenario.endpoints = {endpoint};
  const Model model(scenario);
  const Judge judge(model, 0, 0, endpoint.max ? Bound::max : Bound::min);
  return judge.at(judge.places()[0], counts).verdict;
}

TEST_CASE("the geometric mean is of each calendar month's judged days") {
  // January is 150 throughout. February is half 100 and half 900, which is 300. Four days of March are too
  // few.
  DailySeries counts(31, 150);
  counts.resize(45, 100);
  counts.resize(59, 900);
  counts.resize(63, 5000);
  Verdict verdict = verdict_on(kMean, counts);
  CHECK(*verdict.value == near(300, 1e-12));
  CHECK_FALSE(verdict.met);
  CHECK(verdict.failing_days == 28);
  CHECK(counts[verdict.day] == 100);

  // After a warm-up, February has 7 days of 100 and 14 of 900.
  CHECK(*verdict_on(kMean, counts, 38).value == near(100 * std::cbrt(81), 1e-12));
  // Low flows are no part of it.
  Endpoint high_flows = kMean;
  high_flows.below_flow_m3_s = 0.5;
  CHECK(*verdict_on(high_flows, counts, 0, DailySeries(45, 0.1)).value == near(900, 1e-12));
  Endpoint least = kMean;
  std::swap(least.min, least.max);
  CHECK(*verdict_on(least, counts).value == near(150, 1e-12));

  counts.push_back(5000);
  CHECK(*verdict_on(kMean, counts).value == near(5000, 1e-12));
  // A day of none counts as 1 in 100 mL.
  CHECK(*verdict_on(kMean, {0, 1e5, 1e5, 1e5, 1e5}).value == near(1e4, 1e-12));
}

TEST_CASE("10% of a month is three days of 30 or 31, and two of 28") {
  DailySeries counts(120, 100);
  for (const std::size_t day : {28U, 29U, 30U, 31U, 32U, 100U, 101U, 102U})
    counts[day] = 1000 + static_cast<double>(day);
  Verdict verdict = verdict_on(kTenth, counts);
  CHECK(verdict.met);
  CHECK(*verdict.value == 100);
  CHECK(verdict.failing_days == 8);

  counts[50] = 450;  // February's third.
  verdict = verdict_on(kTenth, counts);
  CHECK_FALSE(verdict.met);
  CHECK(*verdict.value == 450);
  CHECK(verdict.day == 50);
  // Of nine days, none may fail.
  CHECK(*verdict_on(kTenth, {1, 1, 1, 1, 401, 1, 1, 1, 1}).value == 401);
}

// February in 1 m3/s with no die-off, and two sources that add these counts to it, each in its own category.
Scenario two_sources(const DailySeries& first, const DailySeries& second, const Endpoint& endpoint) {
  Scenario scenario = empty_scenario(59, 31);
  scenario.added[kColiform].decay_per_day = 0;
  scenario.reaches[add_reach(scenario, "a")].length_m = 1e-4;
  add_source(scenario, 0, steady_flow(1), only(kColiform, Concentration{50}));
  for (const DailySeries* counts : {&first, &second}) {
    DatedLoad load{DailySeries(31, counts->front() * kKgYrPerGS)};
    for (const double count : *counts) load.kg_yr.push_back(count * kKgYrPerGS);
    const std::size_t category = add_category(scenario, {.id = counts == &first ? "first" : "second"});
    add_source(scenario, 0, NoWater{}, only(kColiform, load)).category = category;
  }
  scenario.endpoints = {endpoint};
  return scenario;
}

TEST_CASE("both methods cut to a geometric mean") {
  // Half the days have 50 + 350 x, and half 50 + 350 x + 3200 y.
  DailySeries storms(14, 0);
  storms.resize(28, 3200);
  const Scenario scenario = two_sources(DailySeries(28, 350), storms, kMean);
  const AllocationOptions options{.order = {{1, 2}}};

  // With one factor, (50 + 350 x) (50 + 3550 x) = 200^2.
  const Allocation top_down = allocate_top_down(scenario, options);
  const double common =
      (-195'000 + std::sqrt(195'000.0 * 195'000 + 4 * 1'242'500.0 * 37'500)) / (2 * 1'242'500);
  CHECK(top_down.met());
  CHECK(top_down.controls.remaining[1][kColiform] == near(common, 1e-4));

  // What is left, 350 x + 1600 y, is greatest at x = 0, where 50 (50 + 3200 y) = 200^2.
  const OptimalAllocation optimal = allocate_optimally(scenario, options);
  CHECK(optimal.allocation.met());
  CHECK(optimal.allocation.controls.remaining[1][kColiform] < 1e-4);
  CHECK(optimal.allocation.controls.remaining[2][kColiform] == near(750.0 / 3200, 1e-3));
  CHECK(optimal.optimality.back().proof == Proof::none);
}

TEST_CASE("both methods let a month's two worst days go, and cut for the third") {
  DailySeries storms(28, 0);
  storms[5] = 9000;
  storms[12] = 8000;
  storms[20] = 1000;
  const Scenario scenario = two_sources(storms, DailySeries(28, 100), kTenth);
  // 50 + 100 + 1000 x = 400.
  const AllocationOptions options{.order = {{1}}};
  for (const Allocation& allocation :
       {allocate_top_down(scenario, options), allocate_optimally(scenario, options).allocation}) {
    CHECK(allocation.met());
    CHECK(allocation.controls.remaining[1][kColiform] == near(0.25, 1e-4));
  }
}

}  // namespace
}  // namespace loadline::test::added_months
