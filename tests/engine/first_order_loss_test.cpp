// Steady plug flow, where C = C0 exp(-k t). The rates are those of the Paint Creek TMDL report, Appendix B.
#include <cmath>

#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/reference.hpp"

namespace loadline::test {
namespace {

constexpr double kPlugFlowM3S = 0.1;
constexpr double kSolverTolerance = SolverSettings{}.tolerance;

/// About a day's travel, with 2 mg/L of iron, 3 of aluminum and 4 of manganese.
Scenario plug_flow(double temperature_c, double acidity_mg_l) {
  Scenario scenario = empty_scenario(5);
  scenario.water_temperature_c.fill(temperature_c);
  scenario.reaches[add_reach(scenario, "creek")].length_m = 20000;
  add_source(scenario, 0, steady_flow(kPlugFlowM3S), quality(acidity_mg_l, 2, 3, 4));
  return scenario;
}

double arrhenius(double kj_mol, double temperature_c) {
  return std::exp(-kj_mol / (8.314e-3 * (temperature_c + 273)));
}

/// Eq. 9, for each mg/L of iron.
double manganese_per_day(double a6, double oxygen_mg_l, double ph, double temperature_c) {
  return a6 * oxygen_mg_l * std::pow(10, 2 * ph) * arrhenius(107.987, temperature_c);
}

void check_every_day(const Scenario& scenario, Pollutant pollutant, double expected_mg_l) {
  const DailyValues outlet = outlet_of(scenario);
  for (const double mg_l : outlet.mg_l[pollutant]) CHECK(mg_l == near(expected_mg_l, kSolverTolerance));
}

TEST_CASE("iron settles at Stokes's velocity over the hydraulic depth (eq. 5-6)") {
  for (const double temperature_c : {2.0, 22.0}) {
    for (const double diameter_m : {1e-6, 3e-6}) {
      Scenario scenario = plug_flow(temperature_c, 0);
      Reach& reach = scenario.reaches[0];
      reach.sediment_diameter_m = diameter_m;
      const double left = std::exp(-reference::settling_per_day(reach, kPlugFlowM3S, temperature_c) *
                                   reference::travel_days(reach, kPlugFlowM3S));
      check_every_day(scenario, kFe, 2 * left);
      const Budget budget = simulate(scenario).budget[kFe];
      CHECK(budget.removed_kg == near(budget.in_kg * (1 - left), 2 * kSolverTolerance));
    }
  }
}

TEST_CASE("aluminum precipitates with the inverse cube of the proton concentration (eq. 11)") {
  struct Case {
    double temperature_c, acidity_mg_l, ph, a7;
  };
  for (const Case& given :
       {Case{20, 0, 6.5, 2e-13}, Case{5, 0, 6.5, 2e-13}, Case{20, 10, 6.5 * std::pow(10, -0.04), 2e-11},
        Case{12, -20, 6.5 * std::pow(20, 0.04), 2e-15}}) {
    CAPTURE(given.ph);
    Scenario scenario = plug_flow(given.temperature_c, given.acidity_mg_l);
    scenario.reaches[0].al_rate = given.a7;
    const double per_day =
        given.a7 * 3160 * std::pow(10, 3 * given.ph) * arrhenius(58.2, given.temperature_c);
    check_every_day(scenario, kAl,
                    3 * std::exp(-per_day * reference::travel_days(scenario.reaches[0], kPlugFlowM3S)));
  }
}

TEST_CASE("manganese oxidizes in proportion to oxygen and iron (eq. 9)") {
  struct Case {
    double temperature_c, oxygen_mg_l;  // Saturation, from Benson and Krause's table.
  };
  for (const Case& given : {Case{20, 9.092}, Case{10, 11.288}}) {
    Scenario scenario = plug_flow(given.temperature_c, 0);
    scenario.reaches[0].mn_rate = 1e5;
    const double per_day = 2 * manganese_per_day(1e5, given.oxygen_mg_l, 6.5, given.temperature_c);
    check_every_day(scenario, kMn,
                    4 * std::exp(-per_day * reference::travel_days(scenario.reaches[0], kPlugFlowM3S)));
  }
}

TEST_CASE("manganese slows as the iron settles out") {
  Scenario scenario = plug_flow(20, 0);
  Reach& reach = scenario.reaches[0];
  reach.mn_rate = 2e5;
  reach.sediment_diameter_m = 2e-6;
  const double settling = reference::settling_per_day(reach, kPlugFlowM3S, 20);
  const double iron_mg_l_days =
      2 * (1 - std::exp(-settling * reference::travel_days(reach, kPlugFlowM3S))) / settling;
  check_every_day(scenario, kMn, 4 * std::exp(-manganese_per_day(2e5, 9.092, 6.5, 20) * iron_mg_l_days));
}

TEST_CASE("a source part-way down a reach reacts only below where it enters") {
  Scenario scenario = plug_flow(15, 0);
  scenario.reaches[0].sediment_diameter_m = 2e-6;
  add_source(scenario, 0, steady_flow(0.3), only(kFe, Concentration{5})).position_m = 15000;
  const auto share_left = [&](double length_m, double flow_m3_s) {
    Reach part = scenario.reaches[0];
    part.length_m = length_m;
    return std::exp(-reference::settling_per_day(part, flow_m3_s, 15) *
                    reference::travel_days(part, flow_m3_s));
  };
  const double mixed_mg_l = (0.1 * 2 * share_left(15000, 0.1) + 0.3 * 5) / 0.4;
  check_every_day(scenario, kFe, mixed_mg_l * share_left(5000, 0.4));
}

TEST_CASE("a stiff reaction takes all of the metal and leaves net acidity as it was") {
  Scenario scenario = plug_flow(20, -200);
  scenario.reaches[0].al_rate = 1e-9;  // About 1e8 a day.
  const Simulation simulation = simulate(scenario);
  const DailyValues& outlet = *simulation.reaches[0].outlet;
  CHECK(outlet.mg_l[kAl].back() >= 0);
  CHECK(outlet.mg_l[kAl].back() < 1e-12);
  CHECK(outlet.mg_l[kAcidity].back() == near(-200, 1e-6));
  CHECK(std::abs(simulation.budget[kAl].error()) < 1e-6);
}

}  // namespace
}  // namespace loadline::test
