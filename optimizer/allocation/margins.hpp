// Waiving the margin of safety where effluent is the stream.
#pragma once

#include <vector>

#include "engine/watershed/scenario.hpp"

namespace loadline {

/// By reach: the greatest share, on any judged day that is not dry, that point sources have of all the water
/// which enters in and above it. Travel time is left out.
std::vector<double> greatest_effluent_shares(const Scenario& scenario);

/// Moves the `waived` reaches of one endpoint to a copy of it that has no margin, at the end of the list.
void waive_margin(std::vector<Endpoint>& endpoints, std::size_t index, const std::vector<bool>& waived);

}  // namespace loadline
