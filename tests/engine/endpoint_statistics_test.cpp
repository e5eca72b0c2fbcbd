// Each kind of endpoint, on daily values that are laid down by the test and judged by hand.
#include <cmath>
#include <utility>

#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {
namespace {

struct Record {
  DailySeries mg_l;
  DailySeries m3_s;  ///< 1 on every day if empty.
  std::size_t warm_up_days = 0;
};

/// Judges a reach so short that its outlet repeats the record.
std::vector<Verdict> verdicts_on(Record record, Endpoint endpoint) {
  Scenario scenario = empty_scenario(record.mg_l.size(), record.warm_up_days);
  scenario.reaches[add_reach(scenario, "creek")].length_m = 0.001;
  record.m3_s.resize(record.mg_l.size(), 1);
  add_inflow_series(scenario, 0, endpoint.pollutant, record.m3_s, record.mg_l);
  endpoint.reaches = {0};
  scenario.endpoints = {endpoint};
  return simulate(scenario).verdicts;
}

Verdict verdict_on(Record record, Endpoint endpoint) {
  return verdicts_on(std::move(record), std::move(endpoint)).at(0);
}

double value_on(Record record, Endpoint endpoint) {
  return verdict_on(std::move(record), std::move(endpoint)).value.value();
}

doctest::Approx about(double mg_l) {
  return near(mg_l, 1e-4);
}

TEST_CASE("each bound is judged on its worst day") {
  const std::vector<Verdict> verdicts =
      verdicts_on({{3, 7, 1, 9, 4, 6}}, {.pollutant = kAl, .min = 0.5, .max = 5});
  REQUIRE(verdicts.size() == 2);
  CHECK(verdicts[0].bound == Bound::min);
  CHECK(verdicts[0].value.value() == about(1));
  CHECK(verdicts[0].day == 2);
  CHECK(verdicts[0].met);
  CHECK(verdicts[1].bound == Bound::max);
  CHECK(verdicts[1].value.value() == about(9));
  CHECK(verdicts[1].day == 3);
  CHECK(verdicts[1].failing_days == 3);
  CHECK_FALSE(verdicts[1].met);
}

TEST_CASE("a margin tightens both bounds, by a share or by an amount") {
  const Endpoint share{.pollutant = kAl, .min = 2, .max = 10, .margin = {0.05, true}};
  CHECK(share.target(Bound::min) == near(2.1, 1e-12));
  CHECK(share.target(Bound::max) == near(9.5, 1e-12));
  const Endpoint amount{.is_ph = true, .min = 6, .max = 9, .margin = {0.5, false}};
  CHECK(amount.target(Bound::min) == 6.5);
  CHECK(amount.target(Bound::max) == 8.5);

  const Verdict verdict = verdicts_on({{9.7, 9.7}}, share).at(1);
  CHECK(verdict.criterion == 10);
  CHECK(verdict.target == near(9.5, 1e-12));
  CHECK_FALSE(verdict.met);
}

TEST_CASE("an endpoint is met to within one part in a million") {
  CHECK(verdict_on({DailySeries(3, 2 * (1 + 0.5e-6))}, {.pollutant = kAl, .max = 2}).met);
  CHECK_FALSE(verdict_on({DailySeries(3, 2 * (1 + 2e-6))}, {.pollutant = kAl, .max = 2}).met);
}

TEST_CASE("warm-up days are neither judged nor averaged") {
  const Record record{.mg_l = {90, 90, 1, 1, 1, 1, 5, 1}, .warm_up_days = 2};
  const Verdict verdict = verdict_on(record, {.pollutant = kAl, .max = 6});
  CHECK(verdict.value.value() == about(5));
  CHECK(verdict.day == 6);
  CHECK(value_on(record, {.pollutant = kAl, .max = 6, .average_days = 4}) == about(2));
}

TEST_CASE("an average trails, and is not weighted by flow") {
  const Verdict verdict = verdict_on({{1, 1, 1, 1, 8, 2, 4, 6, 1, 1}, {1, 1, 1, 1, 5, 1, 2, 1, 1, 1}},
                                     {.pollutant = kFe, .max = 3.5, .average_days = 4});
  CHECK(verdict.value.value() == about(5));
  CHECK(verdict.day == 7);
  CHECK(verdict.failing_days == 2);  // 3.75 and 5
}

TEST_CASE("a percentile interpolates as PERCENTILE.INC does") {
  const Record record{{30, 10, 50, 20, 40}};
  for (const auto& [percent, mg_l] : {std::pair{0, 10}, {10, 14}, {50, 30}, {90, 46}, {100, 50}}) {
    CHECK(value_on(record, {.pollutant = kMn, .max = 1, .percentile = percent}) == about(mg_l));
  }
  CHECK(verdict_on(record, {.pollutant = kMn, .max = 47, .percentile = 90}).met);
  CHECK(value_on(record, {.pollutant = kMn, .min = 1, .percentile = 10}) == about(14));
}

TEST_CASE("one exceedance is allowed for each whole three years") {
  for (const auto& [days, mg_l] : {std::pair<std::size_t, double>{900, 9}, {1200, 8}, {2300, 7}}) {
    Record record{DailySeries(days, 1)};
    record.mg_l[100] = 8;
    record.mg_l[101] = 9;
    record.mg_l[500] = 7;
    const Verdict verdict = verdict_on(record, {.pollutant = kAl, .max = 7.5, .exceedances = Exceedances{}});
    CHECK(verdict.value.value() == about(mg_l));
    CHECK(verdict.failing_days == 2);
    CHECK(verdict.met == (days == 2300));
  }
}

TEST_CASE("an excursion spans at most one averaging period") {
  const Endpoint endpoint{.pollutant = kFe, .max = 2, .average_days = 4, .exceedances = Exceedances{}};
  Record record{DailySeries(1200, 1)};
  record.mg_l[100] = 21;  // Four averages of 6: one excursion.
  CHECK(verdict_on(record, endpoint).met);
  CHECK(value_on(record, endpoint) == about(1));
  record.mg_l[101] = 21;  // 6, 11, 11, 11, 6: two.
  CHECK_FALSE(verdict_on(record, endpoint).met);
  CHECK(value_on(record, endpoint) == about(6));
}

TEST_CASE("low flows are left out after the average is taken") {
  const Record record{{1, 1, 9, 3, 1}, {1, 1, 0.2, 1, 1}};
  CHECK(value_on(record, {.pollutant = kAl, .max = 1, .below_flow_m3_s = 0.5}) == about(3));
  CHECK(value_on(record, {.pollutant = kAl, .max = 1, .average_days = 2, .below_flow_m3_s = 0.5}) ==
        about(6));
  const Verdict unjudged = verdict_on(record, {.pollutant = kAl, .max = 1, .below_flow_m3_s = 2});
  CHECK_FALSE(unjudged.value.has_value());
  CHECK(unjudged.met);
}

TEST_CASE("the lowest pH falls on the most acid day") {
  const std::vector<Verdict> verdicts = verdicts_on({{5, 40, 0.5, 10}}, {.is_ph = true, .min = 6, .max = 9});
  CHECK(verdicts.at(0).value.value() == about(6.5 * std::pow(40, -0.04)));
  CHECK(verdicts.at(0).day == 1);
  CHECK(verdicts.at(0).failing_days == 2);  // pH 6 is 7.4 mg/L.
  CHECK(verdicts.at(1).value.value() == about(6.5));
  CHECK(verdicts.at(1).met);
}

TEST_CASE("`along` finds the worst place in a reach") {
  Scenario scenario = empty_scenario(3);
  scenario.reaches[add_reach(scenario, "creek")].sediment_diameter_m = 2e-6;
  add_source(scenario, 0, steady_flow(0.1));
  add_source(scenario, 0, steady_flow(0.1), only(kFe, Concentration{8})).position_m = 300;
  add_source(scenario, 0, steady_flow(0.6)).position_m = 700;
  scenario.endpoints = {{.pollutant = kFe, .max = 2, .reaches = {0}},
                        {.pollutant = kFe, .max = 2, .along = true, .reaches = {0}}};

  const std::vector<Verdict> verdicts = simulate(scenario).verdicts;
  CHECK(verdicts.at(0).met);
  CHECK(verdicts.at(0).position_m == 1000);
  CHECK(verdicts.at(1).value.value() == about(4));
  CHECK(verdicts.at(1).position_m == 300);
  CHECK_FALSE(verdicts.at(1).met);
}

TEST_CASE("an endpoint is judged only in its own reaches, each with its own pH curve") {
  Scenario scenario = empty_scenario(3);
  const std::size_t lower = add_reach(scenario, "lower");
  const std::size_t upper = add_reach(scenario, "upper", lower);
  scenario.reaches[lower].ph_curve = {7, -0.01};
  add_source(scenario, upper, steady_flow(1), quality(100, 1, 0, 0));
  scenario.endpoints = {{.pollutant = kFe, .max = 2, .reaches = {upper}},
                        {.is_ph = true, .min = 6, .reaches = {upper, lower}}};

  const std::vector<Verdict> verdicts = simulate(scenario).verdicts;
  REQUIRE(verdicts.size() == 3);
  CHECK(verdicts[0].reach == lower);
  CHECK(verdicts[0].value.value() == about(7 * std::pow(100, -0.02)));
  CHECK(verdicts[1].endpoint == 0);
  CHECK(verdicts[2].value.value() == about(6.5 * std::pow(100, -0.04)));
}

}  // namespace
}  // namespace loadline::test
