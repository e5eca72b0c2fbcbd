// What `check` needs of `ph-tmdl`.
#pragma once

#include <optional>

#include "service/commands/command.hpp"

namespace loadline {

/// Checks the request's file if it is meant for `ph-tmdl`; none if it is not.
std::optional<Outcome> check_if_ph_tmdl(const Request& request);

}  // namespace loadline
