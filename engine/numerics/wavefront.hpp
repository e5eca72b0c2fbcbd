// Running a network of segments through blocks of days, in parallel.
#pragma once

#include <cstddef>
#include <functional>

#include "engine/watershed/network.hpp"

namespace loadline {

/// Calls step(segment, block) for every pair, each after step(segment, block - 1) and after
/// step(earlier segment, block); then finish(segment). Even a single chain of segments keeps every
/// core busy, and only a few segments are under way at once. An exception from either call stops it.
void run_wavefront(Range segments, std::size_t blocks,
                   const std::function<void(std::size_t, std::size_t)>& step,
                   const std::function<void(std::size_t)>& finish);

/// Calls work(index) for each index below `count`, in parallel.
void for_each_index(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace loadline
