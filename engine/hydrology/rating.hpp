// A channel described by a table, in place of a shape and Manning's equation.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace loadline {

struct RatingPoint {
  double flow_m3_s = 0;
  double area_m2 = 0;
  double top_width_m = 0;
  double perimeter_m = 0;
};

/// Between two points each quantity is a power of the area, a straight line on log paper, so it rises
/// wherever the table does. Beyond either end the nearest line goes on, but velocity never falls as flow
/// rises, and width and perimeter change no faster than a V-shaped channel's.
class Rating {
 public:
  /// Each quantity is its value at `from`, times (area / its area) to a power.
  struct Piece {
    RatingPoint from;
    double flow_power = 0;
    double width_power = 0;
    double perimeter_power = 0;
  };

  Rating() = default;
  /// At least two points, all above 0, with flow and area rising.
  explicit Rating(std::span<const RatingPoint> points);

  bool empty() const { return pieces_.empty(); }
  /// One below the table, and one from each point up.
  const std::vector<Piece>& pieces() const { return pieces_; }
  std::size_t piece_with(double area_m2) const;

 private:
  std::vector<Piece> pieces_;
};

/// The wetted perimeters of a symmetrical channel with straight banks between these points, at these depths.
void set_perimeters_from_depths(std::span<RatingPoint> points, std::span<const double> depths_m);

}  // namespace loadline
