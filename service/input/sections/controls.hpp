// Cuts, doses and structures as tables that read back exactly.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/watershed/scenario.hpp"
#include "service/input/name_index.hpp"

namespace loadline {

struct ControlTable {
  std::string key;                 ///< At the top level of the scenario.
  std::optional<std::string> csv;  ///< None where the controls have no such list.
};

/// `reductions`, `alkalinity` and `structures`. Every number reads back exactly.
std::vector<ControlTable> control_tables(const Scenario& scenario, const Controls& controls);
ControlTable structures_control_table(const Scenario& scenario, const Controls& controls);

/// A user's text as a cell, after an apostrophe if a spreadsheet would take it for a formula.
std::string guarded_cell(std::string_view text);
std::string_view without_guard(std::string_view cell);
/// As NameIndex::resolve, for an id that guarded_cell may have written.
std::optional<std::size_t> resolve_guarded(const Value& id, NameIndex& names);

}  // namespace loadline
