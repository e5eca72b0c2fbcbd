// Water and a tracer in one channel, against Manning's equation solved by bisection.
#include <algorithm>
#include <cmath>

#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/reference.hpp"

namespace loadline::test {
namespace {

TEST_CASE("a flood is routed through the channel's storage") {
  const DailySeries inflow_m3_s{0.1, 0.1, 2, 5, 1, 0.3, 0.1, 0, 0, 0, 0.5, 0.5};
  for (const Channel& channel :
       {Channel{2, 2, 0.04, 0.001}, Channel{0, 3, 0.1, 0.002}, Channel{5, 0, 0.03, 5e-4}}) {
    CAPTURE(channel.bottom_width_m);
    Scenario scenario = empty_scenario(inflow_m3_s.size());
    Reach& reach = scenario.reaches[add_reach(scenario, "creek")];
    reach.length_m = 30000;
    reach.channel = channel;
    add_source(scenario, 0, DatedFlow{inflow_m3_s}, only(kAl, Concentration{3}));

    const DailyValues outlet = outlet_of(scenario);
    double stored_m3 = reference::volume_m3(reach, inflow_m3_s[0]);
    for (std::size_t day = 0; day < inflow_m3_s.size(); ++day) {
      CAPTURE(day);
      // S(O) - S(yesterday) = (inflow - O) x 1 day
      const auto surplus_m3 = [&](double outflow) {
        return reference::volume_m3(reach, outflow) - stored_m3 - (inflow_m3_s[day] - outflow) * 86400;
      };
      const double outflow_m3_s = reference::root(surplus_m3, 0, 10);
      stored_m3 = reference::volume_m3(reach, outflow_m3_s);
      CHECK(outlet.flow_m3_s[day] == near(outflow_m3_s, 1e-5));
      // Storing and releasing water neither makes nor dilutes mass.
      if (!outlet.dry[day]) CHECK(outlet.mg_l[kAl][day] == near(3, 1e-6));
    }
  }
}

TEST_CASE("without dispersion a step arrives whole, after the channel's volume has passed") {
  for (const double length_m : {4000.0, 30000.0, 65000.0}) {
    CAPTURE(length_m);
    Scenario scenario = empty_scenario(8);
    Reach& reach = scenario.reaches[add_reach(scenario, "creek")];
    reach.length_m = length_m;
    add_inflow_series(scenario, 0, kAl, DailySeries(8, 0.1), {1, 1, 11, 11, 11, 11, 11, 11});

    const Simulation simulation = simulate(scenario);
    const double arrival_day = 2 + reference::travel_days(reach, 0.1);
    for (std::size_t day = 0; day < 8; ++day) {
      const double share_after = std::clamp(static_cast<double>(day + 1) - arrival_day, 0.0, 1.0);
      CHECK(simulation.reaches[0].outlet->mg_l[kAl][day] == near(1 + 10 * share_after, 0.002));
    }
    CHECK(simulation.budget[kAl].stored_kg == near(reference::volume_m3(reach, 0.1) * 10 / 1000, 0.002));
  }
}

TEST_CASE("dry days are marked and not judged") {
  Scenario scenario = empty_scenario(6);
  add_reach(scenario, "creek");
  add_source(scenario, 0, DatedFlow{{0.1, 0.1, 0, 0, 0.1, 0.1}}, only(kAl, Concentration{2}));
  scenario.endpoints = {{.pollutant = kAl, .max = 1, .reaches = {0}}};

  const Simulation simulation = simulate(scenario);
  CHECK((simulation.reaches[0].outlet->dry == std::vector<bool>{false, false, true, true, false, false}));
  CHECK(simulation.verdicts.at(0).failing_days == 4);
}

TEST_CASE("a trickle under the dry flow is dry") {
  Scenario scenario = empty_scenario(2);
  add_source(scenario, add_reach(scenario, "creek"), steady_flow(0.9e-5));
  CHECK(outlet_of(scenario).dry.back());
  scenario.solver.dry_flow_m3_s = 0.8e-5;
  CHECK_FALSE(outlet_of(scenario).dry.back());
}

TEST_CASE("a load without water waits, and all of it leaves when water comes") {
  Scenario scenario = empty_scenario(6);
  scenario.reaches[add_reach(scenario, "creek")].length_m = 0.001;
  add_source(scenario, 0, NoWater{}, only(kAl, ConstantLoad{kKgYrPerGS}));
  SUBCASE("from the first day") {
    add_source(scenario, 0, DatedFlow{{0, 0, 0, 0, 1, 1}});
    CHECK(outlet_of(scenario).mg_l[kAl][4] == near(5, 0.002));
  }
  SUBCASE("in a dry spell") {
    add_source(scenario, 0, DatedFlow{{1, 1, 0, 0, 1, 1}});
    CHECK(outlet_of(scenario).mg_l[kAl][4] == near(3, 0.002));
  }
  const Simulation simulation = simulate(scenario);
  CHECK(simulation.reaches[0].outlet->mg_l[kAl][5] == near(1, 0.002));
  CHECK(simulation.budget[kAl].out_kg == near(6 * 86.4, 1e-6));
}

TEST_CASE("a reach that never flows stores its load and has nothing to judge") {
  Scenario scenario = empty_scenario(10);
  add_source(scenario, add_reach(scenario, "gully"), NoWater{}, only(kAl, ConstantLoad{365.25}));
  scenario.endpoints = {{.pollutant = kAl, .max = 1, .reaches = {0}}};

  const Simulation simulation = simulate(scenario);
  CHECK(simulation.budget[kAl].in_kg == near(10, 1e-6));
  CHECK(simulation.budget[kAl].stored_kg == near(10, 1e-6));
  CHECK(simulation.budget[kAl].out_kg == 0);
  CHECK_FALSE(simulation.verdicts.at(0).value.has_value());
  CHECK(simulation.met());
}

}  // namespace
}  // namespace loadline::test
