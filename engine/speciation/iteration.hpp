// Newton's iteration from a given start, on several samples at once.
#pragma once

#include <optional>
#include <span>

#include "engine/speciation/system.hpp"

namespace loadline::speciation {

/// A sample whose numbers are known to be in range.
struct Problem {
  Amounts totals;
  double temperature_c = 25;
  double clay_eq_kg = 0;
  bool is_cold = false;  ///< Its start is a guess, and no solution.
};

/// What the samples of one call share.
struct Conditions {
  bool has_clay = false;
  std::optional<double> log_pco2_atm;
  std::optional<double> ph;
  /// Many short steps, each of which lowers the convex function whose least is the equilibrium.
  bool is_careful = false;
};

/// Where a result is not `solved`, nothing else in it, or in its start, has any meaning.
void iterate(const System& system, const Conditions& conditions, std::span<const Problem> problems,
             std::span<WarmStart> starts, std::span<Equilibrium> results);

}  // namespace loadline::speciation
