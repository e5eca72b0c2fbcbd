// From a file's bytes to its text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "service/input/diagnostics.hpp"
#include "service/input/table.hpp"

namespace loadline {

/// The UTF-8 text of a file, without any byte order mark. Anything else is reported, with its line.
std::optional<std::string_view> decode_text(std::string_view bytes, std::string_view file,
                                            Diagnostics& diagnostics);

/// The same for UTF-16, UTF-32 and a code page, which are converted into `converted`. Text that is not
/// Unicode is in the options' encoding; if that is empty, in Windows-1252, with a note.
std::optional<std::string_view> decode_text(std::string_view bytes, std::string_view file,
                                            Diagnostics& diagnostics, std::string& converted,
                                            const TableOptions& options = {});

}  // namespace loadline
