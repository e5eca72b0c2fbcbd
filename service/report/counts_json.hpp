// Counted pollutants in result.json.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "service/report/counts.hpp"

namespace loadline {

/// In each entry of a counted pollutant, makes the keys in kg and mg/L null and adds their twins in counts.
void separate_counts(nlohmann::ordered_json& result, const CountedNames& names);

}  // namespace loadline
