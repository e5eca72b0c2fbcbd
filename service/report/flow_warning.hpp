// What a simulation shows to be doubtful about the flow.
#pragma once

#include <optional>

#include "engine/simulation/simulation.hpp"
#include "service/input/diagnostics.hpp"

namespace loadline {

/// One warning for all the reaches whose flow is not always fully rough (eq. 31), the worst first.
std::optional<Diagnostic> rough_flow_warning(const Scenario& scenario, const Simulation& simulation);

}  // namespace loadline
