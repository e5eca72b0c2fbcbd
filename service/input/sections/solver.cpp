// The solver's settings.
#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

const Field kSolver{.name = "solver",
                    .form = "{tolerance, dry_flow, node_spacing, max_step}",
                    .meaning = "Accuracy against speed."};
const Field kTolerance{
    .name = "tolerance",
    .measures = {between(0.0001, 10, "%")},
    .fallback = "0.002",
    .meaning = "The error allowed in merging parcels and resolving dispersion, as a share of a day's mean."};
const Field kDryFlow{.name = "dry_flow",
                     .measures = {between(0, 1000, "L/s")},
                     .fallback = "1e-5 m3/s",
                     .meaning = "A day with less flow is dry, and is not judged."};
const Field kNodeSpacing{.name = "node_spacing",
                         .measures = {between(1, 10000, "m")},
                         .fallback = "200 m",
                         .meaning = "For `--solver tamdl`: the most distance between nodes."};
const Field kMaxStep{.name = "max_step",
                     .measures = {between(1, 86400, "s")},
                     .fallback = "1 d",
                     .needs_unit = true,
                     .meaning = "For `--solver tamdl`: the longest time step."};
const Schema kSolverSchema{"solver", {&kTolerance, &kDryFlow, &kNodeSpacing, &kMaxStep}};

void read_solver(const Record& top, Draft& draft) {
  const Record record(top[kSolver], kSolverSchema);
  draft.scenario().solver.tolerance = record[kTolerance].number().value_or(0);
  draft.scenario().solver.dry_flow_m3_s = record[kDryFlow].number().value_or(0);
  draft.scenario().solver.node_spacing_m = record[kNodeSpacing].number().value_or(0);
  draft.scenario().solver.max_step_days = record[kMaxStep].number().value_or(0);
}

}  // namespace

const Section kSolverSection{{&kSolver}, {&kSolverSchema}, read_solver};

}  // namespace loadline
