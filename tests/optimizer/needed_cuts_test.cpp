// No cut on a random watershed is larger than its endpoint required.
#include <cstdint>

#include "tests/support/check.hpp"
#include "tests/support/random_network.hpp"
#include "tests/support/replay.hpp"

namespace loadline::test {
namespace {

TEST_CASE("each cut on a random network is needed when it is made") {
  for (std::uint32_t seed = 1; seed <= 40; ++seed) {
    CAPTURE(seed);
    const Scenario scenario = random_network(seed);
    check_each_cut_is_needed(
        scenario, allocate_top_down(scenario, {.order = {{kMineLand}, {kPermits}}, .add_alkalinity = true}));
  }
}

}  // namespace
}  // namespace loadline::test
