// What eroded soil carries is cut with it.
#pragma once

#include "engine/watershed/scenario.hpp"

namespace loadline {

/// The source's TSS, and each load that is that TSS times a potency factor. Empty unless it has eroded soil.
PollutantSet cut_with_sediment(const Source& source);

/// Gives all of those the deepest of their cuts.
void share_sediment_cuts(const Scenario& scenario, Controls& controls);

}  // namespace loadline
