// What every candidate train does to every row.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "optimizer/design/workbench.hpp"

namespace loadline {

/// By site, then candidate; a site that has no effect on the row has no entries.
using RowEffects = std::vector<std::vector<float>>;

/// Candidates that begin alike share the work of treating, so tens of thousands take a few milliseconds a
/// day.
std::vector<RowEffects> candidate_effects(const Workbench& bench, std::span<const Row> rows);

/// The days on which these rows feel a site, for one world, and the site's water on them.
struct RowDays {
  std::vector<std::size_t> days;
  Water water;

  RowDays(const Workbench& bench, std::span<const Row> rows, std::size_t world, std::size_t site);
  std::size_t place_of(std::size_t day) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(days, day) - days.begin());
  }
};

/// A row's terms for one site.
std::span<const Row::Term> terms_at(const Row& row, std::size_t site);

}  // namespace loadline
