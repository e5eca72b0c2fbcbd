// One line of a terminal that shows how far the work has come.
#pragma once

#include <chrono>
#include <mutex>
#include <ostream>
#include <string_view>

namespace loadline {

class ProgressBar {
 public:
  explicit ProgressBar(std::ostream& terminal) : terminal_(terminal) {}
  ~ProgressBar() { erase(); }

  /// Any thread may call it. It draws at most ten times a second.
  void show(std::string_view step, double share_done);
  void erase();

 private:
  std::ostream& terminal_;
  std::mutex mutex_;
  std::chrono::steady_clock::time_point next_draw_;
  bool drawn_ = false;
};

}  // namespace loadline
