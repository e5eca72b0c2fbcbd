// What a command prints: the answer first, and never more than one screen.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "service/report/screen.hpp"
#include "service/report/study.hpp"
#include "service/report/table.hpp"

namespace loadline {

/// Of a screen's 24, one is left for saying where the results are and one for the prompt.
inline constexpr std::size_t kSummaryLines = 22;
/// Ids are clipped to this.
inline constexpr std::size_t kShownIdWidth = 24;

std::string check_summary(const ScenarioFile& input, UnitSystem units);
std::string simulation_summary(const Scenario& scenario, const Simulation& simulation);
std::string allocation_summary(const Scenario& scenario, const Allocation& allocation, UnitSystem units);
std::string optimal_summary(const Scenario& scenario, const OptimalAllocation& optimal,
                            const OptimalOptions& options, UnitSystem units);
std::string design_summary(const Scenario& scenario, const Design& design, const DesignOptions& options,
                           UnitSystem units);

// Parts that the summaries share.

/// An allocation's answer, its scenario and a blank line.
Screen allocation_heading(const Scenario& scenario, const Allocation& allocation, UnitSystem units);
/// Those that a summary has a row for. Where there are more than the four, any without a load is left out.
PollutantSet summarized_pollutants(const Scenario& scenario, const Allocation& allocation);
/// What is left of a summary after so many lines.
inline std::size_t lines_after(std::size_t used) {
  return used < kSummaryLines ? kSummaryLines - used : 0;
}
ResultTable totals_table(const Scenario& scenario, const Allocation& allocation);
/// As many of the worst as fit, with the loads behind them.
Screen shortfalls_text(const Scenario& scenario, const Allocation& allocation, UnitSystem units,
                       std::size_t most_lines);
/// The scenario's name and judged days.
std::string scenario_line(const Scenario& scenario);
/// "Also carried: oxygen."; nothing where only the pollutants of a TMDL are.
void add_extras_line(const Scenario& scenario, Screen& screen);
/// What the structures that are still to be built cost; empty if there are none.
std::string structures_line(const Controls& controls, const Simulation& simulation);
/// How well mass closes, and how many verdicts had no day to judge.
std::string closing_line(const Simulation& simulation);
/// How many reaches fail an endpoint, for one pollutant or for any.
std::size_t failing_reaches(const Scenario& scenario, const Simulation& simulation,
                            std::optional<Pollutant> pollutant = std::nullopt);
/// How far a value lies beyond its target, as a share of it; for pH, in hydrogen ions. Below 0 if within.
double excess_of(const Scenario& scenario, const Verdict& verdict);

}  // namespace loadline
