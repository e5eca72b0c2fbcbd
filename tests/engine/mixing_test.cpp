// Steady mixtures. Each expected value is a sum of loads over a sum of flows.
#include <cmath>

#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {
namespace {

/// So short that each day's water leaves on that day.
Scenario one_short_reach(std::size_t days, std::size_t warm_up_days = 0) {
  Scenario scenario = empty_scenario(days, warm_up_days);
  scenario.reaches[add_reach(scenario, "creek")].length_m = 0.001;
  return scenario;
}

TEST_CASE("tributaries mix in proportion to their flows, from the first day") {
  Scenario scenario = empty_scenario(5);
  const std::size_t mouth = add_reach(scenario, "mouth");
  add_source(scenario, add_reach(scenario, "acid", mouth), steady_flow(0.1), quality(200, 10, 4, 2));
  add_source(scenario, add_reach(scenario, "clean", mouth), steady_flow(0.2), quality(-40, 1, 0, 0.5));
  scenario.reaches[mouth].area_m2 = 10e6;
  add_background_sources(scenario, quality(-20, 0.4, 0.4, 0));
  add_source(scenario, add_reach(scenario, "other outlet"), steady_flow(1), quality(999, 99, 99, 99));

  const DailyValues outlet = outlet_of(scenario, mouth);
  for (std::size_t day = 0; day < 5; ++day) {
    CHECK(outlet.flow_m3_s[day] == near(0.4, 1e-9));
    CHECK(outlet.mg_l[kAcidity][day] == near((20 - 8 - 2) / 0.4, 1e-6));
    CHECK(outlet.mg_l[kFe][day] == near((1 + 0.2 + 0.04) / 0.4, 1e-6));
    CHECK(outlet.mg_l[kAl][day] == near((0.4 + 0.04) / 0.4, 1e-6));
    CHECK(outlet.mg_l[kMn][day] == near((0.2 + 0.1) / 0.4, 1e-6));
  }
}

TEST_CASE("each kind of load gives its own concentration") {
  Scenario scenario = one_short_reach(3);
  add_source(scenario, 0, steady_flow(0.75));
  const auto iron_with = [&](const SourceWater& water, const SourceLoad& load) {
    Scenario loaded = scenario;
    add_source(loaded, 0, water, only(kFe, load));
    return outlet_of(loaded).mg_l[kFe].back();
  };
  CHECK(iron_with(steady_flow(0.25), Concentration{8}) == near(2, 1e-6));
  CHECK(iron_with(LandRunoff{25e6}, Concentration{8}) == near(2, 1e-6));
  CHECK(iron_with(NoWater{}, ConstantLoad{3 * kKgYrPerGS}) == near(4, 1e-6));
  CHECK(iron_with(steady_flow(0.25), ConstantLoad{3 * kKgYrPerGS}) == near(3, 1e-6));
  CHECK(iron_with(steady_flow(0.25), PowerLaw{6, -0.5}) == near(12 * 0.25, 1e-6));
  CHECK(iron_with(NoWater{}, PowerLaw{6, -0.5}) == near(6 / std::sqrt(0.75), 1e-6));
}

TEST_CASE("a load that follows the gauge keeps its mean over the judged days") {
  Scenario scenario = one_short_reach(4, 1);
  scenario.gauges[0].runoff_m_s = {8e-8, 1e-8, 2e-8, 3e-8};
  add_source(scenario, 0, steady_flow(1), only(kFe, FlowFollowingLoad{2 * kKgYrPerGS}));

  const Simulation simulation = simulate(scenario);
  const DailySeries expected_mg_l{8, 1, 2, 3};
  for (std::size_t day = 0; day < 4; ++day) {
    CHECK(simulation.reaches[0].outlet->mg_l[kFe][day] == near(expected_mg_l[day], 1e-5));
  }
  CHECK(simulation.sources[0].kg_yr[kFe] == near(2 * kKgYrPerGS, 1e-9));
  CHECK(simulation.budget[kFe].in_kg == near(14 * 86.4, 1e-6));
}

TEST_CASE("a monthly flow changes on the first of the month") {
  Scenario scenario = one_short_reach(60);
  add_source(scenario, 0, MonthlyFlow{{1, 2, 3}});
  const DailySeries flow_m3_s = outlet_of(scenario).flow_m3_s;
  CHECK(flow_m3_s[30] == near(1, 1e-6));
  CHECK(flow_m3_s[31] == near(2, 1e-6));
  CHECK(flow_m3_s[58] == near(2, 1e-6));
  CHECK(flow_m3_s[59] == near(3, 1e-6));
}

TEST_CASE("a cut scales acid and metals but never alkalinity") {
  Scenario scenario = one_short_reach(3);
  add_source(scenario, 0, steady_flow(0.5), quality(100, 8, 8, 0));
  add_source(scenario, 0, steady_flow(0.5), quality(-40, 2, 2, 0));
  scenario.controls = no_controls(scenario);
  for (PerPollutant<double>& remaining : scenario.controls.remaining) remaining[kAcidity] = 0.5;
  scenario.controls.remaining[0][kFe] = 0.25;

  const Simulation simulation = simulate(scenario);
  const DailyValues& outlet = *simulation.reaches[0].outlet;
  CHECK(outlet.mg_l[kAcidity].back() == near(5, 1e-6));
  CHECK(outlet.mg_l[kFe].back() == near(2, 1e-6));
  CHECK(outlet.mg_l[kAl].back() == near(5, 1e-6));
  CHECK(simulation.sources[0].cuttable_kg_yr[kAcidity] == near(25 * kKgYrPerGS, 1e-9));
  CHECK(simulation.sources[1].kg_yr[kAcidity] == near(-20 * kKgYrPerGS, 1e-9));
  CHECK(simulation.sources[1].cuttable_kg_yr[kAcidity] == 0);
}

TEST_CASE("a dose is in mg/L of the flow that enters the reach's head") {
  Scenario scenario = empty_scenario(3);
  const std::size_t dosed = add_reach(scenario, "dosed");
  add_source(scenario, add_reach(scenario, "above", dosed), steady_flow(0.3), quality(100, 0, 0, 0));
  add_source(scenario, dosed, steady_flow(0.2));
  add_source(scenario, dosed, steady_flow(0.5)).position_m = 400;
  scenario.controls = no_controls(scenario);
  scenario.controls.dose_mg_l[dosed] = 20;

  const ReachResult result = simulate(scenario).reaches[dosed];
  CHECK(result.outlet->mg_l[kAcidity].back() == near(30 - 20 * 0.5, 1e-6));
  CHECK(result.dose_kg_yr == near(20 * 0.5 * kKgYrPerGS, 1e-9));
  CHECK(result.mean_flow_m3_s == near(1, 1e-9));
}

TEST_CASE("pH is a power of net acidity, and flat within 1 mg/L of neutral") {
  const PhCurve curve;
  CHECK(curve.ph(100) == near(6.5 * std::pow(100, -0.04), 1e-12));
  CHECK(curve.ph(-100) == near(6.5 * std::pow(100, 0.04), 1e-12));
  for (const double mg_l : {-1.0, 0.0, 0.3, 1.0}) CHECK(curve.ph(mg_l) == near(6.5, 1e-12));
  CHECK(curve.most_acidity_mg_l(6.5) == near(1, 1e-9));
  CHECK(curve.least_acidity_mg_l(6.5) == near(-1, 1e-9));
  CHECK(curve.most_acidity_mg_l(curve.ph(40)) == near(40, 1e-9));
  CHECK(curve.least_acidity_mg_l(curve.ph(-40)) == near(-40, 1e-9));
}

}  // namespace
}  // namespace loadline::test
