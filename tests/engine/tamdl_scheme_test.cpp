// The TAMDL solver's order of accuracy, its budget, and the runs that it refuses.
#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/hydrology/cross_section.hpp"
#include "engine/tamdl/maccormack.hpp"
#include "engine/treatment/catalog.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {
namespace {

Simulation tamdl_run(const Scenario& scenario) {
  return simulate(scenario, {.solver = Solver::tamdl});
}

DailySeries outlet_mg_l(const Scenario& scenario, Pollutant pollutant) {
  return tamdl_run(scenario).reaches[0].outlet->mg_l[pollutant];
}

double area_m2(const Scenario& scenario, double m3_s) {
  return section_at_flow(scenario.reaches[0].channel, m3_s).area_m2;
}

Scenario one_reach(std::size_t days, double length_m) {
  Scenario scenario = empty_scenario(days);
  scenario.reaches[add_reach(scenario, "creek")].length_m = length_m;
  return scenario;
}

// Exact: a Gaussian stays one, with variance s^2 + 2 D t. Here V = 1 and the channel is 1 long.
double pulse_error(std::size_t gaps) {
  constexpr double kDispersion = 1e-4;
  constexpr double kPulseDays = 0.4;
  const auto exact = [&](double x, double days) {
    const double variance = 0.04 * 0.04 + 2 * kDispersion * days;
    return 0.04 / std::sqrt(variance) * std::exp(-std::pow(x - 0.3 - days, 2) / (2 * variance));
  };
  const double dx = 1 / static_cast<double>(gaps);
  const double dt = kPulseDays / static_cast<double>(gaps);
  std::vector<double> mg_l(gaps + 1);
  std::vector<double> next(gaps);
  for (std::size_t i = 0; i <= gaps; ++i) mg_l[i] = exact(static_cast<double>(i) * dx, 0);
  for (std::size_t step = 0; step < gaps; ++step) {
    tamdl::maccormack_step(dt / dx, kDispersion * dt / (dx * dx), mg_l, next);
    std::ranges::copy(next, mg_l.begin() + 1);
  }
  double worst = 0;
  for (std::size_t i = 0; i <= gaps; ++i)
    worst = std::max(worst, std::abs(mg_l[i] - exact(static_cast<double>(i) * dx, kPulseDays)));
  return worst;
}

double largest_difference(const DailySeries& one, const DailySeries& other) {
  double largest = 0;
  for (std::size_t day = 0; day < one.size(); ++day)
    largest = std::max(largest, std::abs(one[day] - other[day]));
  return largest;
}

}  // namespace

TEST_CASE("TAMDL's nodes are at least five, and no further apart than the setting") {
  CHECK(tamdl::Grid::along(348, 200).nodes == 5);
  CHECK(tamdl::Grid::along(1000, 200).nodes == 6);
  CHECK(tamdl::Grid::along(1001, 200).nodes == 7);
  // Eq. 41 by hand: 200^2 / (2 x 100,000 + 10,000 x 200).
  CHECK(tamdl::Grid::along(1000, 200).step_limit_days(10000, 100000) == near(1.0 / 55, 1e-12));
}

TEST_CASE("MacCormack's method is of second order on a Gaussian pulse") {
  CHECK(std::log2(pulse_error(200) / pulse_error(400)) == near(2, 0.05));
  CHECK(std::log2(pulse_error(400) / pulse_error(800)) == near(2, 0.05));
}

TEST_CASE("the TAMDL solver is of second order on a smooth pulse, inlet and outlet included") {
  constexpr std::size_t kPulseDays = 24;
  Scenario scenario = one_reach(kPulseDays, 20000);
  scenario.reaches[0].dispersion_m2_day = 1e6;
  DailySeries mg_l;
  for (std::size_t day = 0; day < kPulseDays; ++day)
    mg_l.push_back(10 * std::exp(-std::pow((static_cast<double>(day) - 10) / 3, 2)));
  add_inflow_series(scenario, 0, kFe, DailySeries(kPulseDays, 0.02), mg_l);
  // Richardson: the differences between grids fall as the errors do. The Courant number is held.
  std::vector<DailySeries> results;
  for (const double spacing_m : {400.0, 200.0, 100.0}) {
    scenario.solver.node_spacing_m = spacing_m;
    scenario.solver.max_step_days = spacing_m / 40000;
    results.push_back(outlet_mg_l(scenario, kFe));
  }
  const double order =
      std::log2(largest_difference(results[0], results[1]) / largest_difference(results[1], results[2]));
  CHECK(order == near(2, 0.1));
}

