// An allocation day by day: its greatest days and its seasons. See docs/permits.md.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "optimizer/allocation/allocation.hpp"

namespace loadline {

/// Three months each, from December.
inline constexpr std::size_t kSeasonCount = 4;

/// Means over a season's judged days, with the terms of a TmdlRow.
struct SeasonLoads {
  std::size_t days = 0;
  double baseline_kg_day = 0;  ///< WLA + LA + reserve before the allocation.
  double wla_kg_day = 0;
  double la_kg_day = 0;
  double reserve_kg_day = 0;
  double mos_kg_day = 0;
  double upstream_kg_day = 0;
  double tmdl_kg_day = 0;
  double greatest_tmdl_kg_day = 0;
};

/// Each greatest load is that of its own judged day, so they do not add up.
struct ReachDays {
  double greatest_wla_kg_day = 0;
  double greatest_la_kg_day = 0;
  double greatest_tmdl_kg_day = 0;
  std::size_t greatest_day = 0;  ///< Of the TMDL; the first of equals.
  std::array<SeasonLoads, kSeasonCount> seasons;
};

struct DailyLoads {
  std::vector<ReachDays> reaches;                     ///< One for each row of Allocation::tmdl.
  std::vector<PerPollutant<double>> greatest_kg_day;  ///< By source, after its cut.
};

/// Loads are taken as they enter, like those of the yearly TMDL, so the stream is not simulated.
DailyLoads daily_loads(const Scenario& scenario, const Allocation& allocation);

}  // namespace loadline
