#include <fmt/format.h>

#include "bench/bench.hpp"
#include "bench/generated_network.hpp"

namespace loadline::bench {
namespace {

constexpr std::size_t kTenYears = 3652;

// Daily values are kept for the outlet alone.
SimulationOptions outlet_only() {
  return {.daily_reaches = std::vector<std::size_t>{0}};
}

double simulation_seconds(std::size_t reaches, std::size_t days, int runs) {
  const ScenarioFile file = generated_network(reaches, days);
  return median_seconds(runs, [&] { simulate(file.scenario, outlet_only()); });
}

void simulate_at_scale(const Flags& /*flags*/) {
  const double large_s = simulation_seconds(6000, kTenYears, 1);
  report("simulate 6,000 reaches over 10 years", fmt::format("{:.2f} s", large_s), "about 10 s");
  report("peak memory", fmt::format("{:.0f} MB", peak_megabytes()), "at most 2,000 MB");
  const double small_s = simulation_seconds(600, kTenYears, 3);
  report("ten times the reaches (600 to 6,000)", fmt::format("{:.1f} times", large_s / small_s), "about 12");
  report("ten times the days (10 to 100 years, 600 reaches)",
         fmt::format("{:.1f} times", simulation_seconds(600, 10 * kTenYears, 1) / small_s), "about 12");
}

void allocate_at_scale(const Flags& flags) {
  const ScenarioFile file = generated_network(std::stoul(flags.get("--reaches").value_or("6000")), kTenYears);
  Allocation allocation;
  const double seconds =
      seconds_of([&] { allocation = allocate_top_down(file.scenario, file.allocation, outlet_only()); });
  report(fmt::format("top-down, {} reaches over 10 years", file.scenario.reaches.size()),
         fmt::format("{:.1f} s", seconds), "about 300 s");
  report("steps taken; endpoints not met",
         fmt::format("{}; {}", allocation.cuts.size(), allocation.shortfalls.size()));
  report("peak memory", fmt::format("{:.0f} MB", peak_megabytes()), "at most 2,000 MB");
}

const Benchmark kScale("scale", "simulate generated networks", simulate_at_scale);
const Benchmark kScaleTopDown("scale-top-down", "allocate a generated network", allocate_at_scale);

}  // namespace
}  // namespace loadline::bench