TEST_CASE("the TAMDL solver converges to the closed form for decay below a fixed inlet, at Peclet 5") {
  constexpr double kPeclet = 5;
  constexpr double kDamkohler = 2;
  Scenario scenario = one_reach(2, 1000);
  const double velocity_m_day = 0.05 * kSecondsPerDay / area_m2(scenario, 0.05);
  scenario.reaches[0].dispersion_m2_day = velocity_m_day * 1000 / kPeclet;
  scenario.reaches[0].limestone_rate_per_day = kDamkohler * velocity_m_day / 1000;
  scenario.chemistry.limestone_alkalinity_mg_l = 0;
  add_source(scenario, 0, steady_flow(0.05), only(kAcidity, Concentration{100}));
  // C = a e^(r1 x) + b e^(r2 x), with C(0) = 100 and no gradient at x = 1.
  const double root = std::sqrt(1 + 4 * kDamkohler / kPeclet);
  const double r1 = kPeclet / 2 * (1 + root);
  const double r2 = kPeclet / 2 * (1 - root);
  const double exact = 100 * (r1 - r2) / (r1 * std::exp(-r2) - r2 * std::exp(-r1));
  double last_error = 1;
  for (const double spacing_m : {200.0, 100.0, 50.0, 25.0}) {
    scenario.solver.node_spacing_m = spacing_m;
    const double error = std::abs(outlet_mg_l(scenario, kAcidity).back() / exact - 1);
    CHECK(error < last_error / 2);
    last_error = error;
  }
  CHECK(last_error < 0.002);
}

TEST_CASE("the TAMDL solver keeps mass in steady flow") {
  Scenario scenario = one_reach(8, 5000);
  add_inflow_series(scenario, 0, kFe, DailySeries(8, 0.05), {1, 9, 2, 30, 1, 1, 1, 1});
  add_source(scenario, 0, steady_flow(0.02), only(kFe, Concentration{3})).position_m = 1700;
  CHECK(std::abs(tamdl_run(scenario).budget[kFe].error()) < 1e-9);
}

TEST_CASE("the TAMDL solver makes mass in unsteady flow, and its budget shows how much") {
  // A constant load fills the channel at low flow; then a flood swells the channel at that concentration.
  constexpr double kLow = 0.01;
  constexpr double kHigh = 1;
  Scenario scenario = one_reach(8, 5000);
  add_source(scenario, 0, DatedFlow{{kLow, kLow, kLow, kHigh, kHigh, kHigh, kHigh, kHigh}},
             only(kFe, ConstantLoad{0.1 * kKgYrPerGS}));
  const Simulation tamdl = tamdl_run(scenario);
  const double made_kg = 1e-3 * (0.1 / kLow) * 5000 * (area_m2(scenario, kHigh) - area_m2(scenario, kLow));
  CHECK(-tamdl.budget[kFe].error() * tamdl.budget[kFe].gross_kg == near(made_kg, 0.01));
  CHECK(tamdl.reaches[0].outlet->flow_m3_s[3] == near(kHigh, 1e-12));  // Not routed.
  CHECK(std::abs(simulate(scenario).budget[kFe].error()) < 1e-9);
}

TEST_CASE("under the TAMDL solver a load waits through dry days for water") {
  Scenario scenario = one_reach(7, 1000);
  scenario.reaches[0].dispersion_m2_day = 1000;
  add_source(scenario, 0, DatedFlow{{0, 0, 0, 1, 1, 0, 0}}, only(kAl, ConstantLoad{kKgYrPerGS}));
  add_source(scenario, 0, NoWater{}, only(kFe, ConstantLoad{kKgYrPerGS}));
  scenario.reaches[0].sediment_diameter_m = 5e-6;
  const Simulation tamdl = tamdl_run(scenario);
  const DailyValues& outlet = *tamdl.reaches[0].outlet;
  CHECK(outlet.dry == std::vector<bool>{true, true, true, false, false, true, true});
  // Five days of 1 g/s leave in two days, but for what the channel holds; two more days' load is waiting.
  const double held_mg_l = 1000 * area_m2(scenario, 1) / kSecondsPerDay;
  CHECK(outlet.mg_l[kAl][3] + outlet.mg_l[kAl][4] == near(5 - held_mg_l, 1e-3));
  CHECK(tamdl.budget[kAl].stored_kg == near(2 * 86.4, 1e-9));
  CHECK(std::ranges::all_of(outlet.mg_l[kFe], [](double mg_l) { return mg_l >= 0 && mg_l < 4; }));
}

