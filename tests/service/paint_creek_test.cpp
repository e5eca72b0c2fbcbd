// Paint Creek from its files. With the measured gauge, the expected figures are those of an independent,
// converged solution without dispersion.
#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>
#include <sstream>

#include "optimizer/optimal/optimal.hpp"
#include "service/input/scenario_file.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/random_network.hpp"
#include "tests/support/replay.hpp"

namespace loadline::test {
namespace {

ScenarioFile paint_creek(const ReadOptions& options = {}) {
  return read_scenario(source_dir() / "scenarios/paint-creek", options);
}

ScenarioFile gauged_without_dispersion() {
  ScenarioFile file = paint_creek(
      {.gauge_file = (shared_dir() / "cases/paint-creek/gauge.csv").string(), .gauge_area = "391 mi2"});
  for (Reach& reach : file.scenario.reaches) reach.dispersion_m2_day = 0;
  return file;
}

/// A reach's judged days, of a pollutant or of "ph".
DailySeries judged_values(const Scenario& scenario, const Simulation& simulation, std::size_t reach,
                          std::string_view name) {
  Pollutant pollutant = kAcidity;
  for (const Pollutant candidate : kAllocatedPollutants) {
    if (name_of(candidate) == name) pollutant = candidate;
  }
  const DailySeries& mg_l = simulation.reaches[reach].outlet->mg_l[pollutant];
  DailySeries values;
  for (std::size_t day = scenario.period.warm_up_days; day < mg_l.size(); ++day) {
    values.push_back(name == "ph" ? scenario.reaches[reach].ph_curve.ph(mg_l[day]) : mg_l[day]);
  }
  return values;
}

/// Minimum, 5th percentile, mean, 95th percentile and maximum.
std::array<double, 5> five_statistics(DailySeries values) {
  std::sort(values.data(), values.data() + values.size());
  const auto count = static_cast<double>(values.size());
  const auto percentile = [&](double share) {
    const double rank = share * (count - 1);
    const auto below = static_cast<std::size_t>(rank);
    return std::lerp(values[below], values[below + 1], rank - std::floor(rank));
  };
  return {values.front(), percentile(0.05), std::accumulate(values.begin(), values.end(), 0.0) / count,
          percentile(0.95), values.back()};
}

double total_iron_kg_yr(const Simulation& simulation) {
  double kg_yr = 0;
  for (const SourceMeans& source : simulation.sources) kg_yr += source.kg_yr[kFe];
  return kg_yr;
}

TEST_CASE("Paint Creek's baseline matches the converged solution" * needs_shared()) {
  const Scenario scenario = gauged_without_dispersion().scenario;
  const Simulation simulation = simulate(scenario);
  CHECK(total_iron_kg_yr(simulation) == near(130460, 0.001));

  std::ifstream table(shared_dir() / "cases/paint-creek/expected-baseline.csv");
  std::string line;
  std::getline(table, line);
  std::size_t rows = 0;
  while (std::getline(table, line)) {
    CAPTURE(line);
    std::ranges::replace(line, ',', ' ');
    std::istringstream cells(line);
    std::string reach;
    std::string name;
    cells >> reach >> name;
    if (name == "net_acidity") continue;  // It passes through zero, and is checked through pH.
    ++rows;
    for (const double value :
         five_statistics(judged_values(scenario, simulation, index_of(scenario.reaches, reach), name))) {
      double expected = 0;
      REQUIRE(static_cast<bool>(cells >> expected));
      CAPTURE(expected);
      CHECK(std::abs(value - expected) <= (name == "ph" ? 0.02 : std::max(0.01 * expected, 0.005)));
    }
  }
  CHECK(rows == 62 * 4);
}

TEST_CASE("top-down removes about 103,200 kg/yr of Paint Creek's iron" * needs_shared() *
          doctest::test_suite("slow")) {
  const ScenarioFile file = gauged_without_dispersion();
  const Allocation allocation = allocate_top_down(file.scenario, file.allocation);
  CHECK(allocation.met());
  CHECK(total_iron_kg_yr(allocation.baseline) - total_iron_kg_yr(allocation.allocated) == near(103200, 0.01));
}

TEST_CASE("the optimum removes about 78,000 kg/yr of Paint Creek's iron" * needs_shared() *
          doctest::test_suite("slow")) {
  const ScenarioFile file = gauged_without_dispersion();
  const OptimalAllocation result = allocate_optimally(file.scenario, file.allocation);
  const Optimality& iron = result.optimality.at(1);
  MESSAGE("iron removed: ", iron.weighted, " kg/yr; gap ", *iron.gap());
  CHECK(result.allocation.met());
  CHECK(iron.weighted == near(78000, 0.015));
  CHECK(*iron.gap() < 0.005);
}

TEST_CASE("Paint Creek as shipped is allocated to meet every endpoint" * doctest::test_suite("slow")) {
  ScenarioFile file = paint_creek();
  const Allocation allocation = allocate_top_down(file.scenario, file.allocation);
  CHECK_FALSE(allocation.baseline.met());
  check_each_cut_is_needed(file.scenario, allocation, 10);

  file.scenario.controls = allocation.controls;
  const Simulation again = simulate(file.scenario);
  CHECK(again.met());
  for (const Pollutant pollutant : kAllocatedPollutants) {
    CHECK(std::abs(allocation.baseline.budget[pollutant].error()) < 1e-6);
    CHECK(std::abs(again.budget[pollutant].error()) < 1e-6);
  }
}

}  // namespace
}  // namespace loadline::test
