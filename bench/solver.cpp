// Where the parcel solver's speed comes from.
#include <fmt/format.h>

#include "bench/bench.hpp"
#include "engine/numerics/vector_math.hpp"

namespace loadline::bench {
namespace {

void compare_threads_and_vectors(const Flags& flags) {
  ScenarioFile file = paint_creek(flags);
  const auto seconds_on = [&](std::size_t threads) {
    double seconds = 0;
    with_threads(threads, [&] { seconds = median_seconds(41, [&] { simulate(file.scenario); }); });
    return seconds;
  };
  const double one_s = seconds_on(1);
  const double two_s = seconds_on(2);
  vector_math::use_vector_instructions(false);
  const double scalar_s = seconds_on(1);
  vector_math::use_vector_instructions(true);
  report("two threads", fmt::format("{:.1f} ms", 1000 * two_s));
  report("one thread", fmt::format("{:.1f} ms, {:.2f} times", 1000 * one_s, one_s / two_s));
  report("one thread, scalar", fmt::format("{:.1f} ms, {:.2f} times", 1000 * scalar_s, scalar_s / one_s));
  file.scenario.solver.tolerance = 0.005;
  const double coarse_s = seconds_on(2);
  report("two threads, tolerance 0.005",
         fmt::format("{:.1f} ms, {:.2f} times", 1000 * coarse_s, coarse_s / two_s));
}

void compare_with_tamdl(const Flags& flags) {
  const Scenario scenario = paint_creek(flags).scenario;
  const double parcel_s = median_seconds(41, [&] { simulate(scenario); });
  Simulation published;
  const double tamdl_s = seconds_of([&] { published = simulate(scenario, {.solver = Solver::tamdl}); });
  report("the published scheme; the parcel solver",
         fmt::format("{:.1f} s; {:.1f} ms", tamdl_s, 1000 * parcel_s));
  report("its time over ours", fmt::format("{:.0f}", tamdl_s / parcel_s));
  report("iron that it makes, of the load",
         fmt::format("{:.1f}%", -100 * published.budget[Pollutant::fe].error()));
}

const Benchmark kTamdl("tamdl", "Paint Creek by the published scheme", compare_with_tamdl);
const Benchmark kSolver("solver", "Paint Creek: one thread against two, vector against scalar",
                        compare_threads_and_vectors);

}  // namespace
}  // namespace loadline::bench
