// What a shell offers about the program, written from the table of commands.
#pragma once

#include <string>

namespace loadline {

/// loadline(1), in the man macros of roff.
std::string manual_page();

std::string bash_completion();

}  // namespace loadline
