// From a request to the ensemble that it asks for.
#pragma once

#include "service/uncertainty/plan.hpp"

namespace loadline {

/// --members and --seed.
Parameter members_option();
Parameter seed_option();

/// Has `runner` run the members of every later ensemble in this process. Call before any thread starts.
void spread_members_with(MemberRunner runner);

/// Throws InputError unless there is something to judge.
void require_endpoints(const ScenarioFile& input);

/// With the assumed spreads if the plan states none; those have `performance` only if `is_treated`. With
/// --out, the members are kept there as they finish, and taken from there if they are found.
EnsembleOptions requested_ensemble(const Request& request, const ScenarioFile& input,
                                   const UncertaintyPlan& plan, std::size_t members, bool is_treated);

/// Whether there is a dose or a structure.
bool has_treatment(const Controls& controls);

}  // namespace loadline
