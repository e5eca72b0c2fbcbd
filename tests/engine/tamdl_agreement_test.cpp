// The two solvers share their rate laws and nothing else, so each is an independent check on the other.
#include <algorithm>
#include <cmath>
#include <string>

#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {
namespace {

constexpr std::size_t kDays = 8;
constexpr std::size_t kWarmUpDays = 2;  // The solvers start from different channels.

// Two sources whose total flow is steady, while the mine's share of it changes every day.
void add_varying_mine(Scenario& scenario, std::size_t reach, double m3_s,
                      const PerPollutant<SourceLoad>& mine, const PerPollutant<SourceLoad>& stream) {
  DatedFlow mine_flow;
  DatedFlow stream_flow;
  for (const double share : {0.3, 0.3, 0.5, 0.2, 0.6, 0.6, 0.15, 0.4}) {
    mine_flow.m3_s.push_back(share * m3_s);
    stream_flow.m3_s.push_back(m3_s - share * m3_s);
  }
  add_source(scenario, reach, mine_flow, mine);
  add_source(scenario, reach, stream_flow, stream);
}

// Three branches, from very acid to alkaline, meet above a limestone reach with a seep along it.
Scenario all_processes_on() {
  Scenario scenario = empty_scenario(kDays, kWarmUpDays);
  scenario.solver.node_spacing_m = 25;
  scenario.chemistry.simulate_oxygen = true;
  scenario.chemistry.ferric_log_k = 4.891;
  scenario.chemistry.weather = Weather{{20, 22, 25, 12, 8, 18, 28, 15}, {2, 2, 4, 1, 3, 2, 5, 2}};
  const std::size_t main = add_reach(scenario, "main");
  const std::size_t acid = add_reach(scenario, "acid", main);
  const std::size_t sweet = add_reach(scenario, "sweet", main);
  const std::size_t mild = add_reach(scenario, "mild", main);
  for (Reach& reach : scenario.reaches) {
    reach.dispersion_m2_day = 5000;  // Peclet numbers of 2,000 and more.
    reach.sediment_diameter_m = 1.5e-6;
    reach.sediment_demand_g_m2_day = 2;
    reach.al_rate = 1e-13;
    reach.mn_rate = 1e4;
  }
  scenario.reaches[acid].ph_curve.b = -0.11;  // pH 3, where ferric iron dissolves.
  scenario.reaches[acid].sediment_diameter_m = 3e-6;
  scenario.reaches[acid].bacteria_mg_l = 1000;
  scenario.reaches[mild].ph_curve.b = -0.04;  // pH 5, where aluminum does.
  scenario.reaches[mild].al_at_solubility = true;
  scenario.reaches[main].length_m = 2000;
  scenario.reaches[main].limestone_rate_per_day = 2;

  PerPollutant<SourceLoad> mine = quality(150, 30, 12, 5);
  mine[Pollutant::fe2] = Concentration{24};
  mine[Pollutant::oxygen] = Concentration{1};
  mine[Pollutant::temperature] = Concentration{11};
  add_varying_mine(scenario, acid, 0.04, mine, quality(5, 0.3, 0.2, 0.1));
  mine[kAcidity] = Concentration{60};
  add_varying_mine(scenario, mild, 0.02, mine, quality(5, 0.3, 0.2, 0.1));
  mine[kAcidity] = Concentration{-10};
  add_varying_mine(scenario, sweet, 0.03, mine, quality(-4, 0.3, 0.2, 0.1));
  add_source(scenario, main, NoWater{}, only(kFe, ConstantLoad{0.1 * kKgYrPerGS})).position_m = 800;
  add_source(scenario, main, steady_flow(0.005), quality(40, 2, 2, 2)).position_m = 2000;
  scenario.controls = no_controls(scenario);
  scenario.controls.remaining[0][kFe] = 0.7;
  scenario.controls.dose_mg_l[main] = 5;
  return scenario;
}

// Over every reach and judged day, as a share of the value or of the least that can be measured.
double worst_disagreement(const Simulation& one, const Simulation& other, Pollutant pollutant) {
  double worst = 0;
  for (std::size_t reach = 0; reach < one.reaches.size(); ++reach) {
    for (std::size_t day = kWarmUpDays; day < kDays; ++day) {
      const double a = one.reaches[reach].outlet->mg_l[pollutant][day];
      const double b = other.reaches[reach].outlet->mg_l[pollutant][day];
      REQUIRE(std::isfinite(a - b));
      worst = std::max(worst, std::abs(a - b) / std::max(std::abs(b), negligible_mg_l(pollutant)));
    }
  }
  return worst;
}

Simulation check_agreement(const Scenario& scenario) {
  Simulation parcel = simulate(scenario);
  const Simulation tamdl = simulate(scenario, {.solver = Solver::tamdl});
  for (const Pollutant pollutant : carried_pollutants(scenario)) {
    CAPTURE(std::string(name_of(pollutant)));
    CHECK(worst_disagreement(parcel, tamdl, pollutant) < 0.01);
  }
  return parcel;
}

}  // namespace

