// The order in which water passes the reaches.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "engine/watershed/reach.hpp"

namespace loadline {

/// Orders ids as people do: "2" before "10", "aml-9" before "aml-10". Distinct ids never tie.
bool id_before(std::string_view left, std::string_view right);

/// Each loop in the network, as its reaches in the order of flow. A scenario must have none.
std::vector<std::vector<std::size_t>> find_loops(std::span<const Reach> reaches);

/// Every reach, after all those above it; a reach and its whole catchment stand together.
/// The order depends on the ids and links alone, not on the order of `reaches`. Throws on a loop.
std::vector<std::size_t> headwaters_first(std::span<const Reach> reaches);

}  // namespace loadline
