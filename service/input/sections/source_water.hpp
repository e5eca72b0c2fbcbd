// The ways in which a source's water may be given.
#pragma once

#include <vector>

#include "service/input/sections/section.hpp"

namespace loadline {

std::vector<const Field*> source_water_fields();

/// NoWater only if the record tries to give none. A dated flow must cover the days of `running`.
SourceWater read_source_water(const Record& record, const std::optional<Period>& running, Draft& draft);

}  // namespace loadline
