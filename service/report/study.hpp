// A scenario and what was found for it: all that the writers of results read.
#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "optimizer/optimal/optimal.hpp"
#include "optimizer/permits/daily_loads.hpp"
#include "optimizer/permits/load_duration.hpp"
#include "service/input/scenario_file.hpp"

namespace loadline {

struct ReliabilityStudy;

struct Study {
  std::string command;
  ScenarioFile input;
  std::variant<Simulation, Allocation, OptimalAllocation, Design> found;
  std::string allocation_sha256;  ///< Of the allocated scenario whose loads a design treats to.
  /// Of an allocation whose results are to be written.
  DailyLoads daily_loads;
  std::vector<DurationRow> load_duration;
  /// With --reliability, which sets the margins of the scenario's endpoints.
  std::shared_ptr<const ReliabilityStudy> reliability;
  bool is_reliable = true;  ///< False if that was asked for and not reached.

  const Scenario& scenario() const { return input.scenario; }
  /// Null unless loads were allocated.
  const Allocation* allocation() const {
    return optimal() ? &optimal()->allocation : std::get_if<Allocation>(&found);
  }
  /// Null unless they were allocated by the optimal method.
  const OptimalAllocation* optimal() const { return std::get_if<OptimalAllocation>(&found); }
  /// Null unless treatment was designed.
  const Design* design() const { return std::get_if<Design>(&found); }
  /// False where the `baseline` is also the `result`.
  bool changes_scenario() const { return !std::holds_alternative<Simulation>(found); }
  /// The scenario as given; for a design, with only the structures that exist.
  const Simulation& baseline() const {
    if (design()) return design()->baseline;
    return allocation() ? allocation()->baseline : std::get<Simulation>(found);
  }
  const Simulation& result() const {
    if (design()) return design()->designed;
    return allocation() ? allocation()->allocated : std::get<Simulation>(found);
  }
  /// Those in force in the `result`.
  const Controls& controls() const {
    if (design()) return design()->controls;
    return allocation() ? allocation()->controls : scenario().controls;
  }
  bool met() const { return is_reliable && (design() ? design()->met() : result().met()); }
};

std::string_view program_version();

}  // namespace loadline
