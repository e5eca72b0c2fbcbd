// How far an input may be from what the scenario says.
#pragma once

#include <cstdint>
#include <limits>

namespace loadline {

/// The share of a standard normal distribution that lies below `z`, and its inverse.
double normal_share(double z);
double normal_quantile(double share);

enum class DistributionKind : std::uint8_t { normal, lognormal, uniform, loguniform, triangular };

struct Distribution {
  DistributionKind kind = DistributionKind::normal;
  double centre = 0;  ///< A normal's mean, a lognormal's median, or a triangle's mode.
  double spread = 0;  ///< A normal's standard deviation, or a lognormal's coefficient of variation.
  /// The ends of the last three kinds. They truncate the first two.
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();

  /// The value that this share of draws lie below. `share` is above 0 and below 1.
  double quantile(double share) const;
  /// What truncation leaves of a normal or a lognormal; 1 for the others.
  double share_kept() const;
};

}  // namespace loadline
