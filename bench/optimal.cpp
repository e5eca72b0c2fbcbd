#include "optimizer/optimal/optimal.hpp"

#include <fmt/format.h>

#include "bench/bench.hpp"
#include "bench/generated_network.hpp"

namespace loadline::bench {
namespace {

void time_optimal(const ScenarioFile& file, std::string_view target_time, std::string_view target_memory) {
  OptimalAllocation result;
  const double seconds = seconds_of([&] {
    result =
        allocate_optimally(file.scenario, file.allocation, {}, {.daily_reaches = std::vector<std::size_t>{}});
  });
  report(fmt::format("{} reaches, with top-down beside it", file.scenario.reaches.size()),
         fmt::format("{:.2f} s", seconds), target_time);
  report("peak memory", fmt::format("{:.0f} MB", peak_megabytes()), target_memory);
  report("endpoints not met", fmt::format("{}", result.allocation.shortfalls.size()));
  for (const Optimality& row : result.optimality) {
    report(fmt::format("{} kg/yr: top-down; optimal; gap", name_of(row.pollutant)),
           fmt::format("{:.0f}; {:.0f}; {:.4f}%", row.top_down_weighted, row.weighted,
                       100 * row.gap().value_or(1)));
  }
}

const Benchmark kOptimal("optimal", "the least allocation of Paint Creek",
                         [](const Flags& flags) { time_optimal(paint_creek(flags), "about 5 s", "500 MB"); });
const Benchmark kScaleOptimal("scale-optimal", "the least allocation of a generated network over 10 years",
                              [](const Flags& flags) {
                                time_optimal(generated_network(
                                                 std::stoul(flags.get("--reaches").value_or("6000")), 3652),
                                             "about 600 s", "4,000 MB");
                              });

}  // namespace
}  // namespace loadline::bench
