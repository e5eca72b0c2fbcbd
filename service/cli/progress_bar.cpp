#include "service/cli/progress_bar.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/report/screen.hpp"

namespace loadline {
namespace {

constexpr std::size_t kBarWidth = 24;
constexpr std::size_t kStepWidth = 44;
constexpr std::string_view kEraseRestOfLine = "\x1b[K";

}  // namespace

void ProgressBar::show(std::string_view step, double share_done) {
  const std::unique_lock lock(mutex_, std::try_to_lock);  // A worker never waits for the terminal.
  const auto now = std::chrono::steady_clock::now();
  if (!lock || now < next_draw_) return;
  next_draw_ = now + std::chrono::milliseconds(100);
  const double share = share_done > 0 ? std::min(share_done, 1.0) : 0.0;
  const std::string filled(static_cast<std::size_t>(share * kBarWidth), '#');
  terminal_ << fmt::format("\r[{:<{}}] {:3.0f}% {}{}", filled, kBarWidth, 100 * share,
                           clipped(step, kStepWidth), kEraseRestOfLine)
            << std::flush;
  drawn_ = true;
}

void ProgressBar::erase() {
  const std::lock_guard lock(mutex_);
  if (drawn_) terminal_ << '\r' << kEraseRestOfLine << std::flush;
  drawn_ = false;
}

}  // namespace loadline
