// Storage routing of one segment.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/watershed/reach.hpp"

namespace loadline {

/// Each day's outflow O solves S(O) - S(yesterday) = (inflow - O) x 1 day, where S(O) is the flow area
/// at O times the length.
///
/// That is the storage-indication method: W = S(yesterday) + inflow is known, and is split into storage
/// and outflow. The split is a smooth function of W, tabulated as it is needed, at eight points for each
/// doubling of W, and interpolated by cubics to about one part in a million. Outflow is W less storage,
/// so water is conserved to rounding.
///
/// A flood plain or a rating has kinks. There each interval is tried once, and one that holds a kink, or
/// whose cubic is off at its middle, is solved afresh whenever it is met.
class Router {
 public:
  Router(const Channel& channel, double length_m)
      : channel_(channel), length_m_(length_m), fits_(channel.is_trapezoid() ? 0 : kOctaves << kNodeBits) {}

  /// Starts from steady state at this inflow, and returns the storage.
  double start(double inflow_m3_day);
  /// Routes the next days. `storage_m3` is at each day's end.
  void route(std::span<const double> inflow_m3_day, std::span<double> outflow_m3_day,
             std::span<double> storage_m3);

 private:
  struct Node {
    double storage_m3 = 0;  ///< 0 until it is worked out.
    double slope = 0;       ///< d(storage) / dW.
  };
  enum class Fit : std::uint8_t { untried, good, bad };
  static constexpr int kLeastExponent = -30;  // Less than 2^-30 m3 of water does not move.
  static constexpr int kOctaves = 90;
  static constexpr int kNodeBits = 3;

  double storage_for(double water_m3);
  double solved_storage(double water_m3);
  double interpolated(std::size_t index, double t, double width_m3) const;
  bool cubic_fits(std::size_t index, double low_m3, double high_m3);
  void solve_node(std::size_t index, double water_m3);

  const Channel& channel_;
  double length_m_;
  std::vector<Fit> fits_;  // By interval; none for a trapezoid, which is smooth.
  double storage_m3_ = 0;
  double outflow_m3_day_ = 0;
  double last_area_m2_ = 1;
  std::array<Node, (kOctaves << kNodeBits) + 1> nodes_{};
};

}  // namespace loadline