TEST_CASE("the solvers agree within 1% at steady flow, with varying loads and every process on") {
  Scenario scenario = all_processes_on();
  scenario.solver.tolerance = 0.0002;  // At the default, one stream tube stands for this little dispersion.
  REQUIRE(carried_pollutants(scenario).size() == 7);
  const Simulation with_all = check_agreement(scenario);

  scenario.solver.tolerance = SolverSettings{}.tolerance;
  // Agreement would say nothing about a process that did next to nothing.
  const auto effect_of = [&](Pollutant pollutant, void (*switch_off)(Scenario&, Reach&)) {
    Scenario without = scenario;
    for (Reach& reach : without.reaches) switch_off(without, reach);
    return worst_disagreement(simulate(without), with_all, pollutant);
  };
  CHECK(effect_of(kFe, [](Scenario&, Reach& r) { r.sediment_diameter_m = 0; }) > 0.05);
  CHECK(effect_of(kFe, [](Scenario& s, Reach&) { s.chemistry.ferric_log_k.reset(); }) > 0.05);
  CHECK(effect_of(kAl, [](Scenario&, Reach& r) { r.al_rate = 0; }) > 0.05);
  CHECK(effect_of(kAl, [](Scenario&, Reach& r) { r.al_at_solubility = false; }) > 0.05);
  CHECK(effect_of(kMn, [](Scenario&, Reach& r) { r.mn_rate = 0; }) > 0.05);
  CHECK(effect_of(kAcidity, [](Scenario&, Reach& r) { r.limestone_rate_per_day = 0; }) > 0.05);
  CHECK(effect_of(Pollutant::fe2, [](Scenario&, Reach& r) { r.bacteria_mg_l = 0; }) > 0.05);
  CHECK(effect_of(Pollutant::fe2, [](Scenario& s, Reach&) { s.chemistry.ferrous_abiotic_constant = 0; }) >
        0.05);
  CHECK(effect_of(Pollutant::oxygen, [](Scenario&, Reach& r) { r.sediment_demand_g_m2_day = 0; }) > 0.05);
  CHECK(effect_of(Pollutant::temperature,
                  [](Scenario& s, Reach&) { s.chemistry.heat_transfer_coefficient = 0; }) > 0.05);
}

TEST_CASE("sub-steps hold their accuracy where a rate rises and falls within one stay") {
  Scenario scenario = all_processes_on();
  for (const double slope : {0.0002, 0.0005, 0.001, 0.004}) {
    for (Reach& reach : scenario.reaches) {
      reach.dispersion_m2_day = 0;
      reach.channel.slope = slope;
    }
    Scenario fine = scenario;
    fine.solver.tolerance = 2e-5;
    const Simulation usual = simulate(scenario);
    const Simulation converged = simulate(fine);
    for (const Pollutant pollutant : carried_pollutants(scenario))
      CHECK(worst_disagreement(usual, converged, pollutant) < 0.005);
  }
}

TEST_CASE("the solvers agree within 1% where precipitation adds acidity by eq. 18") {
  Scenario scenario = empty_scenario(kDays, kWarmUpDays);
  scenario.solver.node_spacing_m = 25;
  Reach& reach = scenario.reaches[add_reach(scenario, "creek")];
  reach.length_m = 2000;
  reach.dispersion_m2_day = 5000;
  reach.sediment_diameter_m = 1.5e-6;
  reach.al_rate = 1e-11;
  reach.mn_rate = 1e4;
  SUBCASE("with aluminum at a rate") {}
  SUBCASE("with aluminum at its solubility") {
    reach.al_at_solubility = true;
  }
  PerPollutant<SourceLoad> mine = quality(30, 8, 3, 2);
  mine[Pollutant::fe2] = Concentration{6};
  add_varying_mine(scenario, 0, 0.05, mine, quality(2, 0.3, 0.2, 0.1));
  const Simulation without = simulate(scenario);
  scenario.chemistry.protons_add_acidity = true;
  CHECK(worst_disagreement(check_agreement(scenario), without, kAcidity) > 0.5);
}

}  // namespace loadline::test
