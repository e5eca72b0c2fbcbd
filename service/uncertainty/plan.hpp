// The scenario's `uncertainty` section, and the flags that take its place. See docs/uncertainty.md.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "optimizer/uncertainty/sweep.hpp"
#include "service/commands/command.hpp"
#include "service/input/field.hpp"
#include "service/input/scenario_file.hpp"

namespace loadline {

inline constexpr std::size_t kMostMembers = 100'000;

struct UncertaintyPlan {
  std::optional<std::size_t> members;
  std::uint64_t seed = 1;
  std::vector<UncertainInput> inputs;  ///< Empty if none is stated.
  std::vector<SweepRange> sweeps;
};

/// The scenario's plan with --members, --seed and --sweep applied. Without any sweep, it has that of flow.
/// Throws InputError for a flag's mistakes.
UncertaintyPlan requested_plan(const Request& request, const ScenarioFile& input);

/// Of the section, its inputs and its sweeps.
std::span<const Schema* const> uncertainty_schemas();

}  // namespace loadline
