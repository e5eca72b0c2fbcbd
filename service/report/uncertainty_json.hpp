// What result.json holds for `uncertainty` and for --reliability.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>

#include "service/report/table.hpp"

namespace loadline {

struct ReliabilityStudy;
struct UncertaintyStudy;

/// The whole file. It has the rows of each table but `members`.
std::string uncertainty_json(const UncertaintyStudy& study, std::span<const ResultTable> tables);

/// The value of the key `reliability`.
nlohmann::ordered_json reliability_json(const ReliabilityStudy& study);

}  // namespace loadline
