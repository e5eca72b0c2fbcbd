// Loads that change by the day. Expected values are sums done by hand.
#include "engine/watershed/daily_sum.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {
namespace {

// The load of the first source in g/s, or without a pollutant its water in m3/s.
void check_days(const Scenario& scenario, std::optional<Pollutant> pollutant, const DailySeries& expected,
                double remaining = 1) {
  const Calendar calendar(scenario.period);
  const DailySeries stream_m3_day(calendar.days(), 4 * kSecondsPerDay);
  DailySum sum(scenario, calendar);
  if (pollutant) {
    sum.add_load(scenario.sources[0], *pollutant, remaining, stream_m3_day);
  } else {
    sum.add_water(scenario.sources[0]);
  }
  for (std::size_t day = 0; day < expected.size(); ++day) {
    INFO("day ", day);
    CHECK(sum.on(day) / kSecondsPerDay == doctest::Approx(expected[day]).epsilon(1e-12));
  }
  CHECK(sum.judged_mean() / kSecondsPerDay == near(calendar.judged_mean(expected), 1e-12));
}

TEST_CASE("a source's water and every form of load run from its start to its end") {
  Scenario scenario = empty_scenario(5);
  Source& source = add_source(scenario, add_reach(scenario, "a"), steady_flow(2));
  source.start = scenario.period.date_of(1);
  source.end = scenario.period.date_of(2);
  check_days(scenario, {}, {0, 2, 2, 0, 0});
  const std::vector<SourceLoad> six_g_s{
      Concentration{3}, ConstantLoad{6 * kKgYrPerGS},          FlowFollowingLoad{6 * kKgYrPerGS},
      PowerLaw{1.5, 1}, DatedConcentration{DailySeries(5, 3)}, DatedLoad{DailySeries(5, 6 * kKgYrPerGS)}};
  for (const SourceLoad& load : six_g_s) {
    source.loads[kFe] = load;
    check_days(scenario, kFe, {0, 3, 3, 0, 0}, 0.5);
  }
  source.water = NoWater{};
  source.loads[kFe] = PowerLaw{3, -0.5};  // In the stream's 4 m3/s.
  source.start = scenario.period.start + -100;
  check_days(scenario, kFe, {6, 6, 6, 0, 0});
}

TEST_CASE("a load that follows the flow keeps its mean over the days that it runs") {
  Scenario scenario = empty_scenario(4);
  scenario.gauges[0].runoff_m_s = {9e-8, 9e-8, 1e-8, 3e-8};
  add_source(scenario, add_reach(scenario, "a"), NoWater{}, only(kFe, FlowFollowingLoad{2 * kKgYrPerGS}))
      .start = scenario.period.date_of(2);
  check_days(scenario, kFe, {0, 0, 1, 3});
}

TEST_CASE("a cut scales only the acid days of a series") {
  Scenario scenario = empty_scenario(4);
  add_source(scenario, add_reach(scenario, "a"), DatedFlow{{1, 2, 3, 4}},
             only(kAcidity, DatedConcentration{{10, -10, 20, -5}}));
  check_days(scenario, kAcidity, {2.5, -20, 15, -20}, 0.25);
  const Simulation simulation = simulate(scenario);
  CHECK(simulation.sources[0].kg_yr[kAcidity] == near(30.0 / 4 * kKgYrPerGS, 1e-9));
  CHECK(simulation.sources[0].cuttable_kg_yr[kAcidity] == near(70.0 / 4 * kKgYrPerGS, 1e-9));
  CHECK(std::abs(simulation.budget[kAcidity].error()) < 1e-9);
}

}  // namespace
}  // namespace loadline::test
