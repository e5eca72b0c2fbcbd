// The `design` key of result.json.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "service/report/study.hpp"

namespace loadline {

/// Totals, and the rows of the design's tables in the engine's units. Every study has the same keys.
nlohmann::ordered_json design_json(const Study& study);

}  // namespace loadline
