// The months and blocks of a period's days.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/watershed/network.hpp"
#include "engine/watershed/period.hpp"

namespace loadline {

class Calendar {
 public:
  explicit Calendar(const Period& period);

  std::size_t days() const { return month_.size(); }
  Range judged() const { return judged_; }
  /// 0 for January.
  std::size_t month_of(std::size_t day) const { return month_[day]; }

  /// The first day of the next month.
  std::size_t end_of_month(std::size_t day) const { return day + days_left_[day]; }

  /// Work is done a block of days at a time: a block stays in cache, and while one segment works on a
  /// block, the segment below can work on the one before.
  std::size_t blocks() const { return (days() + kBlockDays - 1) / kBlockDays; }
  Range block(std::size_t index) const;

  double judged_mean(std::span<const double> daily) const;
  double judged_mean(const Monthly& monthly) const;

 private:
  static constexpr std::size_t kBlockDays = 256;

  std::vector<std::uint8_t> month_;
  std::vector<std::uint8_t> days_left_;  // In the month, with the day itself.
  Range judged_;
  Monthly judged_share_{};
};

}  // namespace loadline
