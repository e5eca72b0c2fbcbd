// result.json: the whole result for programs, in kg/yr and mg/L at full precision.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "service/report/study.hpp"

namespace loadline {

/// The same study always gives the same bytes: there is no time stamp.
std::string result_json(const Study& study);
/// Its first keys: what was run, on what.
nlohmann::ordered_json provenance_json(const Study& study);

}  // namespace loadline
