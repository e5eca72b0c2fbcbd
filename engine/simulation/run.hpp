// Simulating with a solver that the caller keeps, as a search does.
#pragma once

#include "engine/simulation/simulation.hpp"
#include "engine/transport/parcel_solver.hpp"

namespace loadline {

/// What simulate() gives for the solver's scenario with `controls` in place of its own.
Simulation simulate(ParcelSolver& solver, const Controls& controls, const SimulationOptions& options = {});

}  // namespace loadline
