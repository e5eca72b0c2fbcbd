// From the words of a command line to a request.
#pragma once

#include <span>
#include <string>

#include "service/commands/command.hpp"

namespace loadline {

struct Invocation {
  const Command* command = nullptr;  ///< Null if only `text` was asked for.
  Request request;
  std::string text;  ///< The help or the version.
};

/// `words` leaves out the program's name. Throws UsageError.
Invocation parse_arguments(std::span<const std::string> words);

}  // namespace loadline
