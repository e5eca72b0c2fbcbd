#include "tests/support/replay.hpp"

#include <algorithm>
#include <cmath>

#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {
namespace {

Controls with_share_of_cut(Controls controls, const Cut& cut, double share) {
  for (const SourceCut& source : cut.sources) {
    controls.remaining[source.source][cut.pollutant] =
        source.remaining_after + (1 - share) * (source.remaining_before - source.remaining_after);
  }
  controls.dose_mg_l[cut.forced_by.reach] += share * cut.dose_mg_l;
  return controls;
}

Verdict judge_again(const Scenario& scenario, const Verdict& earlier) {
  const Simulation simulation = simulate(scenario, {.daily_reaches = std::vector<std::size_t>{}});
  const auto found = std::ranges::find_if(simulation.verdicts, [&](const Verdict& verdict) {
    return verdict.endpoint == earlier.endpoint && verdict.reach == earlier.reach &&
           verdict.bound == earlier.bound;
  });
  REQUIRE((found != simulation.verdicts.end()));
  return *found;
}

}  // namespace

void check_each_cut_is_needed(Scenario scenario, const Allocation& allocation, std::size_t stride) {
  Controls controls = no_controls(scenario);
  for (std::size_t step = 0; step < allocation.cuts.size(); ++step) {
    const Cut& cut = allocation.cuts[step];
    INFO("step ", step, ", walk ", cut.walk, ", reach ", scenario.reaches[cut.forced_by.reach].id,
         ", endpoint ", cut.forced_by.endpoint, ", factor ", cut.factor, ", value before ",
         cut.forced_by.value.value_or(0));
    CHECK_FALSE(cut.forced_by.met);
    for (const SourceCut& source : cut.sources) {
      CHECK(source.remaining_before == controls.remaining[source.source][cut.pollutant]);
      CHECK(source.remaining_after <= source.remaining_before);
    }
    if (step % stride == 0) {
      scenario.controls = with_share_of_cut(controls, cut, 0.98);
      const Verdict verdict = judge_again(scenario, cut.forced_by);
      const double beyond = (verdict.bound == Bound::max ? 1 : -1) * (verdict.value.value() - verdict.target);
      CHECK(beyond > 0);
      // A fiftieth of a cut this small is less than the millionth that an endpoint forgives.
      const bool is_minute = cut.scope != CutScope::dose && cut.factor > 1 - 1e-4;
      CHECK((is_minute || !verdict.met));
    }
    controls = with_share_of_cut(controls, cut, 1);
  }
  CHECK((controls.remaining == allocation.controls.remaining));
  for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
    CHECK(std::abs(controls.dose_mg_l[reach] - allocation.controls.dose_mg_l[reach]) <=
          1e-12 * controls.dose_mg_l[reach]);
  }
}

}  // namespace loadline::test
