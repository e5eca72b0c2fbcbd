// What must hold on any watershed.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/random_network.hpp"

namespace loadline::test {
namespace {

constexpr std::uint32_t kBasicNetworks = 30;
constexpr std::uint32_t kSimulatedNetworks = kBasicNetworks + 6;
constexpr std::uint32_t kRepeatedNetworks = kBasicNetworks + 2;

Scenario simulated_network(std::uint32_t seed) {
  return seed <= kBasicNetworks ? random_network(seed) : with_random_processes(random_network(seed), seed);
}

bool identical(const Budget& left, const Budget& right) {
  return left.in_kg == right.in_kg && left.out_kg == right.out_kg && left.removed_kg == right.removed_kg &&
         left.stored_kg == right.stored_kg;
}

/// Bit for bit, matching the reaches by id.
void check_identical(const Scenario& scenario, const Simulation& simulation, const Scenario& other_scenario,
                     const Simulation& other) {
  for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
    const ReachResult& left = simulation.reaches[reach];
    const ReachResult& right = other.reaches[index_of(other_scenario.reaches, scenario.reaches[reach].id)];
    CHECK((left.outlet->flow_m3_s == right.outlet->flow_m3_s));
    CHECK((left.outlet->mg_l == right.outlet->mg_l));
    CHECK((left.outlet->dry == right.outlet->dry));
    CHECK(std::ranges::equal(left.budget.values, right.budget.values, identical));
  }
  CHECK(std::ranges::equal(simulation.budget.values, other.budget.values, identical));
}

TEST_CASE("mass closes to one part in a million, in each reach and in the whole") {
  for (std::uint32_t seed = 1; seed <= kSimulatedNetworks; ++seed) {
    CAPTURE(seed);
    const Scenario scenario = simulated_network(seed);
    const Simulation simulation = simulate(scenario);
    for (const Pollutant pollutant : carried_pollutants(scenario)) {
      const Budget& whole = simulation.budget[pollutant];
      double out_kg = 0;
      for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
        const Budget& budget = simulation.reaches[reach].budget[pollutant];
        CHECK(std::abs(budget.error()) < 1e-6);
        if (!scenario.reaches[reach].downstream) out_kg += budget.out_kg;
      }
      CHECK(whole.gross_kg > 0);
      CHECK(std::abs(whole.error()) < 1e-6);
      CHECK(std::abs(whole.out_kg - out_kg) < 1e-9 * whole.gross_kg);
    }
    if (seed <= kBasicNetworks) CHECK(simulation.budget[kAcidity].removed_kg == 0);
  }
}

TEST_CASE("the budget agrees with the sources' loads and with the daily values") {
  std::size_t flowing_reaches = 0;
  for (std::uint32_t seed = 1; seed <= kSimulatedNetworks; ++seed) {
    CAPTURE(seed);
    Scenario scenario = simulated_network(seed);
    scenario.period.warm_up_days = 0;
    const Simulation simulation = simulate(scenario);
    double in_kg_yr = 0;
    for (const SourceMeans& source : simulation.sources) in_kg_yr += source.kg_yr[kFe];
    const double years = static_cast<double>(scenario.period.days()) / 365.25;
    CHECK(simulation.budget[kFe].in_kg == near(in_kg_yr * years, 1e-6));

    for (const ReachResult& reach : simulation.reaches) {
      const DailyValues& outlet = *reach.outlet;
      if (std::count(outlet.dry.begin(), outlet.dry.end(), true) > 0) continue;
      ++flowing_reaches;
      const double out_kg = 86.4 * std::inner_product(outlet.flow_m3_s.begin(), outlet.flow_m3_s.end(),
                                                      outlet.mg_l[kFe].begin(), 0.0);
      CHECK(std::abs(reach.budget[kFe].out_kg - out_kg) <= 1e-6 * reach.budget[kFe].gross_kg);
    }
  }
  CHECK(flowing_reaches > kSimulatedNetworks);
}

TEST_CASE("no flow or metal is negative, and every value is finite") {
  const auto is_amount = [](double value) { return std::isfinite(value) && value >= 0; };
  std::ptrdiff_t dry_days = 0;
  for (std::uint32_t seed = 1; seed <= kSimulatedNetworks; ++seed) {
    CAPTURE(seed);
    const Simulation simulation = simulate(simulated_network(seed));
    for (const ReachResult& reach : simulation.reaches) {
      const DailyValues& outlet = *reach.outlet;
      dry_days += std::count(outlet.dry.begin(), outlet.dry.end(), true);
      CHECK(std::ranges::all_of(outlet.flow_m3_s, is_amount));
      CHECK(std::ranges::all_of(outlet.mg_l[kAcidity], [](double mg_l) { return std::isfinite(mg_l); }));
      for (const Pollutant metal : {kFe, kAl, kMn}) {
        CHECK(std::ranges::all_of(outlet.mg_l[metal], is_amount));
        CHECK(is_amount(reach.budget[metal].removed_kg));
      }
      for (const Pollutant other : {Pollutant::fe2, Pollutant::oxygen, Pollutant::temperature})
        CHECK(std::ranges::all_of(outlet.mg_l[other], is_amount));
      for (std::size_t day = 0; day < outlet.mg_l[Pollutant::fe2].size(); ++day)
        CHECK(outlet.mg_l[Pollutant::fe2][day] <= (1 + 1e-9) * outlet.mg_l[kFe][day]);
    }
  }
  CHECK(dry_days > 0);
}

TEST_CASE("the order of rows changes nothing") {
  for (std::uint32_t seed = 1; seed <= kRepeatedNetworks; ++seed) {
    CAPTURE(seed);
    const Scenario scenario = simulated_network(seed);
    const Scenario shuffled = with_rows_shuffled(scenario, seed);
    check_identical(scenario, simulate(scenario), shuffled, simulate(shuffled));
  }
}

TEST_CASE("the number of threads changes nothing") {
  for (std::uint32_t seed = 1; seed <= kRepeatedNetworks; ++seed) {
    CAPTURE(seed);
    const Scenario scenario = simulated_network(seed);
    Simulation serial;
    Simulation parallel;
    with_threads(1, [&] { serial = simulate(scenario); });
    with_threads(4, [&] { parallel = simulate(scenario); });
    check_identical(scenario, serial, scenario, parallel);
  }
}

}  // namespace
}  // namespace loadline::test
