// Whether one Manning's n can hold at every flow.
#pragma once

#include <cstddef>
#include <span>

#include "engine/hydrology/hydraulics.hpp"

namespace loadline {

/// The judged days on which some of a reach is wet and fails Henderson's test of fully rough flow,
/// n^6 sqrt(R S) > 9.54e-14 (eq. 31). None for a reach with a rating, which does not use n.
std::size_t days_not_fully_rough(const Scenario& scenario, const Network& network,
                                 std::span<const SegmentFlow> flows, std::size_t reach);

}  // namespace loadline
