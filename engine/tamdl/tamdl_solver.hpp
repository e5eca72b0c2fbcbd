// TAMDL's published scheme, for checking old studies. See docs/tamdl-solver.md.
#pragma once

#include <functional>

#include "engine/simulation/model.hpp"
#include "engine/transport/segment_output.hpp"

namespace loadline::tamdl {

/// Runs the whole watershed and then reports each segment. The model's flows are unrouted.
/// Throws RunTooLong where the step limits would make the run all but endless.
void run_all(const Model& model, const Controls& controls, const Progress& progress,
             const std::function<void(std::size_t segment, SegmentOutput& output)>& report);

}  // namespace loadline::tamdl
