// A scenario as an input file for EPA SWMM 5.2.
#pragma once

#include <string>

#include "engine/simulation/model.hpp"

namespace loadline::bench {

/// One kinematic-wave conduit for each segment, with the same water and loads. SWMM has no pH, no dispersion
/// and no negative concentration, so it gets the acid without the alkalinity, and one rate of loss for each
/// pollutant. All inflows share one time series and no series is saved, so its files cost it next to nothing.
std::string swmm_input(const Model& model, const PerPollutant<double>& loss_per_day, int routing_step_s);

/// The sources' load at a segment's head without their alkalinity, in g/day.
DailySeries positive_load(const Model& model, std::size_t segment, Pollutant pollutant);

}  // namespace loadline::bench
