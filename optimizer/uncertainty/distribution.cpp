#include "optimizer/uncertainty/distribution.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace loadline {
namespace {

bool is_bell(const Distribution& distribution) {
  return distribution.kind == DistributionKind::normal || distribution.kind == DistributionKind::lognormal;
}

// The standard deviation of a lognormal's logarithm: CV^2 = e^(sigma^2) - 1.
double log_sigma(const Distribution& lognormal) {
  return std::sqrt(std::log1p(lognormal.spread * lognormal.spread));
}

// Before truncation.
double bell_share_below(const Distribution& bell, double value) {
  if (bell.kind == DistributionKind::normal) return normal_share((value - bell.centre) / bell.spread);
  return value <= 0 ? 0 : normal_share(std::log(value / bell.centre) / log_sigma(bell));
}

double bell_quantile(const Distribution& bell, double share) {
  const double z = normal_quantile(
      std::lerp(bell_share_below(bell, bell.least), bell_share_below(bell, bell.most), share));
  const double value = bell.kind == DistributionKind::normal ? bell.centre + z * bell.spread
                                                             : bell.centre * std::exp(z * log_sigma(bell));
  return std::clamp(value, bell.least, bell.most);
}

}  // namespace

double normal_share(double z) {
  return 0.5 * std::erfc(-z / std::numbers::sqrt2);
}

// The lower half of the curve is convex, so Newton's steps from 0 close in on the root from one side.
double normal_quantile(double share) {
  const double tail = std::max(std::min(share, 1 - share), 1e-16);
  double z = 0;
  for (double step = 1; step > 1e-13;) {
    step = (normal_share(z) - tail) * std::sqrt(2 * std::numbers::pi) * std::exp(z * z / 2);
    z -= step;
  }
  return share > 0.5 ? -z : z;
}

double Distribution::quantile(double share) const {
  if (is_bell(*this)) return bell_quantile(*this, share);
  if (kind == DistributionKind::uniform) return std::lerp(least, most, share);
  if (kind == DistributionKind::loguniform) return least * std::pow(most / least, share);
  const double width = most - least;
  return share * width < centre - least ? least + std::sqrt(share * width * (centre - least))
                                        : most - std::sqrt((1 - share) * width * (most - centre));
}

double Distribution::share_kept() const {
  return is_bell(*this) ? bell_share_below(*this, most) - bell_share_below(*this, least) : 1;
}

}  // namespace loadline
