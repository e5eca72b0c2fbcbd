#include "engine/hydrology/rating.hpp"

#include <algorithm>
#include <cmath>

namespace loadline {
namespace {

Rating::Piece piece_between(const RatingPoint& low, const RatingPoint& high) {
  const double span = std::log(high.area_m2 / low.area_m2);
  return {.from = low,
          .flow_power = std::log(high.flow_m3_s / low.flow_m3_s) / span,
          .width_power = std::log(high.top_width_m / low.top_width_m) / span,
          .perimeter_power = std::log(high.perimeter_m / low.perimeter_m) / span};
}

Rating::Piece continued(const Rating::Piece& nearest, const RatingPoint& end) {
  return {.from = end,
          .flow_power = std::max(nearest.flow_power, 1.0),
          .width_power = std::clamp(nearest.width_power, 0.0, 0.5),
          .perimeter_power = std::clamp(nearest.perimeter_power, 0.0, 0.5)};
}

}  // namespace

Rating::Rating(std::span<const RatingPoint> points) {
  pieces_.push_back(continued(piece_between(points[0], points[1]), points.front()));
  for (std::size_t i = 1; i < points.size(); ++i) pieces_.push_back(piece_between(points[i - 1], points[i]));
  pieces_.push_back(continued(pieces_.back(), points.back()));
}

std::size_t Rating::piece_with(double area_m2) const {
  const auto first = pieces_.begin() + 1;
  const auto starts_above = [](double area, const Piece& piece) { return area < piece.from.area_m2; };
  return static_cast<std::size_t>(std::upper_bound(first, pieces_.end(), area_m2, starts_above) - first);
}

void set_perimeters_from_depths(std::span<RatingPoint> points, std::span<const double> depths_m) {
  // The bed is that of the trapezoid which fits the first point.
  const RatingPoint& first = points.front();
  double width_m = std::clamp(2 * first.area_m2 / depths_m[0] - first.top_width_m, 0.0, first.top_width_m);
  double perimeter_m = width_m;
  double depth_m = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    perimeter_m += std::hypot(2 * (depths_m[i] - depth_m), points[i].top_width_m - width_m);
    points[i].perimeter_m = perimeter_m;
    width_m = points[i].top_width_m;
    depth_m = depths_m[i];
  }
}

}  // namespace loadline
