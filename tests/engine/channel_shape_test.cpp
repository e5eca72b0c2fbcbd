// Flood plains and ratings, against the printed equations and power laws worked by hand.
#include <array>
#include <cmath>

#include "engine/hydrology/cross_section.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/reference.hpp"

namespace loadline::test {
namespace {

Channel with_plain() {
  return {.bottom_width_m = 2,
          .side_slope = 2,
          .manning_n = 0.04,
          .slope = 0.001,
          .bank_depth_m = 0.5,
          .flood_plain_width_m = 40};
}

// Eq. 27-29 as printed, for that channel.
double printed_area_m2(double h) {
  return (2 + 2 * std::min(h, 0.5)) * std::min(h, 0.5) + 40 * std::max(0.0, h - 0.5);
}
double printed_flow_m3_s(double h) {
  const double perimeter_m =
      2 + 2 * std::min(h, 0.5) * std::sqrt(5.0) + (h > 0.5 ? 40 - 2 - 2 * 3 * 0.5 + 2 * h : 0);
  return printed_area_m2(h) * std::pow(printed_area_m2(h) / perimeter_m, 2.0 / 3) * std::sqrt(0.001) / 0.04;
}

// Q = A^2 / 10 and T = 2 sqrt(A) up to 4 m2; then Q = 1.6 sqrt(A / 4) and T = A.
Channel rated() {
  return {.rating = Rating(std::array<RatingPoint, 3>{{{0.1, 1, 2, 3}, {1.6, 4, 4, 6}, {3.2, 16, 16, 24}}})};
}

Scenario channel_with(const Channel& channel, double length_m, const DailySeries& inflow_m3_s) {
  Scenario scenario = empty_scenario(inflow_m3_s.size());
  Reach& reach = scenario.reaches[add_reach(scenario, "creek")];
  reach.length_m = length_m;
  reach.channel = channel;
  add_source(scenario, 0, DatedFlow{inflow_m3_s}, quality(0, 10, 3, 0));
  return scenario;
}

TEST_CASE("a flood plain carries the printed flow, or the full channel's where that is more") {
  CHECK(printed_flow_m3_s(0.51) < printed_flow_m3_s(0.5) / 2);
  for (int cm = 1; cm < 150; ++cm) {
    const double h = cm / 100.0;
    const double flow_m3_s = std::max(printed_flow_m3_s(h), printed_flow_m3_s(std::min(h, 0.5)));
    CHECK(section_with_area(with_plain(), printed_area_m2(h)).flow_m3_s == near(flow_m3_s, 1e-12));
    if (cm < 50 || flow_m3_s > printed_flow_m3_s(0.5)) {
      CHECK(section_at_flow(with_plain(), flow_m3_s).area_m2 == near(printed_area_m2(h), 1e-10));
    }
  }
}

TEST_CASE("a rating follows power laws between its rows and beyond them") {
  CHECK(section_at_flow(rated(), 0.4).area_m2 == near(2, 1e-10));
  CHECK(section_at_flow(rated(), 2.4).top_width_m == near(9, 1e-10));
  CHECK(section_at_flow(rated(), 2.4).hydraulic_radius_m == near(2.0 / 3, 1e-10));
  CHECK(section_at_flow(rated(), 0.001).area_m2 == near(0.1, 1e-10));
  // Above the table the velocity holds, and the width grows as the root of the area.
  CHECK(section_at_flow(rated(), 12.8).area_m2 == near(64, 1e-10));
  CHECK(section_at_flow(rated(), 12.8).top_width_m == near(32, 1e-10));
}

TEST_CASE("routing is as close to bisection at a kink as elsewhere") {
  DailySeries inflow_m3_s;
  for (int day = 0; day < 400; ++day)
    inflow_m3_s.push_back(0.8 * std::exp(2 * std::sin(day * 0.37) * std::sin(day * 0.011)));
  for (const Channel& channel : {with_plain(), rated()}) {
    const DailyValues outlet = outlet_of(channel_with(channel, 20000, inflow_m3_s));
    double stored_m3 = 20000 * section_at_flow(channel, inflow_m3_s[0]).area_m2;
    for (std::size_t day = 0; day < inflow_m3_s.size(); ++day) {
      const double water_m3 = stored_m3 + 86400 * inflow_m3_s[day];
      const auto surplus_m3 = [&](double area) {
        return 20000 * area + 86400 * section_with_area(channel, area).flow_m3_s - water_m3;
      };
      stored_m3 = 20000 * reference::root(surplus_m3, 0, 100);
      CHECK(outlet.flow_m3_s[day] == near((water_m3 - stored_m3) / 86400, 1e-5));
      CHECK(outlet.mg_l[kAl][day] == near(3, 1e-6));
    }
  }
}

TEST_CASE("iron settles over the whole water surface: ln(in / out) = Vs T L / Q") {
  const auto check = [](const Channel& channel, double flow_m3_s, double top_width_m) {
    Scenario scenario = channel_with(channel, 5000, DailySeries(3, flow_m3_s));
    scenario.reaches[0].sediment_diameter_m = 3e-6;
    Reach flume = scenario.reaches[0];
    flume.channel = {top_width_m, 0, 0.04, 0.001};
    const double exponent =
        reference::settling_per_day(flume, flow_m3_s, 15) * reference::travel_days(flume, flow_m3_s);
    CHECK(std::log(10 / outlet_of(scenario).mg_l[kFe][2]) == near(exponent, 1e-3));
  };
  check(with_plain(), printed_flow_m3_s(0.25), 3);
  check(with_plain(), printed_flow_m3_s(0.7), 40);
  check(rated(), 2.4, 9);
}

TEST_CASE("days that fail eq. 31 are counted, but not dry ones") {
  // With n = 0.012 and S = 0.01, rough flow needs R above 0.1021 m.
  const double least_m = std::pow(9.54e-14 / std::pow(0.012, 6), 2) / 0.01;
  const double depth_m = least_m * 2 / (2 - 2 * least_m);
  const double limit_m3_s = 2 * depth_m * std::pow(least_m, 2.0 / 3) * 0.1 / 0.012;
  const DailySeries flows{1.01 * limit_m3_s, 0.99 * limit_m3_s, 0.1 * limit_m3_s, 0, 5 * limit_m3_s};
  const auto days = [&](const Channel& channel) {
    return simulate(channel_with(channel, 10, flows)).reaches[0].days_not_fully_rough;
  };
  CHECK(days({2, 0, 0.012, 0.01}) == 2);
  CHECK(days({2, 0, 0.04, 0.01}) == 0);
  CHECK(days({2, 0, 0.012, 0.01, 0.2, 200}) == 3);  // The flood is a thin sheet on the plain.
  CHECK(days(rated()) == 0);
}

}  // namespace
}  // namespace loadline::test
