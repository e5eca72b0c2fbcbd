// A result table as a list in result.json.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "service/report/table.hpp"

namespace loadline {

/// An object for each row, in the engine's units. Its keys are the columns' names, ending in their unit.
nlohmann::ordered_json rows_json(const ResultTable& table);

}  // namespace loadline
