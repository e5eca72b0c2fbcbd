// Choosing one train for each site.
#pragma once

#include <optional>
#include <vector>

#include "optimizer/design/workbench.hpp"

namespace loadline {

struct Selection {
  Plan plan;
  /// By requirement: how far it is left over its allowance, which is only where nothing can meet it or, with
  /// a budget, where its reach is given up.
  std::vector<double> shortfalls;
};

/// The cheapest choice that meets the rows; or with `budget_usd`, the choice within it that brings the most
/// stream into compliance. Adds the rows that it finds to be needed.
///
/// It is branch and price on Clp. A site's candidates are mixed in shares that add to 1, and only those that
/// the rows' prices favour enter the program. A mixture of sizes of one layout is a size between them; a
/// mixture of layouts is branched on. The search stops at a fixed count of programs, so it is repeatable.
///
/// What settles metals in the stream multiplies the effect of the sites above it, which a linear picture
/// cannot follow. So where `earlier` has such a train, it and the sites above it are kept as they are.
Selection select_trains(Workbench& bench, std::optional<double> budget_usd, const Plan& earlier);

}  // namespace loadline
