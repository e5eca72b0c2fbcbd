#include "optimizer/hydrogen_ion/regressions.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace loadline {

OriginLine fit_origin_line(std::span<const RegressionPoint> points) {
  OriginLine line{.points = points.size()};
  const auto count = static_cast<double>(points.size());
  double xx = 0;
  double xy = 0;
  double mean_y = 0;
  for (const auto [x, y] : points) {
    xx += x * x;
    xy += x * y;
    mean_y += y / count;
    line.greatest_x = std::max(line.greatest_x, x);
  }
  if (points.size() < kLeastRegressionPoints || xx == 0)
    throw std::invalid_argument("too few points for a regression");
  line.slope = xy / xx;

  double residual = 0;
  double spread = 0;
  for (const auto [x, y] : points) {
    residual += std::pow(y - line.slope * x, 2);
    spread += std::pow(y - mean_y, 2);
  }
  line.slope_error = std::sqrt(residual / (count - 1) / xx);
  if (std::sqrt(spread) > 1e-9 * std::abs(mean_y)) line.r_squared = 1 - residual / spread;
  return line;
}

std::optional<LimestoneCurve> fit_limestone_curve(std::span<const RegressionPoint> points) {
  if (points.size() < kLeastRegressionPoints) return std::nullopt;
  RegressionPoint mean;
  for (const auto [x, y] : points) {
    mean.x += std::log(x) / static_cast<double>(points.size());
    mean.y += std::log(y) / static_cast<double>(points.size());
  }
  double xx = 0;
  double xy = 0;
  for (const auto [x, y] : points) {
    xx += std::pow(std::log(x) - mean.x, 2);
    xy += (std::log(x) - mean.x) * (std::log(y) - mean.y);
  }
  if (xx < 1e-12) return std::nullopt;
  return LimestoneCurve{.a = std::exp(mean.y - xy / xx * mean.x), .b = xy / xx};
}

}  // namespace loadline
