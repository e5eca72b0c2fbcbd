// Decay, settling, deposition and scour, against closed forms for plug flow in a rectangular channel.
#include <cmath>

#include "engine/pollutants/sediment.hpp"
#include "engine/simulation/sensitivity.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"

namespace loadline::test::added_processes {
namespace {

using enum Pollutant;

// 2 m wide and 0.5 m deep, so that the area is 1 m2 and the hydraulic radius 1/3 m.
constexpr double kLengthM = 20'000;
constexpr double kDepthM = 0.5;
constexpr double kBedM2 = 2 * kLengthM;
constexpr double kShearPa = 9806.65 * 0.001 / 3;
const double kFlowM3S = std::pow(1.0 / 3, 2.0 / 3) * std::sqrt(0.001) / 0.04;
const double kDayM3 = kFlowM3S * 86400;
const double kStayDays = kLengthM / kDayM3;

Scenario flume(const PerPollutant<SourceLoad>& loads, std::size_t days = 10) {
  Scenario scenario = empty_scenario(days);
  Reach& reach = scenario.reaches[add_reach(scenario, "flume")];
  reach.length_m = kLengthM;
  reach.channel.side_slope = 0;
  add_source(scenario, 0, steady_flow(kFlowM3S), loads);
  return scenario;
}

void set_grains(Scenario& scenario, const std::array<Grain, kGrainCount>& grains) {
  scenario.sediment = std::make_shared<SedimentSettings>(
      SedimentSettings{std::vector(scenario.reaches.size(), ReachSediment{grains, 0.001})});
}

PerPollutant<SourceLoad> solids(double sand_mg_l, double silt_mg_l, double clay_mg_l) {
  PerPollutant<SourceLoad> loads = only(tss, Concentration{sand_mg_l + silt_mg_l + clay_mg_l});
  loads[sand] = Concentration{sand_mg_l};
  loads[silt] = Concentration{silt_mg_l};
  return loads;
}

TEST_CASE("fecal coliform dies off as exp(-k theta^(T - 20) t), at each month's temperature") {
  Scenario scenario = flume(only(fecal_coliform, Concentration{1000}), 45);
  scenario.water_temperature_c[0] = 5;
  scenario.water_temperature_c[1] = 25;
  const Simulation run = simulate(scenario);
  const DailySeries& counts = run.reaches[0].outlet->mg_l[fecal_coliform];
  CHECK(counts[20] == near(1000 * std::exp(-0.8 * std::pow(1.07, -15) * kStayDays), 1e-9));
  CHECK(counts[40] == near(1000 * std::exp(-0.8 * std::pow(1.07, 5) * kStayDays), 1e-9));
  // 1,000 in 100 mL are 1e7 in a cubic metre.
  CHECK(run.budget[fecal_coliform].in_kg * kCountsPerKg == near(45 * kDayM3 * 1e7, 1e-12));
  CHECK(std::abs(run.budget[fecal_coliform].error()) < 1e-12);
}

TEST_CASE("a declared pollutant is conservative, or is lost at its decay plus its settling over the depth") {
  Scenario scenario = flume(only(declared_1, Concentration{4}));
  scenario.added[declared_1].name = "zinc";
  CHECK(outlet_of(scenario).mg_l[declared_1][9] == near(4, 1e-12));
  scenario.added[declared_1].settling_m_day = 0.3;
  CHECK(outlet_of(scenario).mg_l[declared_1][9] == near(4 * std::exp(-0.3 / kDepthM * kStayDays), 1e-9));
  scenario.added[declared_1].decay_per_day = 0.5;
  scenario.added[declared_1].theta = 1;
  const double expected_mg_l = 4 * std::exp(-(0.5 + 0.3 / kDepthM) * kStayDays);
  CHECK(outlet_of(scenario).mg_l[declared_1][9] == near(expected_mg_l, 1e-9));

  // The same beside reactions that take sub-steps.
  scenario.sources[0].loads[fe] = scenario.sources[0].loads[fe2] = Concentration{5};
  CHECK(outlet_of(scenario).mg_l[declared_1][9] == near(expected_mg_l, 1e-9));
  CHECK_THROWS_AS(simulate(scenario, {.solver = Solver::tamdl}), std::invalid_argument);
}

TEST_CASE("where temperature is simulated, decay follows it") {
  Scenario scenario = flume(only(fecal_coliform, Concentration{1000}));
  scenario.sources[0].loads[temperature] = Concentration{28};
  scenario.chemistry.weather = {DailySeries(10, 28), DailySeries(10, 1)};
  CHECK(outlet_of(scenario).mg_l[fecal_coliform][9] ==
        near(1000 * std::exp(-0.8 * std::pow(1.07, 8) * kStayDays), 1e-6));
}

TEST_CASE("each grain settles as exp(-w (1 - shear / limit) t / depth), and the bed holds what settled") {
  Scenario scenario = flume(solids(30, 20, 50));
  set_grains(scenario, {Grain{.settling_m_day = 2, .deposition = {4 * kShearPa}},
                        Grain{.settling_m_day = 2, .deposition = {0.9 * kShearPa}},
                        Grain{.settling_m_day = 0.4, .deposition = {2 * kShearPa}}});
  const Simulation run = simulate(scenario);
  const PerPollutant<DailySeries>& mg_l = run.reaches[0].outlet->mg_l;
  const double sand_mg_l = 30 * std::exp(-2 * 0.75 * kStayDays / kDepthM);
  const double clay_mg_l = 50 * std::exp(-0.4 * 0.5 * kStayDays / kDepthM);
  CHECK(mg_l[sand][9] == near(sand_mg_l, 1e-9));
  CHECK(mg_l[silt][9] == near(20, 1e-12));
  CHECK(mg_l[tss][9] == near(sand_mg_l + 20 + clay_mg_l, 1e-9));
  CHECK(run.budget[tss].stored_kg == near(10 * kDayM3 * (80 - sand_mg_l - clay_mg_l) / 1000, 1e-9));
  CHECK(std::abs(run.budget[tss].removed_kg) < 1e-9);

  scenario.controls = no_controls(scenario);
  scenario.controls.remaining[0][tss] = 0.25;
  CHECK(outlet_of(scenario).mg_l[sand][9] == near(sand_mg_l / 4, 1e-9));
}

TEST_CASE("scour is M (shear / limit - 1) over the bed, until the bed is empty") {
  // 10 g/m2 a day, at three times the limit, from a bed of 45 g/m2: four days and a half.
  Scenario scenario = flume(solids(0, 1, 0));
  set_grains(scenario,
             {Grain{}, Grain{.scour = {kShearPa / 3}, .erodibility_g_m2_day = 5, .bed_kg_m2 = 0.045},
              Grain{.scour = {1.1 * kShearPa}, .erodibility_g_m2_day = 5, .bed_kg_m2 = 1}});
  const Simulation run = simulate(scenario);
  const PerPollutant<DailySeries>& mg_l = run.reaches[0].outlet->mg_l;
  CHECK(mg_l[silt][3] == near(1 + 10 * kBedM2 / kDayM3, 1e-9));
  CHECK(mg_l[tss][4] == near(1 + 5 * kBedM2 / kDayM3, 1e-9));
  CHECK(mg_l[tss][5] == near(1, 1e-12));
  CHECK(run.budget[tss].stored_kg == near(-0.045 * kBedM2, 1e-9));
}

// Two dispersing reaches, through dry days, floods and a second block of days.
Scenario stormy_creek() {
  Scenario scenario = empty_scenario(300);
  add_reach(scenario, "up", 1);
  add_reach(scenario, "down");
  for (Reach& reach : scenario.reaches) reach.dispersion_m2_day = 2e5;
  DatedFlow flow;
  for (std::size_t day = 0; day < 300; ++day)
    flow.m3_s.push_back(day % 50 == 49   ? 4
                        : day % 50 == 10 ? 0
                                         : 0.02 + 0.001 * static_cast<double>(day % 7));
  PerPollutant<SourceLoad> loads = solids(30, 20, 50);
  loads[fecal_coliform] = ConstantLoad{1e6};
  add_source(scenario, 0, flow, loads);
  add_source(scenario, 1, steady_flow(0.01), only(fecal_coliform, Concentration{300})).position_m = 400;
  return scenario;
}

TEST_CASE("floods take up what low flows left, and every budget closes") {
  Scenario scenario = stormy_creek();
  const Grain grain{.settling_m_day = 5,
                    .deposition = {.share_of_days = 0.95},
                    .scour = {.share_of_days = 0.97},
                    .erodibility_g_m2_day = 1e4};
  set_grains(scenario, {grain, grain, grain});
  const Simulation run = simulate(scenario);
  CHECK(run.reaches[0].outlet->mg_l[tss][298] < 95);
  CHECK(run.reaches[0].outlet->mg_l[tss][299] > 100);
  for (const Pollutant pollutant : {tss, sand, silt, fecal_coliform}) {
    CHECK(std::abs(run.budget[pollutant].error()) < 1e-10);
    for (const ReachResult& reach : run.reaches) CHECK(std::abs(reach.budget[pollutant].error()) < 1e-10);
  }
}

TEST_CASE("the slope of a monthly geometric mean agrees with a difference of two simulations") {
  Scenario scenario = stormy_creek();
  scenario.endpoints = {
      {.pollutant = fecal_coliform, .max = 200, .reaches = {1}, .monthly_geometric_mean = true}};
  const Model model(scenario);
  const Judge judge(model, 0, 1, Bound::max);
  const StreamPoint outlet = judge.places()[0];
  constexpr std::size_t kEndOfMarch = 89;
  ParcelSolver solver(model);
  DailySeries counts;
  const auto keep = [&](std::size_t segment, SegmentOutput& output) {
    if (segment == outlet.segment) counts = output.outlet_mg_l[fecal_coliform];
  };
  Controls controls = no_controls(scenario);
  const Sensitivity sensitivity(solver, controls, fecal_coliform, keep);
  const DayFormula tangent = judge.formula(outlet, kEndOfMarch, counts);
  const double excess = judge.daily_excess(outlet, counts)[kEndOfMarch];
  CHECK(tangent.excess(counts) == near(excess, 1e-12));
  const Gradient gradient = sensitivity.gradient(outlet, tangent);
  REQUIRE(gradient.sources.size() == 2);
  for (const Gradient::OfSource& of : gradient.sources) {
    controls = no_controls(scenario);
    controls.remaining[of.source][fecal_coliform] = 1 - 1e-6;
    solver.run_all({controls, {fecal_coliform}}, keep);
    CHECK(of.per_remaining == near((excess - judge.daily_excess(outlet, counts)[kEndOfMarch]) / 1e-6, 1e-4));
  }
}

TEST_CASE("sources that share a series give what their own copies of it would") {
  const auto series = std::make_shared<const DailySeries>(DailySeries{1, 3, 2, 4});
  const auto acid = std::make_shared<const DailySeries>(DailySeries{1e5, -1e5, 2e5, 0});
  Scenario shared = empty_scenario(4);
  add_reach(shared, "a");
  Scenario copied = shared;
  for (const double scale : {0.5, 2.0}) {
    const auto scaled = [&](DailySeries days) {
      for (double& day : days) day *= scale;
      return days;
    };
    PerPollutant<SourceLoad> loads = only(al, PowerLaw{2, 0.5});
    loads[fe] = SharedLoad{series, scale};
    loads[net_acidity] = SharedLoad{acid, scale};
    add_source(shared, 0, SharedFlow{series, scale}, loads);
    loads[fe] = DatedLoad{scaled(*series)};
    loads[net_acidity] = DatedLoad{scaled(*acid)};
    add_source(copied, 0, DatedFlow{scaled(*series)}, loads);
  }
  for (Scenario* scenario : {&shared, &copied}) {
    scale_flows(*scenario, 0.8);
    scenario->controls = no_controls(*scenario);
    scenario->controls.remaining[1] = PerPollutant<double>::all(0.3);
  }
  const DailyValues found = outlet_of(shared);
  const DailyValues expected = outlet_of(copied);
  for (std::size_t day = 0; day < 4; ++day) {
    CHECK(found.flow_m3_s[day] == near(expected.flow_m3_s[day], 1e-10));
    for (const Pollutant pollutant : {net_acidity, fe, al})
      CHECK(found.mg_l[pollutant][day] == near(expected.mg_l[pollutant][day], 1e-9));
  }
}

}  // namespace
}  // namespace loadline::test::added_processes
