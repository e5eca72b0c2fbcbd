// A scenario's `land`: see docs/land.md.
#pragma once

#include <string_view>
#include <vector>

#include "service/input/sections/section.hpp"

namespace loadline {

inline constexpr std::string_view kLandKey = "land";

/// It is read after the sources, and before the background.
extern const Section kLandSection;

/// The records under it, for the manual.
std::vector<const Schema*> land_schemas();

}  // namespace loadline
