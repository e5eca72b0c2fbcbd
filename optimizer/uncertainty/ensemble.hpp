// A seeded Latin-hypercube ensemble of simulations. See docs/uncertainty.md.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "engine/simulation/simulation.hpp"
#include "optimizer/uncertainty/uncertain_input.hpp"

namespace loadline {

/// All that is kept of a simulation: each verdict's value, or NaN where no day could be judged.
using MemberValues = std::vector<double>;

/// Simulates, keeping no daily values.
std::vector<Verdict> verdicts_alone(const Scenario& scenario);
MemberValues values_in(const std::vector<Verdict>& verdicts);

/// An ensemble's members, to be run in any order and any place.
struct MemberWork {
  std::uint64_t key = 0;  ///< Tells this ensemble from others of its scenario.
  std::size_t width = 0;  ///< The number of values of a member; above 0.
  std::function<MemberValues(std::size_t member)> simulate;
  /// To be told of each member once. It may be called from any thread, and may throw to stop the work.
  std::function<void(std::size_t member, const MemberValues&)> done;
};

/// Fills the members that are still empty.
using MemberRunner = std::function<void(const MemberWork&, std::vector<MemberValues>& members)>;
/// On this process's threads, one member to a thread.
void run_members_here(const MemberWork& work, std::vector<MemberValues>& members);

struct EnsembleOptions {
  std::vector<UncertainInput> inputs;  ///< Independent of each other, with distinct names.
  std::size_t members = 1000;
  std::uint64_t seed = 1;
  MemberRunner runner = run_members_here;
  Progress progress;
  std::string_view step = "Running members";
};

struct Ensemble {
  std::uint64_t seed = 1;
  std::vector<Verdict> as_given;
  std::vector<std::vector<double>> shares;  ///< By input and member: which quantile was drawn.
  std::vector<MemberValues> members;        ///< Each pairs with `as_given`.
};

/// One column of a Latin hypercube: a share in each of `count` equal strata, shuffled. It depends on the
/// seed and the name alone, so adding an input leaves the draws of the others as they were.
std::vector<double> stratified_shares(std::size_t count, std::uint64_t seed, std::string_view name);

/// The scenario, with its controls, must have an endpoint.
Ensemble run_ensemble(const Scenario& scenario, const EnsembleOptions& options);

/// FNV-1a: it tells things apart, and is no defence against a forger.
std::uint64_t checksum_of(std::span<const std::byte> bytes, std::uint64_t so_far = 0xcbf29ce484222325);

}  // namespace loadline
