// What eroded soil carries is cut with it.
#pragma once

#include "engine/watershed/scenario.hpp"

namespace loadline {

/// Whether this load of the source is its TSS times a potency factor.
bool rides_on_sediment(const Source& source, Pollutant pollutant);

/// Gives each source's TSS, and all that rides on it, the deepest of their cuts.
void cut_with_sediment(const Scenario& scenario, Controls& controls);

}  // namespace loadline
