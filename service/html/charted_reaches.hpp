// Which reaches the report's figures follow.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/watershed/scenario.hpp"

namespace loadline {

/// From the head down to the outlet. At each fork it takes the reach tagged `mainstem`, or else the one that
/// drains more land, or else the one with more stream above it.
std::vector<std::size_t> mainstem_of(const Scenario& scenario);

/// Every reach: the mainstem's outlet, those that have endpoints, and then the rest, the largest first.
std::vector<std::size_t> reaches_by_interest(const Scenario& scenario);

}  // namespace loadline
