// The least-squares fits of the hydrogen-ion method.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

namespace loadline {

/// With fewer, the scatter about a line says next to nothing.
inline constexpr std::size_t kLeastRegressionPoints = 3;

struct RegressionPoint {
  double x = 0;
  double y = 0;
};

/// y = slope x
struct OriginLine {
  std::size_t points = 0;
  double slope = 0;
  double slope_error = 0;           ///< Its standard error.
  std::optional<double> r_squared;  ///< About the mean, so it can be negative. None where y does not vary.
  double greatest_x = 0;
};

/// Throws std::invalid_argument with too few points, or if every x is 0.
OriginLine fit_origin_line(std::span<const RegressionPoint> points);

/// CaCO3 = a H^b, both loads in g/d.
struct LimestoneCurve {
  double a = 0;
  double b = 1;
};

/// A line through the logarithms, which must exist. None with too few points, or if x does not vary.
std::optional<LimestoneCurve> fit_limestone_curve(std::span<const RegressionPoint> points);

}  // namespace loadline
