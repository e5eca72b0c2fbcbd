// pH from net acidity.
#pragma once

#include <span>
#include <vector>

namespace loadline {

struct PhPoint {
  double net_acidity_mg_l = 0;
  double ph = 0;
};

/// pH = a x max(1, A^2)^(b x sign A), A in mg/L as CaCO3 (Stiles, Fripp and Ziemkiewicz, 2000), held to
/// 0..14. It is flat for |A| <= 1 and never rises with A.
struct PhCurve {
  double a = 6.5;    ///< Above 0 and below 14.
  double b = -0.02;  ///< Below 0.
  /// If there are any, they replace a and b: straight lines join them, and the curve is level beyond the
  /// ends. From each to the next, acidity rises and pH does not.
  std::vector<PhPoint> points;

  /// What the inverses give, with either sign, where `points` leave the answer without a bound. No water
  /// holds as much.
  static constexpr double kUnboundedMgL = 1e12;

  double ph(double net_acidity_mg_l) const;
  /// 10^pH of each.
  void inverse_proton_activity(std::span<const double> net_acidity_mg_l, std::span<double> out) const;
  /// The greatest net acidity whose pH is at least `ph`.
  double most_acidity_mg_l(double ph) const;
  /// The least net acidity whose pH is at most `ph`.
  double least_acidity_mg_l(double ph) const;
};

}  // namespace loadline