TEST_CASE("under the TAMDL solver a supplied flow gains and loses water with no storage") {
  Scenario scenario = one_reach(4, 1000);
  add_source(scenario, 0, steady_flow(1), only(kAl, Concentration{10}));
  scenario.reaches[0].supplied_flow_m3_s = {0.25, 0.25, 4, 4};
  add_background_sources(scenario, only(kAl, Concentration{2}));
  const Simulation tamdl = tamdl_run(scenario);
  CHECK(tamdl.sources.at(1).flow_m3_s == near(1.5, 1e-9));
  CHECK(tamdl.reaches[0].outlet->mg_l[kAl][3] == near((10 + 3 * 2) / 4.0, 1e-9));
  CHECK(tamdl.budget[kAl].lost_kg == near(2 * 0.75 * 864, 1e-9));
  const double made_kg = 1e-3 * 10 * 1000 * (area_m2(scenario, 4) - area_m2(scenario, 1));
  CHECK(-tamdl.budget[kAl].error() * tamdl.budget[kAl].gross_kg == near(made_kg, 0.02));
}

TEST_CASE("a doser in the stream works under the TAMDL solver too") {
  Scenario scenario = one_reach(3, 1000);
  add_source(scenario, 0, steady_flow(1), only(kAcidity, Concentration{100}));
  scenario.catalog = std::make_shared<const Catalog>();
  scenario.sites.push_back({.id = "doser", .position_m = 400});
  scenario.controls.trains = {{{.kind = StructureKind::lime_doser, .size = 30 * kKgYrPerGS}}};
  const Simulation tamdl = tamdl_run(scenario);
  CHECK(tamdl.reaches[0].outlet->mg_l[kAcidity][2] == near(100 - 30, 1e-6));
  CHECK(std::abs(tamdl.budget[kAcidity].error()) < 1e-9);
}

TEST_CASE("eq. 42 keeps the TAMDL solver stable where settling is far faster than the flow") {
  Scenario scenario = one_reach(3, 1000);
  scenario.reaches[0].sediment_diameter_m = 1e-5;
  add_inflow_series(scenario, 0, kFe, DailySeries(3, 0.001), {0, 10, 10});
  CHECK(std::ranges::max(outlet_mg_l(scenario, kFe)) < 1e-3);
}

TEST_CASE("the TAMDL solver refuses a run that its step limits would make endless") {
  Scenario scenario = one_reach(2557, 1000);
  add_source(scenario, 0, steady_flow(0.5), quality(-300, 5, 5, 5));
  SUBCASE("a 1 m reach") {
    scenario.reaches[0].length_m = 1;
    CHECK_THROWS_WITH_AS(tamdl_run(scenario), doctest::Contains("nodes 0.25 m apart"), RunTooLong);
  }
  SUBCASE("a stiff rate") {
    scenario.reaches[0].al_rate = 1e-8;
    CHECK_THROWS_WITH_AS(tamdl_run(scenario), doctest::Contains("on 2001-01-01, al reacts"), RunTooLong);
  }
  SUBCASE("too many nodes") {
    scenario.reaches[0].length_m = 50000;
    scenario.solver.node_spacing_m = 5;
    CHECK_THROWS_WITH_AS(tamdl_run(scenario), doctest::Contains("widen solver.node_spacing"), RunTooLong);
  }
}

TEST_CASE("the TAMDL solver judges the mixed head, and gives the same bits on any number of threads") {
  Scenario scenario = one_reach(20, 1000);
  scenario.reaches[0].sediment_diameter_m = 2e-6;
  add_source(scenario, add_reach(scenario, "branch", 0), LandRunoff{1e6}, only(kFe, Concentration{1}));
  add_source(scenario, 0, LandRunoff{1e6}, only(kFe, FlowFollowingLoad{0.07 * kKgYrPerGS}));
  scenario.endpoints.push_back({.pollutant = kFe, .max = 1.5, .along = true, .reaches = {0}});
  Simulation alone;
  with_threads(1, [&] { alone = tamdl_run(scenario); });
  CHECK(alone.verdicts.at(0).value.value() == near((0.01 + 0.07) / 0.02, 1e-9));
  CHECK(alone.reaches[0].outlet->mg_l[kFe] == outlet_mg_l(scenario, kFe));
}

}  // namespace loadline::test
