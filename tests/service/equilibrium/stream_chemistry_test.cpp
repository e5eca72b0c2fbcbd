// The processes of equilibrium chemistry in one reach at steady flow. Expected values are closed forms, or
// come from a plain Runge-Kutta integration of the report's equations, which are written out again here.
#include <algorithm>
#include <cmath>

#include "engine/chemistry/rate_laws.hpp"
#include "engine/chemistry/sub_steps.hpp"
#include "engine/equilibrium/segment_chemistry.hpp"
#include "engine/equilibrium/stream_water.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/random_network.hpp"

namespace loadline::test::stream_chemistry {
namespace {

using enum Pollutant;
using speciation::Component;
using speciation::Solid;

constexpr StreamProcesses kNoProcess{false, false, false, false, false, false, false, false, false};
constexpr double kFlowM3S = 0.05;
constexpr double kKelvin = 288.15;

struct Creek {
  Scenario scenario;
  std::shared_ptr<EquilibriumSettings> settings = std::make_shared<EquilibriumSettings>();
  PerPollutant<double> inflow;

  Creek(std::initializer_list<std::pair<Pollutant, double>> water, std::size_t days = 2)
      : scenario(empty_scenario(days)) {
    scenario.chemistry.equilibrium = settings;
    add_reach(scenario, "creek");
    for (const auto& [pollutant, mg_l] : water) inflow[pollutant] = mg_l;
    PerPollutant<SourceLoad> loads;
    for (const Pollutant given : {net_acidity, fe, fe2, al, mn, carbon, sulfate, calcium})
      loads[given] = Concentration{inflow[given]};
    add_source(scenario, 0, steady_flow(kFlowM3S), loads);
  }
  Reach& reach() { return scenario.reaches[0]; }
  void only(bool StreamProcesses::*process) const {
    settings->processes = kNoProcess;
    settings->processes.*process = true;
  }
  double leaving(Pollutant pollutant) const { return outlet_of(scenario).mg_l[pollutant].back(); }
  double stay_days() const { return Model(scenario).flows[0].storage_m3[0] / (kFlowM3S * 86400); }
  Conditions conditions() const {
    return conditions_of(Model(scenario), 0, 0, stay_days() * kFlowM3S * 86400, kFlowM3S * 86400);
  }
  // Eq. 4-5 with Owens's constants, for water under 2 ft.
  double co2_per_day() const {
    const Conditions here = conditions();
    return 0.98 * 24 * 0.906 * std::pow(here.velocity_m_day / 86400 / 0.3048, 0.67) *
           std::pow(here.hydraulic_depth_m / 0.3048, -1.85) * std::pow(1.047, -5) *
           scenario.reaches[0].minerals.reaeration_factor;
  }
  double settling_per_day() const {
    return std::pow(scenario.reaches[0].sediment_diameter_m, 2) * settling_per_m_day(15) /
           conditions().hydraulic_depth_m;
  }
};

const double kCo2SaturationMolL = 3.16e-4 * std::pow(10, 2385.73 / kKelvin - 14.0184 + 0.0152642 * kKelvin);

speciation::EquilibriumSolver solver_of(const EquilibriumSettings& settings) {
  return {settings.constants, {{Solid::ferrihydrite, settings.aluminum_solid}, settings.processes.sorption}};
}

// A component that is absent may be left a rounding below 0.
speciation::Amounts without_rounding(speciation::Amounts totals) {
  for (const Component component : speciation::kComponents) {
    if (component != Component::h && totals[component] < 1e-30) totals[component] = 0;
  }
  return totals;
}

// The water that leaves, by 400 classical Runge-Kutta steps with every process on.
StreamWater by_runge_kutta(const Creek& creek) {
  const EquilibriumSettings& settings = *creek.settings;
  const ReachMinerals& reach = creek.scenario.reaches[0].minerals;
  const speciation::EquilibriumSolver solver = solver_of(settings);
  const double exchange = creek.co2_per_day();
  const double settling = creek.settling_per_day();
  const double bed_m2_l = 1e-3 / creek.conditions().hydraulic_radius_m;
  speciation::WarmStart start;
  const auto slope = [&](const StreamWater& water) {
    const speciation::Equilibrium now = solver.solve({without_rounding(water.totals), 15}, start);
    REQUIRE(now.solved);
    const auto activity = [&](Component component) { return std::pow(10, now.log_activity[component]); };
    const auto omega = [&](Solid solid) { return std::pow(10, now.saturation_index[solid]); };
    const double h = activity(Component::h);
    const double oxygen_bar = 0.2095 * 1.01325;
    const double co2 = exchange * (kCo2SaturationMolL - now.h2co3);
    const double hydroxo =
        std::pow(10, -2.187 - 41.81 / (2.302585 * 0.0083147) * (1 / kKelvin - 1 / 298.15)) *
        activity(Component::fe3) / h;
    const double iron =
        (std::max(std::pow(10, -3.2), 1.2e-11 / (h * h)) * oxygen_bar + reach.microbial_oxidation_per_day) *
            activity(Component::fe2) -
        0.97 * settings.sunlight_w_m2[0] * 0.015 * (1 - 0.65 * std::pow(settings.cloud_share, 2)) * hydroxo;
    const double manganese =
        std::pow(10, 1.7) * 1e-22 * 86400 * (10.084e-3 / 32) * activity(Component::mn) / (h * h);
    const double forward =
        864000 * (std::pow(10, 0.198 - 444 / kKelvin) * h + std::pow(10, 2.84 - 2177 / kKelvin) * now.h2co3 +
                  std::pow(10, -5.86 - 317 / kKelvin));
    StreamWater rate{.mn_oxide = manganese - settling * water.mn_oxide};
    rate.totals[Component::h] = 2 * co2 - iron + 2 * manganese;
    rate.totals[Component::co3] = co2;
    rate.totals[Component::fe2] = -iron;
    rate.totals[Component::fe3] = iron;
    rate.totals[Component::mn] = -manganese;
    const auto dissolve = [&](Solid solid, double mol_l_day) {
      rate.add({settings.constants[solid].coefficients}, mol_l_day);
    };
    dissolve(Solid::calcite, forward * bed_m2_l *
                                 (reach.limestone_area + (omega(Solid::calcite) > 1 ? 1 : 0)) *
                                 (1 - std::pow(omega(Solid::calcite), 2.0 / 3)));
    dissolve(Solid::gypsum, settings.gypsum_mol_m2_day * bed_m2_l * std::min(0.0, 1 - omega(Solid::gypsum)));
    dissolve(Solid::jurbanite,
             settings.jurbanite_mol_m2_day * bed_m2_l * std::min(0.0, 1 - omega(Solid::jurbanite)));
    for (const Solid solid : {Solid::ferrihydrite, settings.aluminum_solid})
      dissolve(solid, -settling * now.solids[solid]);
    rate.add({now.sorbed}, -settling);
    return rate;
  };
  constexpr int kSteps = 400;
  const double days = creek.stay_days() / kSteps;
  StreamWater water = water_of(creek.inflow);
  for (int step = 0; step < kSteps; ++step) {
    StreamWater stage;
    const StreamWater from = water;
    for (const auto& [place, weight] : {std::pair{0.0, 1.0}, {0.5, 2.0}, {0.5, 2.0}, {1.0, 1.0}}) {
      StreamWater at = from;
      at.add(stage, place * days);
      stage = slope(at);
      water.add(stage, weight * days / 6);
    }
  }
  return water;
}

// Within 1% of each amount, or of a trace of it, and 0.02 in pH. `changing` shows that the case is not idle.
void check_against_runge_kutta(const Creek& creek, Pollutant changing) {
  const StreamWater water = by_runge_kutta(creek);
  const PerPollutant<double> expected = concentrations_of(water);
  const DailyValues outlet = outlet_of(creek.scenario);
  for (const Pollutant pollutant : carried_pollutants(creek.scenario)) {
    INFO(name_of(pollutant), " is ", outlet.mg_l[pollutant].back(), " against ", expected[pollutant]);
    const Pollutant whole = pollutant == fe2 ? fe : pollutant == mn_oxide ? mn : pollutant;
    CHECK(std::abs(outlet.mg_l[pollutant].back() - expected[pollutant]) <=
          0.01 * (std::abs(expected[whole]) + negligible_mg_l(pollutant)));
  }
  CHECK(std::abs(outlet.mg_l[ph].back() -
                 solver_of(*creek.settings).solve({without_rounding(water.totals), 15}).ph) <= 0.02);
  CHECK(std::abs(expected[changing] - creek.inflow[changing]) > 0.05 * creek.inflow[changing]);
}

TEST_CASE("a millimole of strong acid has the pH of Davies's equation") {
  Creek creek({{net_acidity, 50.043}});
  creek.settings->processes = kNoProcess;
  const double root = std::sqrt(0.0005);
  CHECK(creek.leaving(ph) == near(3 + 0.5017 * (root / (1 + root) - 0.3 * 0.0005), 2e-4));
}

TEST_CASE("CO2 leaves acid water at the first-order rate of a stream, or of a lake") {
  Creek creek({{net_acidity, 100}, {carbon, 30}});
  creek.only(&StreamProcesses::co2_exchange);
  const double saturated_mg_l = 12011 * kCo2SaturationMolL;
  const auto left_at = [&](double per_day) {
    return saturated_mg_l + (30 - saturated_mg_l) * std::exp(-per_day * creek.stay_days());
  };
  CHECK(creek.leaving(carbon) == near(left_at(creek.co2_per_day()), 0.002));
  creek.reach().minerals.lake_wind_m_s = 10;
  const double feet = creek.conditions().hydraulic_depth_m / 0.3048;
  CHECK(creek.leaving(carbon) == near(left_at(0.98 * 24 * 0.032808 * 10 * (1.36 - 0.46) / feet), 0.002));
}

TEST_CASE("in neutral water iron settles at first order, and aluminum down to its solubility") {
  Creek creek({{net_acidity, -50}, {carbon, 18}, {fe, 5}, {al, 4}});
  creek.only(&StreamProcesses::settling);
  creek.reach().sediment_diameter_m = 6e-6;
  const double left = std::exp(-creek.settling_per_day() * creek.stay_days());
  REQUIRE(left < 0.5);
  const double soluble_mg_l = creek.leaving(al_dissolved);
  CHECK(creek.leaving(fe) == near(5 * left, 0.002));
  CHECK(creek.leaving(al) == near(soluble_mg_l + (4 - soluble_mg_l) * left, 0.002));
  CHECK(creek.leaving(net_acidity) == near(-50, 1e-9));
}

TEST_CASE("coupled processes agree with Runge-Kutta") {
  SUBCASE("alkaline mine water loses CO2, and its iron oxidizes and settles") {
    Creek creek(
        {{net_acidity, -80}, {carbon, 60}, {fe, 20}, {fe2, 20}, {mn, 3}, {sulfate, 300}, {calcium, 60}});
    creek.reach().sediment_diameter_m = 4e-6;
    check_against_runge_kutta(creek, fe);
  }
  SUBCASE("net acid water turns acid as its iron oxidizes") {
    Creek creek({{net_acidity, 15}, {carbon, 30}, {fe, 40}, {fe2, 40}, {sulfate, 300}, {calcium, 60}});
    creek.reach().length_m = 3000;
    check_against_runge_kutta(creek, fe2);
  }
  SUBCASE("sunlight reduces the iron that bacteria oxidize") {
    Creek creek({{net_acidity, 90}, {fe, 3}, {al, 4}, {sulfate, 120}});
    creek.settings->sunlight_w_m2.fill(300);
    creek.settings->cloud_share = 0.5;
    creek.reach().minerals.microbial_oxidation_per_day = 6.8;
    check_against_runge_kutta(creek, fe2);
  }
  SUBCASE("manganese oxidizes and calcite grows in limed water") {
    Creek creek({{net_acidity, -60}, {carbon, 7}, {mn, 5}, {calcium, 60}, {sulfate, 100}});
    creek.reach().sediment_diameter_m = 3e-6;
    check_against_runge_kutta(creek, mn_oxide);
  }
  SUBCASE("limestone neutralizes acid, and aluminum settles") {
    Creek creek({{net_acidity, 60}, {fe, 2}, {al, 6}, {sulfate, 150}, {calcium, 20}});
    creek.reach().minerals.limestone_area = 2;
    creek.reach().sediment_diameter_m = 4e-6;
    check_against_runge_kutta(creek, net_acidity);
  }
  SUBCASE("gypsum and jurbanite grow") {
    Creek creek({{net_acidity, 300}, {al, 50}, {sulfate, 3000}, {calcium, 1000}});
    creek.settings->gypsum_mol_m2_day = 10;
    creek.settings->jurbanite_mol_m2_day = 0.5;
    check_against_runge_kutta(creek, al);
  }
  SUBCASE("manganese sorbs on iron oxide and settles with it") {
    Creek creek({{net_acidity, -40}, {carbon, 10}, {fe, 40}, {mn, 0.2}, {calcium, 10}});
    creek.reach().sediment_diameter_m = 6e-6;
    check_against_runge_kutta(creek, mn);
  }
}

TEST_CASE("with every process off, water leaves as it came") {
  Creek creek({{net_acidity, -80}, {carbon, 60}, {fe, 20}, {fe2, 10}, {al, 2}, {mn, 3}, {calcium, 90}});
  creek.settings->processes = kNoProcess;
  creek.settings->sunlight_w_m2.fill(300);
  creek.reach().sediment_diameter_m = 4e-6;
  creek.reach().minerals = {.limestone_area = 2, .clay_eq_l = 1e-3, .microbial_oxidation_per_day = 5};
  for (const Pollutant pollutant : carried_pollutants(creek.scenario))
    CHECK(std::abs(creek.leaving(pollutant) - creek.inflow[pollutant]) <= 1e-9);
}

TEST_CASE("aluminum on clay is not dissolved") {
  Creek creek({{net_acidity, 20}, {al, 2}, {calcium, 5}, {sulfate, 30}});
  creek.only(&StreamProcesses::clay_exchange);
  creek.reach().minerals.clay_eq_l = 2e-4;
  speciation::Amounts with_clay = water_of(creek.inflow).totals;
  with_clay[Component::ca] += 1e-4;
  const speciation::Equilibrium alone = solver_of(*creek.settings).solve({with_clay, 15, {}, 2e-4});
  CHECK(creek.leaving(al_dissolved) == near(26982 * alone.dissolved[Component::al], 1e-3));
  CHECK(creek.leaving(al_dissolved) < 0.9 * creek.leaving(al));
  // The strong acid is 0.18 mmol/L. By Gaines and Thomas, H+ takes 3% of ten times the clay, and leaves 0.12.
  creek.reach().minerals.clay_eq_l = 2e-3;
  CHECK(creek.leaving(ph) == near(3.93, 0.01));
}

// With a steady deposit D and burial K the bed holds D (1 - e^-Kt) / K. Acid then dissolves it at k, and so
// takes k (1 - e^-(k + K)t) / (k + K) of it.
TEST_CASE("acid takes back from the bed what has not been buried") {
  Creek creek({{net_acidity, -50}, {carbon, 18}, {al, 1}}, 100);
  creek.only(&StreamProcesses::settling);
  creek.settings->processes.bed = true;
  creek.settings->aluminum_solid = Solid::gibbsite;
  creek.settings->burial_per_day = creek.settings->bed_dissolution_per_day = 0.005;
  creek.reach().length_m = 100;
  creek.reach().sediment_diameter_m = 20e-6;
  DailySeries acid_mg_l(100, 200);
  std::fill_n(acid_mg_l.begin(), 60, -50);
  creek.scenario.sources[0].loads[net_acidity] = DatedConcentration{acid_mg_l};
  const DailySeries leaving = outlet_of(creek.scenario).mg_l[al];
  const double held = (1 - leaving[30]) * -std::expm1(-0.005 * 60) / 0.005;
  double released = 0;
  for (std::size_t day = 61; day < 100; ++day) released += leaving[day] - 1;
  CHECK(released == near(held * 0.5 * (std::exp(-0.01) - std::exp(-0.01 * 40)), 0.01));
  creek.settings->processes.bed = false;
  CHECK(creek.leaving(al) == near(1, 1e-9));
}

TEST_CASE("a reach gives up all of its limestone and no more") {
  Creek creek({{net_acidity, 200}}, 40);
  creek.only(&StreamProcesses::mineral_kinetics);
  creek.reach().minerals = {.limestone_area = 1, .limestone_kg = 5000};
  const Simulation simulation = simulate(creek.scenario);
  CHECK(simulation.budget[net_acidity].removed_kg == near(5000, 1e-6));
  CHECK(simulation.reaches[0].outlet->mg_l[net_acidity].back() == near(200, 1e-9));
}

TEST_CASE("ions that a source leaves out follow from its acidity, and a dose brings its reagent's") {
  Creek creek({});
  creek.settings->processes = kNoProcess;
  creek.settings->source_co2_atm = 0;
  creek.scenario.sources[0].loads = only(net_acidity, Concentration{100.086});
  CHECK(creek.leaving(sulfate) == near(96.06, 1e-9));
  creek.scenario.controls.dose_mg_l = {100.086};
  CHECK(creek.leaving(calcium) == near(40.078, 1e-9));
  CHECK(creek.leaving(carbon) == near(12.011, 1e-9));
  creek.scenario.controls = {};
  creek.scenario.sources[0].loads = only(net_acidity, Concentration{-100.086});
  CHECK(creek.leaving(calcium) == near(40.078, 1e-9));
  CHECK(creek.leaving(carbon) == near(2 * 12.011, 1e-9));
}

TEST_CASE("water that has no equilibrium is named by its reach and day") {
  Creek creek({}, 5);
  creek.scenario.sources[0].loads[sulfate] = DatedConcentration{{0, 0, 1e12, 0, 0}};
  CHECK_THROWS_WITH_AS(simulate(creek.scenario), doctest::Contains("reach 'creek' on 2001-01-03"),
                       NoEquilibrium);
}

TEST_CASE("random networks keep their mass under equilibrium chemistry, in any order of rows") {
  for (std::uint32_t seed = 1; seed <= 6; ++seed) {
    CAPTURE(seed);
    Scenario scenario = random_network(seed);
    scenario.chemistry.equilibrium = std::make_shared<EquilibriumSettings>();
    const Simulation simulation = simulate(scenario);
    const Scenario shuffled = with_rows_shuffled(scenario, seed);
    const Simulation again = simulate(shuffled);
    for (std::size_t index = 0; index < scenario.reaches.size(); ++index) {
      const ReachResult& reach = simulation.reaches[index];
      const PerPollutant<DailySeries>& mg_l = reach.outlet->mg_l;
      for (const Pollutant pollutant : carried_pollutants(scenario)) {
        CHECK(std::abs(reach.budget[pollutant].error()) <= 1e-6);
        CHECK(std::ranges::all_of(mg_l[pollutant], [&](double value) {
          return std::isfinite(value) && (value >= 0 || pollutant == net_acidity);
        }));
      }
      CHECK(std::ranges::equal(mg_l[al_dissolved], mg_l[al], std::less_equal{}));
      CHECK(mg_l[ph] ==
            again.reaches[index_of(shuffled.reaches, scenario.reaches[index].id)].outlet->mg_l[ph]);
    }
  }
}

}  // namespace
}  // namespace loadline::test::stream_chemistry
