// The major ions of a source that gives only its acidity and metals.
#pragma once

#include <optional>

#include "engine/simulation/model.hpp"

namespace loadline {

/// The source's load in g/day, if the pollutant is one that is assumed and the source does not give it. Acid
/// comes as sulfate, and alkalinity as calcium bicarbonate with the CO2 of soil water. Cuts change none of
/// it.
std::optional<DailySeries> assumed_load(const Model& model, std::size_t source, Pollutant pollutant);

}  // namespace loadline
