// Running any command of the table: first the work, then the writing.
#pragma once

#include <exception>
#include <string>

#include "service/commands/command.hpp"

namespace loadline {

/// Checks the request against the command's parameters and its result folder, and then does the work.
Outcome run_command(const Command& command, const Request& request);

/// Writes the outcome's files where the request asks. Returns a line that says so, or how to get them.
std::string deliver(const Command& command, const Request& request, const Outcome& outcome);

struct Failure {
  ExitStatus status = ExitStatus::failed;
  std::string message;  ///< Safe to print; ends with a newline.
};

/// What to tell the user of anything that the two functions above throw.
Failure failure_of(const std::exception& error);

}  // namespace loadline
