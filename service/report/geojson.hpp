// Results for a GIS.
#pragma once

#include <string>

#include "service/report/study.hpp"

namespace loadline {

/// Whether any reach has geometry.
bool can_be_mapped(const Study& study);

/// RFC 7946, with one feature for each reach. docs/results.md lists the properties.
std::string results_geojson(const Study& study);

}  // namespace loadline
