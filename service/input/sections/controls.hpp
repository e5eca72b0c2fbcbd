// Cuts and doses as tables: what the controls section reads back.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/watershed/scenario.hpp"

namespace loadline {

struct ControlTable {
  std::string key;                 ///< At the top level of the scenario.
  std::optional<std::string> csv;  ///< None where the controls have no such list.
};

/// One for each of the section's keys. Every number reads back exactly.
std::vector<ControlTable> control_tables(const Scenario& scenario, const Controls& controls);

}  // namespace loadline
