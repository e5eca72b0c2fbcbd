#include "service/cli/interruption.hpp"

#include <atomic>
#include <stdexcept>

namespace loadline {
namespace {

std::atomic<int> noted_signal = 0;

void note(int signal) {
  noted_signal = signal;
}

}  // namespace

DeferredInterruption::DeferredInterruption() {
  struct sigaction action {};
  action.sa_handler = note;
  action.sa_flags = SA_RESTART;
  for (std::size_t index = 0; index < kSignals.size(); ++index) {
    ::sigaction(kSignals[index], nullptr, &earlier_[index]);
    if (earlier_[index].sa_handler != SIG_IGN)
      ::sigaction(kSignals[index], &action, nullptr);  // As under nohup.
  }
}

DeferredInterruption::~DeferredInterruption() {
  for (std::size_t index = 0; index < kSignals.size(); ++index)
    ::sigaction(kSignals[index], &earlier_[index], nullptr);
  if (const int signal = noted_signal.exchange(0)) std::raise(signal);
}

void DeferredInterruption::throw_if_asked() {
  if (noted_signal != 0) throw std::runtime_error("interrupted");
}

}  // namespace loadline
