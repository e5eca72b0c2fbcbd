// How a day's value at a place depends on every source above it.
#pragma once

#include <vector>

#include "engine/endpoints/judge.hpp"
#include "engine/transport/parcel_solver.hpp"

namespace loadline {

struct Gradient {
  struct OfSource {
    std::size_t source = 0;
    double per_remaining = 0;  ///< The derivative by Controls::remaining.
    double fixed = 0;          ///< What its alkaline days add, which no cut changes.
  };
  struct OfDose {
    std::size_t reach = 0;
    double per_mg_l = 0;
  };
  std::vector<OfSource> sources;
  std::vector<OfDose> doses;  ///< For net acidity.
};

/// One simulation is recorded, and then one backward pass over a few days gives a value's derivative by every
/// source of its pollutant: the adjoint of the solver itself.
///
/// With the basic reactions a pollutant is linear in its own loads, so the derivatives are exact, to the
/// single precision of the record, for cuts of any size. Otherwise they are tangents that leave out what the
/// pollutant does to the others, and they take no account of treatment structures.
class Sensitivity {
 public:
  /// Runs the solver, and tells `listener` of each segment.
  Sensitivity(ParcelSolver& solver, const Controls& controls, Pollutant pollutant,
              const ParcelSolver::Listener& listener);

  /// Of formula.weight x the sum of the daily means on formula.days. Safe on any thread.
  Gradient gradient(StreamPoint point, const DayFormula& formula) const;

 private:
  void add_sources(std::size_t segment, const ParcelWeights& inlet, Gradient& gradient) const;
  ParcelWeights weights_above(std::size_t segment, std::size_t above, const ParcelWeights& inlet) const;

  const Model& model_;
  Pollutant pollutant_;
  std::vector<Tape> tapes_;
  std::vector<DailySum> whole_loads_;  // By source, uncut.
  std::vector<DailySum> fixed_loads_;  // And cut to nothing.
};

}  // namespace loadline
