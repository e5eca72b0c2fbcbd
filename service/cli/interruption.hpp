// Letting Ctrl-C wait until half-written files are cleared away.
#pragma once

#include <array>
#include <csignal>

namespace loadline {

/// While it lives, a signal to stop is only noted. When it goes, the signal takes its usual course.
/// There must be one at a time.
class DeferredInterruption {
 public:
  DeferredInterruption();
  ~DeferredInterruption();
  DeferredInterruption(const DeferredInterruption&) = delete;
  DeferredInterruption& operator=(const DeferredInterruption&) = delete;

  static void throw_if_asked();

 private:
  static constexpr std::array kSignals{SIGINT, SIGTERM, SIGHUP};
  std::array<struct sigaction, kSignals.size()> earlier_{};
};

}  // namespace loadline
