// A generated watershed of any size, for the benchmarks of scale. It describes no real place.
#pragma once

#include <cstddef>

#include "service/input/scenario_file.hpp"

namespace loadline::bench {

/// A seeded random tree with Paint Creek's categories, endpoints and kinds of channel. Its flow record is
/// Paint Creek's generated one, repeated. About half the reaches have an abandoned mine, and a fifth an
/// outlet.
ScenarioFile generated_network(std::size_t reaches, std::size_t days);

}  // namespace loadline::bench
