#include "engine/chemistry/ph_curve.hpp"

#include <algorithm>
#include <cmath>

#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

// |A| at which the curve reaches `ph`, on whichever side of `a` that lies.
double magnitude_at(const PhCurve& curve, double ph) {
  return std::exp(std::min(700.0, std::abs(std::log(std::max(ph, 1e-9) / curve.a) / (2 * curve.b))));
}

}  // namespace

double PhCurve::ph(double net_acidity_mg_l) const {
  const double magnitude = std::max(1.0, std::abs(net_acidity_mg_l));
  return std::min(14.0, a * std::pow(magnitude, net_acidity_mg_l > 0 ? 2 * b : -2 * b));
}

void PhCurve::inverse_proton_activity(std::span<const double> net_acidity_mg_l, std::span<double> out) const {
  vector_math::inverse_proton_activity(a, b, net_acidity_mg_l, out);
}

double PhCurve::most_acidity_mg_l(double ph) const {
  return ph <= a ? magnitude_at(*this, ph) : -magnitude_at(*this, ph);
}

double PhCurve::least_acidity_mg_l(double ph) const {
  return ph < a ? magnitude_at(*this, ph) : -magnitude_at(*this, ph);
}

}  // namespace loadline
