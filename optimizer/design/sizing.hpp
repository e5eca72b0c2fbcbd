// Sizing the structures of a plan whose layouts are chosen.
#pragma once

#include "optimizer/design/workbench.hpp"

namespace loadline {

/// Sizes every structure at once, by NLopt's SLSQP on the workbench's rows, anchoring them to a simulation
/// after each answer. Returns whether the plan that it leaves passes that simulation.
bool size_structures(Workbench& bench, Plan& plan);

/// Drops and shrinks structures for as long as the simulation still passes. Afterwards none can be dropped,
/// or shrunk by 5%, at no greater cost. The plan passes to begin with.
void trim_structures(Trials& trials, Plan& plan);

}  // namespace loadline
