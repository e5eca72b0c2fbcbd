// The ways in which a source's loads may be given.
#pragma once

#include <vector>

#include "service/input/sections/quality.hpp"

namespace loadline {

std::vector<const Field*> source_load_fields();

PerPollutant<SourceLoad> read_source_loads(const Record& record, bool has_water,
                                           const QualityContext& context, Draft& draft);

}  // namespace loadline
