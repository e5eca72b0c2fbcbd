#include "optimizer/uncertainty/risk_scale.hpp"

#include <algorithm>
#include <cmath>

namespace loadline {

RiskScale::RiskScale(const Scenario& scenario, const Verdict& verdict)
    : curve_(&scenario.reaches[verdict.reach].ph_curve),
      criterion_(verdict.criterion),
      sign_(verdict.bound == Bound::max ? 1 : -1) {
  const Endpoint& endpoint = scenario.endpoints[verdict.endpoint];
  const std::vector<PhPoint>& points = curve_->points;
  const bool is_metal =
      endpoint.pollutant != Pollutant::net_acidity && endpoint.pollutant != Pollutant::temperature;
  if (endpoint.is_ph) {
    const bool is_on_curve =
        points.empty() || (criterion_ < points.front().ph && criterion_ > points.back().ph);
    if (is_on_curve && !scenario.chemistry.equilibrium) form_ = Form::acidity;
  } else if (is_metal && verdict.bound == Bound::max && criterion_ > 0) {
    form_ = Form::logarithm;
  }
  at_criterion_ = measure(criterion_);
}

double RiskScale::measure(double value) const {
  if (form_ == Form::linear || std::isnan(value)) return sign_ * value;
  if (form_ == Form::logarithm) return std::log(std::max(value, 1e-3 * criterion_));
  const double mg_l = sign_ < 0 ? curve_->most_acidity_mg_l(value) : curve_->least_acidity_mg_l(value);
  const std::vector<PhPoint>& points = curve_->points;
  if (points.empty()) return -sign_ * std::clamp(mg_l, -1e6, 1e6);
  return -sign_ * std::clamp(mg_l, points.front().net_acidity_mg_l, points.back().net_acidity_mg_l);
}

double RiskScale::margin_for(double distance) const {
  if (distance <= 0) return 0;
  if (form_ == Form::linear) return distance;
  if (form_ == Form::logarithm) return criterion_ * std::min(0.999, -std::expm1(-distance));
  return std::clamp(room_at(curve_->ph(-sign_ * (at_criterion_ - distance))), 0.0, 7.0);
}

double RiskScale::negligible() const {
  return form_ == Form::logarithm ? 1e-4 : 1e-4 * std::max(std::abs(at_criterion_), 1e-2);
}

}  // namespace loadline
