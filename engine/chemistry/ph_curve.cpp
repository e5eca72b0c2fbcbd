#include "engine/chemistry/ph_curve.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

// |A| at which the curve reaches `ph`, on whichever side of `a` that lies.
double magnitude_at(const PhCurve& curve, double ph) {
  return std::exp(std::min(700.0, std::abs(std::log(std::max(ph, 1e-9) / curve.a) / (2 * curve.b))));
}

// A mean of days on a flat differs from the flat's pH by rounding, and must not fall off it.
constexpr double kRoundingPh = 1e-9;

double ph_between(std::span<const PhPoint> points, double net_acidity_mg_l) {
  const auto after = std::ranges::upper_bound(points, net_acidity_mg_l, {}, &PhPoint::net_acidity_mg_l);
  if (after == points.begin()) return points.front().ph;
  if (after == points.end()) return points.back().ph;
  const PhPoint& before = *(after - 1);
  return std::lerp(
      before.ph, after->ph,
      (net_acidity_mg_l - before.net_acidity_mg_l) / (after->net_acidity_mg_l - before.net_acidity_mg_l));
}

// Where the curve passes `ph`, between the last point whose pH is above `dividing_ph` and the next.
double acidity_between(std::span<const PhPoint> points, double ph, double dividing_ph) {
  const auto after =
      std::ranges::partition_point(points, [=](const PhPoint& point) { return point.ph > dividing_ph; });
  if (after == points.begin()) return -PhCurve::kUnboundedMgL;
  if (after == points.end()) return PhCurve::kUnboundedMgL;
  const PhPoint& before = *(after - 1);
  return std::lerp(before.net_acidity_mg_l, after->net_acidity_mg_l,
                   std::clamp((before.ph - ph) / (before.ph - after->ph), 0.0, 1.0));
}

}  // namespace

double PhCurve::ph(double net_acidity_mg_l) const {
  if (!points.empty()) return ph_between(points, net_acidity_mg_l);
  const double magnitude = std::max(1.0, std::abs(net_acidity_mg_l));
  return std::min(14.0, a * std::pow(magnitude, net_acidity_mg_l > 0 ? 2 * b : -2 * b));
}

void PhCurve::inverse_proton_activity(std::span<const double> net_acidity_mg_l, std::span<double> out) const {
  if (points.empty()) return vector_math::inverse_proton_activity(a, b, net_acidity_mg_l, out);
  std::ranges::transform(net_acidity_mg_l, out.begin(),
                         [&](double mg_l) { return std::numbers::ln10 * ph_between(points, mg_l); });
  vector_math::exp(out.first(net_acidity_mg_l.size()));
}

double PhCurve::most_acidity_mg_l(double ph) const {
  if (!points.empty()) return acidity_between(points, ph, ph - kRoundingPh);
  return ph <= a ? magnitude_at(*this, ph) : -magnitude_at(*this, ph);
}

double PhCurve::least_acidity_mg_l(double ph) const {
  if (!points.empty()) return acidity_between(points, ph, ph + kRoundingPh);
  return ph < a ? magnitude_at(*this, ph) : -magnitude_at(*this, ph);
}

}  // namespace loadline
