// Where a reach lies, as GIS programs export it.
#pragma once

#include <vector>

#include "service/input/scenario_file.hpp"
#include "service/input/value.hpp"

namespace loadline {

/// The points of a WKT LINESTRING, or of the parts of a MULTILINESTRING one after another. Empty where
/// nothing is given, and after a report.
std::vector<LonLat> read_geometry(const Value& value);

}  // namespace loadline
