// A first-order loss whose rate is constant within each day.
#pragma once

#include <span>

#include "engine/transport/passage.hpp"

namespace loadline {

class LossClock {
 public:
  /// `per_day` has a rate for each day of the period.
  explicit LossClock(std::span<const double> per_day);

  /// The integral of the rate over the stay of the water at each boundary between pieces.
  void expose(const Passage& passage, Buffer<double>& exposure) const;
  /// The share of each piece that is not lost.
  void survive(const Passage& passage, Buffer<double>& survival) const;

 private:
  Buffer<double> rate_;
  Buffer<double> total_;  // Up to each day's start.
};

/// 1 / hydraulic depth, for each day of the period.
Buffer<double> daily_per_depth_m(const Model& model, std::size_t segment);

/// The water in a piece.
inline double piece_m3(const Passage& passage, std::size_t piece) {
  return passage.m3_day[passage.timeline.day[piece]] * (passage.left[piece + 1] - passage.left[piece]);
}

}  // namespace loadline
