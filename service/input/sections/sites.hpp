// What the readers of sites and of structures share.
#pragma once

#include <optional>

#include "engine/treatment/site.hpp"
#include "service/input/value.hpp"

namespace loadline {

/// Reports a name that is no kind of structure, or a kind that cannot stand in the stream if `in_stream`.
std::optional<StructureKind> read_structure_kind(const Value& name, bool in_stream);

}  // namespace loadline
