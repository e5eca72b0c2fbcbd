// One pollutant's endpoints, watched through the simulations of a search.
#pragma once

#include <vector>

#include "engine/simulation/sensitivity.hpp"

namespace loadline {

/// One bound of one endpoint at one place, and the days on which it is held.
struct Watched {
  Judge judge;
  StreamPoint point;
  Judgement standing;  ///< In the latest simulation, as are the excesses.
  std::vector<std::size_t> days;
  std::vector<DayFormula> formulas;  ///< Of `days`. A tangent is taken anew with each record.
  std::vector<double> excesses;
  std::vector<bool> excused;
  std::size_t days_in_program = 0;
  double allowance = 0;  ///< The excess that is accepted, where it cannot be met.

  bool is_excused(std::size_t day) const { return !excused.empty() && excused[day]; }
};

/// Few days ever bind. Each simulation adds the worst days of each endpoint that fails, and no daily values
/// are kept.
class Watch {
 public:
  Watch(ParcelSolver& solver, Pollutant pollutant);

  std::vector<Watched> endpoints;

  /// Simulates. With `excuse`, each percentile or allowed exceedance chooses again the days that may fail.
  void observe(const Controls& controls, bool excuse);
  /// The same, with a record for derivatives.
  Sensitivity observe_and_record(const Controls& controls, bool excuse);

  bool all_within_allowance() const;
  bool excuses_days() const;
  bool has_geometric_mean() const;

 private:
  void see(std::size_t segment, const SegmentOutput& output, bool excuse, bool records);

  ParcelSolver& solver_;
  Pollutant pollutant_;
  std::vector<std::vector<std::size_t>> of_segment_;
};

}  // namespace loadline
