// Reaches whose outflow is supplied, against water and mass balances worked by hand.
#include <cmath>

#include "engine/simulation/model.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/reference.hpp"

namespace loadline::test {
namespace {

// A mine of 1 m3/s at 10 mg/L in a routed reach, then a supplied reach, then another routed one.
Scenario three_reaches(const DailySeries& supplied_m3_s) {
  Scenario scenario = empty_scenario(supplied_m3_s.size());
  add_reach(scenario, "top", 1);
  add_reach(scenario, "middle", 2);
  add_reach(scenario, "mouth");
  scenario.reaches[1].supplied_flow_m3_s = supplied_m3_s;
  add_source(scenario, 0, steady_flow(1), only(kAl, Concentration{10}));
  add_background_sources(scenario, only(kAl, Concentration{2}));
  return scenario;
}

TEST_CASE("the water that a supplied flow gains is background") {
  const Scenario scenario = three_reaches(DailySeries(5, 4));
  const Simulation simulation = simulate(scenario);
  CHECK(scenario.sources.at(1).id == "background:middle");
  CHECK(simulation.sources[1].flow_m3_s == near(3, 1e-9));
  CHECK(simulation.sources[1].kg_yr[kAl] == near(6 * kKgYrPerGS, 1e-9));
  CHECK(simulation.reaches[2].outlet->flow_m3_s[4] == near(4, 1e-9));
  CHECK(simulation.reaches[2].outlet->mg_l[kAl][4] == near((10 + 3 * 2) / 4.0, 1e-6));
  CHECK(simulation.budget[kAl].lost_kg == 0);
}

TEST_CASE("the water that it loses takes its share of the mass") {
  const Simulation simulation = simulate(three_reaches(DailySeries(5, 0.25)));
  CHECK(simulation.sources[1].flow_m3_s == 0);
  CHECK(simulation.reaches[2].outlet->mg_l[kAl][4] == near(10, 1e-6));
  CHECK(simulation.reaches[1].budget[kAl].lost_kg == near(0.75 * 864 * 5, 1e-6));
  CHECK(simulation.reaches[2].budget[kAl].in_kg == near(0.25 * 864 * 5, 1e-6));
  CHECK(simulation.budget[kAl].out_kg == near(864 * 5, 1e-6));
}

TEST_CASE("storage follows a supplied flow, and water and mass close through floods and dry days") {
  DailySeries supplied_m3_s;
  for (int day = 0; day < 700; ++day)
    supplied_m3_s.push_back(day % 50 > 44 ? 0 : std::exp(3 * std::sin(day * 0.9)));
  Scenario scenario = three_reaches(supplied_m3_s);
  Reach& reach = scenario.reaches[1];
  reach.length_m = 20000;
  reach.sediment_diameter_m = 3e-6;
  SUBCASE("in one segment") {
    const Model model(scenario);
    const SegmentFlow& flow = model.flows[1];
    for (std::size_t day = 1; day < 45; ++day) {
      const double held_m3 = reference::volume_m3(reach, supplied_m3_s[day]);
      const double needed_m3 =
          86400 * (supplied_m3_s[day] - 1) + held_m3 - reference::volume_m3(reach, supplied_m3_s[day - 1]);
      CHECK(flow.storage_m3[day] == near(held_m3, 1e-6));
      CHECK(flow.gained_m3_day[day] - flow.lost_m3_day[day] == near(needed_m3, 1e-5));
      CHECK(flow.gained_m3_day[day] * flow.lost_m3_day[day] == 0);
    }
  }
  SUBCASE("with dispersion, and sources along it") {
    reach.dispersion_m2_day = 1e6;
    add_source(scenario, 1, steady_flow(0.5), quality(50, 20, 5, 1)).position_m = 15000;
    add_source(scenario, 1, steady_flow(0.1), quality(50, 20, 5, 1)).position_m = 20000;
  }
  const Simulation simulation = simulate(scenario);
  const DailyValues& outlet = simulation.reaches[1].outlet.value();
  for (std::size_t day = 0; day < supplied_m3_s.size(); ++day) {
    CHECK(std::abs(outlet.flow_m3_s[day] - supplied_m3_s[day]) <= 1e-14 * supplied_m3_s[day]);
    CHECK(outlet.dry[day] == (supplied_m3_s[day] == 0));
  }
  CHECK(simulation.budget[kAl].lost_kg > 0);
  for (const Pollutant pollutant : {kAcidity, kFe, kAl}) {
    CHECK(std::abs(simulation.budget[pollutant].error()) < 1e-6);
    CHECK(std::abs(simulation.reaches[1].budget[pollutant].error()) < 1e-6);
  }
}

}  // namespace
}  // namespace loadline::test
