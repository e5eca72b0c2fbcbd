// The parcel solver on random networks, against itself at a much finer tolerance.
#include <algorithm>
#include <cmath>

#include "tests/support/builders.hpp"
#include "tests/support/figures.hpp"
#include "tests/support/random_network.hpp"

namespace loadline::test {
namespace {

Simulation at_tolerance(Scenario scenario, double tolerance) {
  scenario.solver.tolerance = tolerance;
  return simulate(scenario);
}

/// The error in each metal on each day with flow, as a share of the finer value or of 0.05 mg/L.
void add_errors(const Simulation& found, const Simulation& finer, std::vector<double>& errors) {
  for (std::size_t reach = 0; reach < finer.reaches.size(); ++reach) {
    const DailyValues& exact = *finer.reaches[reach].outlet;
    for (const Pollutant metal : {kFe, kAl, kMn}) {
      for (std::size_t day = 0; day < exact.dry.size(); ++day) {
        const double mg_l = exact.mg_l[metal][day];
        if (!exact.dry[day])
          errors.push_back(std::abs(found.reaches[reach].outlet->mg_l[metal][day] - mg_l) /
                           std::max(mg_l, 0.05));
      }
    }
  }
}

void check_convergence(std::string_view name, const std::vector<Scenario>& networks,
                       const std::vector<double>& tolerances) {
  std::vector<Simulation> finest;
  finest.reserve(networks.size());
  for (const Scenario& network : networks) finest.push_back(at_tolerance(network, tolerances.back() / 10));
  double coarser = 1;
  for (const double tolerance : tolerances) {
    std::vector<double> errors;
    for (std::size_t i = 0; i < networks.size(); ++i)
      add_errors(at_tolerance(networks[i], tolerance), finest[i], errors);
    std::ranges::sort(errors);
    const double error = errors[errors.size() * 99 / 100];
    print_figure(fmt::format("{} at tolerance {}: 99% of days; worst", name, tolerance),
                 fmt::format("{:.3f}%; {:.3f}%", 100 * error, 100 * errors.back()));
    CHECK(error < coarser / 2);
    coarser = error;
  }
}

TEST_CASE("random networks converge as the tolerance is refined" * doctest::test_suite("slow")) {
  std::vector<Scenario> networks;
  for (std::uint32_t seed = 1; seed <= 10; ++seed) networks.push_back(random_network(seed));
  check_convergence("basic", networks, {0.02, 0.002, 0.0002});
  networks.resize(2);
  for (std::uint32_t seed = 1; seed <= 2; ++seed)
    networks[seed - 1] = with_random_processes(networks[seed - 1], seed);
  check_convergence("all processes", networks, {0.02, 0.002});
}

}  // namespace
}  // namespace loadline::test
