// Checks an allocation by simulating it again, step by step.
#pragma once

#include <cstddef>

#include "optimizer/allocation/allocation.hpp"

namespace loadline::test {

/// Replays the cuts, and checks that they add up to the allocation's controls and that each was needed when
/// it was made: with 2% of its mass given back, its endpoint fails. That takes a simulation, so only one cut
/// in every `stride` is tried.
void check_each_cut_is_needed(Scenario scenario, const Allocation& allocation, std::size_t stride = 1);

}  // namespace loadline::test
