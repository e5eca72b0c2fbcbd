#include "service/cli/command_line.hpp"

#include "service/cli/arguments.hpp"
#include "service/cli/interruption.hpp"
#include "service/cli/progress_bar.hpp"
#include "service/commands/execute.hpp"

namespace loadline {
namespace {

/// The summary comes back only when the files are safe, and ends by saying where they are.
Outcome run_and_deliver(const Command& command, Request request, const Console& console) {
  ProgressBar bar(console.err);
  request.progress = [&](std::string_view step, double share_done) {
    DeferredInterruption::throw_if_asked();
    if (console.err_is_terminal) bar.show(step, share_done);
  };
  request.warn = [&](const Diagnostic& warning) {
    bar.erase();
    console.err << to_text(warning);
  };
  Outcome outcome = run_command(command, request);  // Ctrl-C ends this at once: nothing is on disk yet.
  const DeferredInterruption while_writing;
  outcome.summary += deliver(command, request, outcome);
  return outcome;
}

}  // namespace

ExitStatus run_command_line(std::span<const std::string> words, const Console& console) {
  try {
    const Invocation invocation = parse_arguments(words);
    const Outcome outcome = invocation.command
                                ? run_and_deliver(*invocation.command, invocation.request, console)
                                : Outcome{.summary = invocation.text};
    if (!(console.out << outcome.summary << std::flush))
      throw std::runtime_error("cannot write to standard output");
    return outcome.status;
  } catch (const std::exception& error) {
    const Failure failure = failure_of(error);
    console.err << failure.message;
    return failure.status;
  }
}

}  // namespace loadline
