// The linear relaxation of choosing trains: each site may mix its candidates.
#pragma once

#include <map>
#include <vector>

#include "optimizer/design/candidate_effects.hpp"
#include "optimizer/search/linear_program.hpp"

namespace loadline {

/// One branch: a site does or does not use a layout; or, with a budget, a reach is or is not given up.
struct Decision {
  bool of_reach = false;
  std::size_t index = 0;
  std::size_t layout = 0;
  bool yes = false;
};

struct Share {
  std::size_t candidate;
  double share;
};

struct Mixture {
  double objective = kUnbounded;  ///< That, if the decisions allow nothing.
  std::vector<std::vector<Share>> sites;
  std::vector<double> shortfalls;          ///< By requirement.
  std::map<std::size_t, double> given_up;  ///< By reach, 0 to 1; with a budget only.
};

class MixtureProgram {
 public:
  MixtureProgram(Workbench& bench, std::optional<double> budget_usd);

  /// The best mixture under these decisions, on the rows so far.
  Mixture solve(std::span<const Decision> decisions);
  /// The same, adding rows until no requirement fails on a day that is not excused.
  Mixture solve_all_days(std::span<const Decision> decisions);
  StreamResponse::Changes changes_of(const Mixture& mixture);
  /// Takes up the workbench's new rows, and its present choice of excused days.
  void refresh_rows();

  /// The part of a mixture's objective that is the cost of its trains.
  double money_in(const Mixture& mixture) const;
  std::size_t solves() const { return solves_; }
  double work() const { return program_.work(); }

 private:
  struct Column {
    std::size_t site;
    std::size_t candidate;
    std::size_t index;
  };

  void add_candidate(std::size_t site, std::size_t candidate);
  void add_row(std::size_t row);
  std::size_t relief_column(std::size_t requirement);
  void apply(std::span<const Decision> decisions);
  bool price_candidates();
  Mixture read() const;
  double cost_of(std::size_t site, std::size_t candidate) const {
    return bench_.sites[site].trains[candidate].cost_usd / usd_scale_;
  }

  Workbench& bench_;
  bool has_budget_;
  double usd_scale_ = 1;
  double judged_m_ = 0;
  LinearProgram program_{1e-7};
  std::size_t budget_row_ = 0;
  std::size_t doser_row_ = 0;
  std::size_t first_row_ = 0;
  std::vector<RowEffects> effects_;
  std::vector<Column> columns_;
  std::vector<std::vector<bool>> entered_;     // By site and candidate.
  std::vector<std::vector<bool>> barred_;      // By site and layout.
  std::map<std::size_t, std::size_t> relief_;  // A column, by requirement; with a budget, by reach.
  std::vector<std::size_t> escapes_;           // Columns that keep every branch feasible, at a ruinous price.
  std::map<std::pair<std::size_t, std::size_t>, std::vector<LoadChange>>
      changes_;  // Of candidates, by world.
  std::size_t solves_ = 0;
};

}  // namespace loadline
