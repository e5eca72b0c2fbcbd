// The margins of safety with which an allocation or a design meets every criterion in a given share of an
// ensemble's members. See docs/uncertainty.md.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "optimizer/uncertainty/chances.hpp"

namespace loadline {

/// An allocation or a design, made for some margins.
struct Remedy {
  Controls controls;
  std::vector<Verdict> verdicts;  ///< Of the scenario that it was made for, under `controls`.
  double effort = 0;              ///< The cost, or the weighted load removed.
  std::function<void()> adopt;    ///< Called if this turns out to be the answer.
};
/// It is given endpoints to use in place of the scenario's: one for each verdict, in the verdicts' order.
using RemedyMaker = std::function<Remedy(const std::vector<Endpoint>&)>;

struct ReliabilityRound {
  std::size_t members = 0;
  std::optional<double> spreads;  ///< The margins, in standard deviations; none for the scenario's own.
  double effort = 0;
  double share_met = 0;  ///< Of the members, leaving aside the verdicts that were out of reach by then.
  bool is_chosen = false;
};

/// For one verdict, in its endpoint's unit.
struct FoundMargin {
  double stated = 0;  ///< By the scenario.
  double found = 0;
  bool binds = false;         ///< The answer has little or no more room than this.
  bool out_of_reach = false;  ///< At the best that could be done for it, too many members still fail.
};

struct Reliability {
  double wanted = 0;
  std::vector<ReliabilityRound> rounds;  ///< The first has the scenario's own margins.
  std::vector<FoundMargin> margins;      ///< By verdict.
  Ensemble check;                        ///< Members that the search never saw, with the found margins.
  Prospects prospects;                   ///< Of `check`.
  Chance within_reach;                   ///< In `check`, leaving aside the verdicts that are out of reach.
  std::size_t checks = 1;                ///< 2 if the first refuted an answer.
  /// The search got the share with nothing out of reach, and the check's interval does not lie below it.
  bool met = false;

  const ReliabilityRound& chosen() const;
};

/// The members must be enough for one of them to fail. The check has the seed after that of `ensemble`.
Reliability find_reliable_margins(const Scenario& scenario, double wanted, const EnsembleOptions& ensemble,
                                  const RemedyMaker& make_remedy);

}  // namespace loadline
