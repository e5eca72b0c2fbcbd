// A scenario and what was found for it: all that the writers of results read.
#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "optimizer/allocation/allocation.hpp"
#include "service/input/scenario_file.hpp"

namespace loadline {

struct Study {
  std::string command;
  ScenarioFile input;
  std::variant<Simulation, Allocation> found;

  const Scenario& scenario() const { return input.scenario; }
  /// Null unless loads were allocated.
  const Allocation* allocation() const { return std::get_if<Allocation>(&found); }
  /// The scenario as given. Without an allocation it is also the `result`.
  const Simulation& baseline() const {
    return allocation() ? allocation()->baseline : std::get<Simulation>(found);
  }
  const Simulation& result() const {
    return allocation() ? allocation()->allocated : std::get<Simulation>(found);
  }
  /// Those in force in the `result`.
  const Controls& controls() const { return allocation() ? allocation()->controls : scenario().controls; }
};

std::string_view program_version();

}  // namespace loadline
