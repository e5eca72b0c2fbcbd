// The adjoint's derivatives, against differences between whole simulations.
#include "engine/simulation/sensitivity.hpp"

#include <cmath>

#include "engine/simulation/run.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/random_network.hpp"

namespace loadline::test {
namespace {

// Checks every source and dose against the mean of three days at the last outlet. Returns how many had an
// effect.
int check_against_differences(const Scenario& scenario, Pollutant pollutant, double step, double tolerance) {
  const Model model(scenario);
  ParcelSolver solver(model);
  const Controls controls = no_controls(scenario);
  const std::size_t reach = model.network.reach_order.back();
  const DayFormula mean{.days = {30, 31, 33}, .weight = 1.0 / 3};
  const auto value_under = [&](const Controls& changed) {
    return mean.excess(simulate(solver, changed).reaches[reach].outlet->mg_l[pollutant]);
  };
  const double value = value_under(controls);
  const Sensitivity sensitivity(solver, controls, pollutant, [](std::size_t, SegmentOutput&) {});
  const Gradient gradient = sensitivity.gradient({model.network.of_reach[reach].last(), false}, mean);

  std::vector<double> derivatives(scenario.sources.size());
  for (const Gradient::OfSource& of : gradient.sources) derivatives[of.source] = of.per_remaining;
  int effective = 0;
  for (std::size_t source = 0; source < derivatives.size(); ++source) {
    Controls cut = controls;
    cut.remaining[source][pollutant] = 1 - step;
    const double difference = (value - value_under(cut)) / step;
    CHECK(std::abs(derivatives[source] - difference) <=
          tolerance * std::abs(difference) + 1e-9 * (std::abs(value) + 1));
    effective += difference > 1e-6 ? 1 : 0;
  }
  for (const Gradient::OfDose& of : gradient.doses) {
    Controls dosed = controls;
    dosed.dose_mg_l[of.reach] = step;
    CHECK(std::abs(of.per_mg_l - (value_under(dosed) - value) / step) <=
          tolerance * std::abs(of.per_mg_l) + 1e-8);
  }
  return effective;
}

TEST_CASE("sensitivities on random networks are exact, even for a cut of 60%") {
  int effective = 0;
  for (std::uint32_t seed = 1; seed <= 12; ++seed) {
    CAPTURE(seed);
    for (const Pollutant pollutant : kAllocatedPollutants)
      effective += check_against_differences(random_network(seed), pollutant, 0.6, 2e-6);
  }
  CHECK(effective > 100);
}

TEST_CASE("sensitivities reach across blocks of days, and through sub-stepped reactions") {
  Scenario scenario = empty_scenario(40);
  const std::size_t below = add_reach(scenario, "below");
  const std::size_t above = add_reach(scenario, "above", below);
  scenario.reaches[below].limestone_rate_per_day = 5;
  scenario.reaches[above].sediment_diameter_m = 3e-6;
  add_source(scenario, above, steady_flow(0.01), quality(80, 4, 2, 1));
  add_source(scenario, below, steady_flow(0.02), quality(20, 1, 0, 0));
  CHECK(check_against_differences(scenario, kAcidity, 0.01, 0.005) == 2);
  CHECK(check_against_differences(scenario, kFe, 0.01, 0.005) == 2);

  // Water that takes days to pass is in the channel as one block of 256 days ends and the next begins.
  Scenario slow = empty_scenario(600);
  slow.reaches[add_reach(slow, "slow")].length_m = 1e5;
  add_source(slow, 0, steady_flow(0.01), only(kAl, DatedLoad{DailySeries(600, kKgYrPerGS)}));
  const Model model(slow);
  ParcelSolver solver(model);
  const Sensitivity sensitivity(solver, slow.controls, kAl, [](std::size_t, SegmentOutput&) {});
  CHECK(sensitivity.gradient({0, false}, {.days = {513}, .weight = 1}).sources.at(0).per_remaining ==
        near(100, 1e-6));
}

}  // namespace
}  // namespace loadline::test
