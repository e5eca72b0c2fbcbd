// The ways in which a source's water may be given.
#pragma once

#include <vector>

#include "service/input/sections/section.hpp"

namespace loadline {

std::vector<const Field*> source_water_fields();
/// The keys of `flow: {file: , column: }`.
const Schema& dated_flow_schema();

/// NoWater only if the record tries to give none.
SourceWater read_source_water(const Record& record, Draft& draft);

}  // namespace loadline
