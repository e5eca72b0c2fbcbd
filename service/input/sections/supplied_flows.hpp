// Each reach's daily outflow, as another model gives it.
#pragma once

#include "service/input/sections/section.hpp"

namespace loadline {

/// Reads the table that `file` names, long or wide, into the reaches.
void read_supplied_flows(const Value& file, Draft& draft);

}  // namespace loadline
