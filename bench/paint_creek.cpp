#include <fmt/format.h>

#include "bench/bench.hpp"

namespace loadline::bench {
namespace {

void simulate_and_allocate(const Flags& flags) {
  const ScenarioFile file = paint_creek(flags);
  const double simulation_s = median_seconds(41, [&] { simulate(file.scenario); });
  const double allocation_s = median_seconds(5, [&] { allocate_top_down(file.scenario, file.allocation); });
  report("simulation, with hydraulics and endpoints", fmt::format("{:.4f} s", simulation_s), "about 0.1 s");
  report("top-down allocation", fmt::format("{:.3f} s", allocation_s));
  report("allocation over simulation", fmt::format("{:.1f}", allocation_s / simulation_s), "at most 40");
  report("peak memory", fmt::format("{:.0f} MB", peak_megabytes()), "at most 300 MB");
}

const Benchmark kPaintCreek("paint-creek", "simulate and allocate Paint Creek", simulate_and_allocate);

}  // namespace
}  // namespace loadline::bench
