// The program, apart from its process.
#pragma once

#include <ostream>
#include <span>
#include <string>

#include "service/commands/command.hpp"

namespace loadline {

struct Console {
  std::ostream& out;  ///< For summaries.
  std::ostream& err;  ///< For progress, warnings and errors.
  bool err_is_terminal = false;
};

/// `words` leaves out the program's name.
ExitStatus run_command_line(std::span<const std::string> words, const Console& console);

}  // namespace loadline
