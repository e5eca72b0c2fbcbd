// Many waters of one reach, solved together.
#pragma once

#include <stdexcept>
#include <vector>

#include "engine/equilibrium/stream_water.hpp"

namespace loadline {

/// The solvers that a model shares among its threads.
struct StreamSolvers {
  speciation::EquilibriumSolver stepping;   ///< For rates, which need few digits.
  speciation::EquilibriumSolver reporting;  ///< For the values that are judged.

  explicit StreamSolvers(const EquilibriumSettings& settings);
};

class WaterBatch {
 public:
  explicit WaterBatch(double clay_eq_l) : clay_eq_l_(clay_eq_l) {}

  /// Each sample's start, which a solve replaces by its end. A caller may reorder them between solves.
  std::vector<speciation::WarmStart> starts;

  void clear();
  void add(const StreamWater& water, double temperature_c);
  /// From `starts`.
  void solve(const speciation::EquilibriumSolver& solver);
  /// For waters that have no starts yet, in order of time: each starts from one shortly before it.
  void solve_in_turn(const speciation::EquilibriumSolver& solver);
  const speciation::Equilibrium& operator[](std::size_t sample) const { return results_[sample]; }

 private:
  void solve(const speciation::EquilibriumSolver& solver, std::size_t first, std::size_t count);

  double clay_eq_l_;
  speciation::PerComponent<std::vector<double>> totals_;
  std::vector<double> temperature_c_;
  std::vector<double> clay_;
  std::vector<speciation::Equilibrium> results_;
  speciation::WarmStart latest_;
};

}  // namespace loadline
