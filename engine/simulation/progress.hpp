// How long work reports on itself, and how many threads it may use.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

namespace loadline {

/// Told the step in hand and the share of it that is done. It may be called from any thread, and by
/// several at once. An exception that it throws stops the work and reaches the caller.
using Progress = std::function<void(std::string_view step, double share_done)>;

/// Runs `work` on at most `threads` threads; 0 means every core. Results do not depend on it.
void with_threads(std::size_t threads, const std::function<void()>& work);

}  // namespace loadline
