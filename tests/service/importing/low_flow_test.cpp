#include "engine/hydrology/low_flow.hpp"

#include <cmath>

#include "service/input/dates.hpp"
#include "tests/service/importing/importing_support.hpp"
#include "tests/service/input_support.hpp"

namespace loadline::test::importing {

TEST_CASE("low-flow matches the USGS's published results for gauge 05484500" * needs_shared()) {
  const Scratch scratch;
  check_printed(run_words({"low-flow", real_file("flow/05484500_annual_7day_minima.csv"), "--units", "us",
                           "--out", scratch / "out"}),
                {"41.71"});
  const Words lines = lines_of(text_of(scratch / "out/low_flow.csv"));
  const std::vector published{41.710, 131.140, 62.016, 29.979};
  REQUIRE(lines.size() == 5);
  for (std::size_t row = 0; row < published.size(); ++row)
    CHECK(std::stod(lines[row + 1].substr(lines[row + 1].find(',') + 1)) == near(published[row], 1e-4));
}

TEST_CASE("low flows follow the closed forms, with dry years by conditional probability") {
  // Logarithms -1, 0, 1: no skew and a deviation of 1. The normal table gives z = -1.281552 at 10%.
  std::vector minima{std::exp(-1.0), 1.0, std::exp(1.0)};
  CHECK(*low_flow(minima, 10) == near(std::exp(-1.281552), 1e-6));
  minima.push_back(0);
  CHECK(*low_flow(minima, 10) == 0);
  CHECK(*low_flow(minima, 1 / (0.25 + 0.75 * 0.1)) == near(std::exp(-1.281552), 1e-6));
  // Logarithms 0, 0, 0, 4: mean 1, deviation 2 and skew 2, which is an exponential distribution.
  CHECK(*low_flow(std::vector{1.0, 1.0, 1.0, std::exp(4.0)}, 10) ==
        near(std::exp(1 + 2 * (-std::log(0.9) - 1)), 1e-9));
  CHECK_FALSE(low_flow(std::vector{1.0, 2.0}, 10));
}

TEST_CASE("annual minima are of complete climatic years") {
  const Date start = Date::of(2000, 1, 1);
  std::vector<double> flows(1600, 8);
  const auto on = [&](int year, int month, int day) -> double& {
    return flows[static_cast<std::size_t>(Date::of(year, month, day) - start)];
  };
  on(2000, 3, 31) = 0;
  on(2001, 3, 31) = 1;
  on(2002, 6, 1) = std::nan("");
  const std::vector<AnnualMinimum> minima = annual_minima(start, flows, 7);
  REQUIRE(minima.size() == 3);
  CHECK(minima[0].flow == 7);
  CHECK(minima[1].flow == 8);
  CHECK(minima[2].year_start == Date::of(2003, 4, 1));
}

TEST_CASE("below_flow: 7Q10 is the gauge's whole record by area, plus steady discharges") {
  std::string gauge = "date,flow (m3/s)\n";
  for (Date day = Date::of(2008, 1, 1); day < Date::of(2020, 2, 1); day = day + 1)
    gauge += format_date(day) + (day.civil().month == 9 ? ",0.2\n" : ",3\n");
  const ScenarioFile file = read_small({{"hydrology", "{gauge: {file: g.csv, drainage_area: 100 km2}}"},
                                        {"categories", "{mine: {kind: point}}"},
                                        {"sources", "[{id: s, reach: down, category: mine, flow: 3 L/s}]"},
                                        {"endpoints", "[{pollutant: fe, max: 1, below_flow: 7Q10}]"}},
                                       {{"g.csv", gauge}});
  REQUIRE(file.scenario.endpoints.size() == 2);
  CHECK(file.scenario.endpoints[0].below_flow_m3_s == near(0.2 * 5 / 100, 1e-9));
  CHECK(file.scenario.endpoints[1].below_flow_m3_s == near(0.2 * 10 / 100 + 0.003, 1e-9));
  CHECK(file.scenario.endpoints[1].reaches == std::vector<std::size_t>{1});
  CHECK(has(to_text(file.warnings), "11 complete climatic years between 2008-04-01 and 2019-03-31"));
}

}  // namespace loadline::test::importing
