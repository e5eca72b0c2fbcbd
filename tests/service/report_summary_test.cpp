// Summaries and daily.csv, from results made up for the purpose.
#include "service/report/daily_csv.hpp"
#include "service/report/summary.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::output {
namespace {

TEST_CASE("summaries fit one screen with thousands of shortfalls and unruly names") {
  const std::string unruly = "\x1b[2J\n" + std::string(300, 'x');
  Scenario scenario{.name = unruly, .period = {Date::of(2000, 1, 1), Date::of(2000, 1, 31)}};
  scenario.sources.push_back({.id = unruly});
  scenario.endpoints.assign(40, {.pollutant = Pollutant::fe, .max = 1.5});
  Allocation allocation;
  for (std::size_t reach = 0; reach < 3000; ++reach) {
    scenario.reaches.push_back({.id = reach == 1234 ? "worst" : unruly});
    const Verdict verdict{.endpoint = reach % 40,
                          .reach = reach,
                          .target = 1.5,
                          .value = reach == 1234 ? 9 : 2,
                          .day = 4,
                          .met = false};
    allocation.allocated.verdicts.push_back(verdict);
    allocation.shortfalls.push_back({verdict, std::vector<Cause>(5, {0, 12, 0.2, CutLimit::floor})});
  }
  const std::string summary = allocation_summary(scenario, allocation, UnitSystem::si);
  check_fits_one_screen(summary, kSummaryLines);
  CHECK(summary.starts_with("3,000 endpoints cannot be met"));
  CHECK(has(summary, "Reach worst, iron: the best reachable is 9 mg/L on 2000-01-05"));
  CHECK(has(summary, "(12 kg/d; at its floor)"));
  CHECK(has(summary, "more in shortfalls.csv"));
  check_fits_one_screen(simulation_summary(scenario, allocation.allocated), kSummaryLines);
}

TEST_CASE("daily.csv leaves out warm-up days, and a dry day's quality") {
  Scenario scenario{.period = {Date::of(2000, 2, 28), Date::of(2000, 3, 1), 1}};
  scenario.reaches = {{.id = "not kept"}, {.id = "=a,b"}};
  Simulation simulation;
  simulation.reaches.resize(2);
  simulation.reaches[1].outlet =
      DailyValues{{9, 0.25, 0}, {{{{9, -0.5, 9}, {9, 1, 9}, {9, 2, 9}, {9, 3, 9}}}}, {false, false, true}};
  std::string text;
  write_daily_csv(scenario, simulation, UnitSystem::si, [&](std::string_view bytes) { text += bytes; });
  CHECK(text ==
        "date,reach,flow (m3/s),ph,net_acidity (mg/L),fe (mg/L),al (mg/L),mn (mg/L)\n"
        "2000-02-29,\"'=a,b\",0.25,6.5,-0.5,1,2,3\n"
        "2000-03-01,\"'=a,b\",0,,,,,\n");
}

}  // namespace
}  // namespace loadline::test::output
