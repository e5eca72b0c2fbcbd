// What the steps of a design search share: the simulation, the candidates, and the rows that bind.
#pragma once

#include <set>
#include <vector>

#include "optimizer/design/candidates.hpp"
#include "optimizer/design/stream_response.hpp"

namespace loadline {

/// Few days ever bind, so a requirement is held only on the days that have been seen to fail. A percentile or
/// an allowed exceedance excuses the worst days; which those are is chosen again as the design changes.
class Workbench {
 public:
  Workbench(const Scenario& scenario, const DesignOptions& design_options);

  const DesignOptions& options;
  Trials trials;
  StreamResponse response;
  std::vector<SiteCandidates> sites;
  std::vector<double> baseline_excesses;
  std::vector<Row> rows;

  /// Simulates the plan and makes the rows exact there. Returns each requirement's excess.
  std::vector<double> anchor(const Plan& plan, bool measure);

  /// Excuses each requirement's worst days under these changes.
  void excuse_worst_days(const StreamResponse::Changes& changes);
  bool is_excused(const Row& row) const;
  /// Adds a row for the worst day of each requirement that is over its allowance by more than `slack` gives
  /// it. Returns how many were added.
  std::size_t add_failing_rows(const StreamResponse::Changes& changes,
                               const std::function<double(std::size_t)>& slack);
  /// Drops the rows that are excused, or far from binding under these changes.
  void prune_rows(const StreamResponse::Changes& changes);

  double excess_of(const Row& row, const StreamResponse::Changes& changes) const;
  /// An excess of this size is as bad as the requirement was with nothing built.
  double scale_of(std::size_t requirement) const { return std::max(1.0, baseline_excesses[requirement]); }

 private:
  Row make_row(std::size_t requirement, std::size_t day) const;

  std::vector<std::vector<bool>> excused_;  // By requirement and day.
  std::set<std::pair<std::size_t, std::size_t>> held_;
};

}  // namespace loadline
