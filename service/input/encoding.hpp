// From a file's bytes to its text.
#pragma once

#include <optional>
#include <string_view>

#include "service/input/diagnostics.hpp"

namespace loadline {

/// The UTF-8 text of a file, without any byte order mark. Anything else is reported, with its line.
std::optional<std::string_view> decode_text(std::string_view bytes, std::string_view file,
                                            Diagnostics& diagnostics);

}  // namespace loadline
