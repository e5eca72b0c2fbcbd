// Watersheds that break grid solvers must stay finite and keep their mass.
#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>

#include "tests/support/builders.hpp"
#include "tests/support/figures.hpp"

namespace loadline::test {
namespace {

/// A reach of 2 km2, with dispersion and the basic reactions.
void add_mined_reach(Scenario& scenario, double length_m, std::optional<std::size_t> downstream) {
  Reach& reach = scenario.reaches[add_reach(scenario, std::to_string(scenario.reaches.size()), downstream)];
  reach.length_m = length_m;
  reach.area_m2 = 2e6;
  reach.dispersion_m2_day = 1e4;
  reach.sediment_diameter_m = 1e-6;
  reach.al_rate = 1e-15;
  reach.mn_rate = 100;
}

/// A chain, outlet first, with a mine at its top whose load goes on with or without water.
Scenario mined_chain(const DailySeries& runoff_m_s, const std::vector<double>& lengths_m) {
  Scenario scenario = empty_scenario(runoff_m_s.size());
  scenario.gauges[0].runoff_m_s = runoff_m_s;
  for (const double length_m : lengths_m) {
    const std::size_t count = scenario.reaches.size();
    add_mined_reach(scenario, length_m, count == 0 ? std::nullopt : std::optional(count - 1));
  }
  Source& mine = add_source(scenario, lengths_m.size() - 1, NoWater{});
  for (const Pollutant metal : {kFe, kAl, kMn}) mine.loads[metal] = ConstantLoad{2000};
  mine.loads[kAcidity] = ConstantLoad{30000};
  add_background_sources(scenario, quality(-15, 0.05, 0.05, 0.03));
  return scenario;
}

Scenario with_every_process(Scenario scenario, bool with_eq_18) {
  scenario.sources[0].loads[Pollutant::fe2] = ConstantLoad{1500};
  scenario.chemistry.simulate_oxygen = true;
  scenario.chemistry.ferric_log_k = 4.891;
  scenario.chemistry.protons_add_acidity = with_eq_18;
  Weather& weather = scenario.chemistry.weather.emplace();
  for (std::size_t day = 0; day < scenario.period.days(); ++day) {
    weather.air_temperature_c.push_back(12 + 18 * std::sin(static_cast<double>(day) / 5));
    weather.wind_m_s.push_back(static_cast<double>(day % 5));
  }
  for (std::size_t index = 0; index < scenario.reaches.size(); ++index) {
    Reach& reach = scenario.reaches[index];
    reach.al_at_solubility = index % 2 == 1;
    reach.bacteria_mg_l = 100;
    reach.limestone_rate_per_day = 0.5;
    reach.sediment_demand_g_m2_day = 2;
  }
  return scenario;
}

/// The worst of the reaches' and the watershed's budget errors, and of the outlet's daily iron against its
/// budget.
double checked_mass_error(const Scenario& scenario) {
  const Simulation simulation = simulate(scenario);
  double worst = 0;
  for (const Pollutant pollutant : carried_pollutants(scenario)) {
    const auto is_possible = [&](double mg_l) {
      return std::isfinite(mg_l) && (mg_l >= 0 || pollutant == kAcidity);
    };
    bool possible = true;
    for (const ReachResult& reach : simulation.reaches) {
      possible = possible && std::ranges::all_of(reach.outlet->mg_l[pollutant], is_possible);
      worst = worse(worst, std::abs(reach.budget[pollutant].error()));
    }
    INFO(std::string(name_of(pollutant)));
    CHECK(possible);
    CHECK(simulation.budget[pollutant].gross_kg > 0);
    worst = worse(worst, std::abs(simulation.budget[pollutant].error()));
  }
  const DailyValues& outlet = *simulation.reaches[0].outlet;
  const double out_kg = 86.4 * std::inner_product(outlet.flow_m3_s.begin(), outlet.flow_m3_s.end(),
                                                  outlet.mg_l[kFe].begin(), 0.0);
  return worse(worst, std::abs(out_kg - simulation.budget[kFe].out_kg) / simulation.budget[kFe].gross_kg);
}

/// Eq. 18 makes short sub-steps in a drying pool, so the long cases leave it out.
void check_hard_case(std::string_view name, const Scenario& basic, bool also_with_eq_18) {
  std::vector errors{checked_mass_error(basic), checked_mass_error(with_every_process(basic, false))};
  if (also_with_eq_18) errors.push_back(checked_mass_error(with_every_process(basic, true)));
  print_figure(fmt::format("mass error, {}: basic; all; eq. 18", name),
               fmt::format("{:.0e}", fmt::join(errors, "; ")));
  for (const double error : errors) CHECK(error < 1e-6);
}

/// 2010 and 2011, from the last column of the Caravan record, in mm/day.
DailySeries lusk_creek_runoff_m_s() {
  std::ifstream file(shared_dir() / "data/flow/caravan_03384450_lusk.csv");
  DailySeries runoff;
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with("2010") || line.starts_with("2011"))
      runoff.push_back(std::stod(line.substr(line.rfind(',') + 1)) / 1000 / 86400);
  }
  return runoff;
}

TEST_CASE("Lusk Creek's months without flow" * needs_shared() * doctest::test_suite("slow")) {
  const DailySeries runoff = lusk_creek_runoff_m_s();
  REQUIRE(std::search_n(runoff.begin(), runoff.end(), 115, 0.0) != runoff.end());
  check_hard_case("Lusk Creek", mined_chain(runoff, {3000, 1000, 2000}), false);
}

TEST_CASE("a stream that starts dry, flows, and dries again") {
  DailySeries runoff(14, 0);
  std::fill_n(&runoff[4], 3, 1e-8);
  runoff[12] = 1e-7;
  check_hard_case("dry from the start", mined_chain(runoff, {1000, 500}), true);
}

TEST_CASE("a thousand-fold storm") {
  DailySeries runoff(20, 1e-9);
  runoff[8] = 1e-6;
  check_hard_case("thousand-fold storm", mined_chain(runoff, {3000, 1000, 2000}), true);
}

TEST_CASE("a 1 m reach above and below a 50 km one") {
  DailySeries runoff(20, 1e-8);
  runoff[8] = 1e-7;
  check_hard_case("1 m beside 50 km", mined_chain(runoff, {1, 50000, 1}), true);
}

TEST_CASE("a chain of 10,000 reaches" * doctest::test_suite("slow")) {
  const Scenario scenario = mined_chain({1e-8, 3e-8, 2e-8, 1e-8}, std::vector(10000, 100.0));
  check_hard_case("10,000 reaches", scenario, true);
}

}  // namespace
}  // namespace loadline::test
