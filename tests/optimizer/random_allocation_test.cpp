// What must hold for the allocation of any watershed.
#include <algorithm>
#include <cmath>
#include <cstdint>

#include "optimizer/allocation/allocation.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/random_network.hpp"
#include "tests/support/replay.hpp"

namespace loadline::test {
namespace {

Allocation allocate_network(const Scenario& scenario) {
  return allocate_top_down(scenario, {.order = {{kMineLand}, {kPermits}}, .add_alkalinity = true});
}

void check_limits_are_kept(const Scenario& scenario, const Allocation& allocation) {
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    const Source& source = scenario.sources[index];
    const SourceMeans& before = allocation.baseline.sources[index];
    for (const Pollutant pollutant : kAllocatedPollutants) {
      const double remaining = allocation.controls.remaining[index][pollutant];
      CHECK((remaining >= 0 && remaining <= 1));
      if (source.category == kBackground) CHECK(remaining == 1);
      const double floor_kg_yr =
          scenario.categories[source.category].floor[pollutant].mg_l * before.flow_m3_s * kKgYrPerGS;
      CHECK(allocation.allocated.sources[index].kg_yr[pollutant] >=
            std::min(floor_kg_yr, before.kg_yr[pollutant]) - 1e-9 * std::abs(before.kg_yr[pollutant]));
    }
  }
}

TEST_CASE("an allocated network, simulated again, meets its endpoints") {
  for (std::uint32_t seed = 1; seed <= 40; ++seed) {
    CAPTURE(seed);
    Scenario scenario = random_network(seed);
    const Allocation allocation = allocate_network(scenario);
    CHECK(allocation.cuts.empty() == allocation.baseline.met());
    CHECK(allocation.met());
    check_limits_are_kept(scenario, allocation);
    scenario.controls = allocation.controls;
    CHECK(simulate(scenario).met());
  }
}

TEST_CASE("neither the order of rows nor the number of threads changes an allocation") {
  for (std::uint32_t seed = 1; seed <= 4; ++seed) {
    CAPTURE(seed);
    const Scenario scenario = random_network(seed);
    const Scenario shuffled = with_rows_shuffled(scenario, seed);
    Controls serial;
    Controls parallel;
    with_threads(1, [&] { serial = allocate_network(scenario).controls; });
    with_threads(4, [&] { parallel = allocate_network(shuffled).controls; });
    CHECK(serial.any());
    for (std::size_t source = 0; source < scenario.sources.size(); ++source) {
      CHECK((serial.remaining[source] ==
             parallel.remaining[index_of(shuffled.sources, scenario.sources[source].id)]));
    }
    for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
      CHECK(serial.dose_mg_l[reach] ==
            parallel.dose_mg_l[index_of(shuffled.reaches, scenario.reaches[reach].id)]);
    }
  }
}

}  // namespace
}  // namespace loadline::test
