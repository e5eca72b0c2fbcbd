// What `ph-tmdl` prints and writes. docs/ph-tmdl.md describes each table.
#pragma once

#include <string>
#include <vector>

#include "service/ph_tmdl/study.hpp"
#include "service/report/table.hpp"

namespace loadline {

std::string ph_summary(const PhStudy& study, UnitSystem units);
std::string ph_check_summary(const PhStudy& study);

/// Those that have rows.
std::vector<ResultTable> ph_tables(const PhStudy& study);

/// result.json, in kg/yr at full precision.
std::string ph_result_json(const PhStudy& study);

}  // namespace loadline
