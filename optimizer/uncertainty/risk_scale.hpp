// The scale on which an endpoint's value scatters alike, however deep the cuts.
#pragma once

#include <span>

#include "engine/watershed/scenario.hpp"

namespace loadline {

/// Higher is worse, and the criterion is at 0. An upper limit on a metal is measured in its logarithm, since
/// loads are uncertain by a factor; pH in the net acidity that gives it, since its curve is steep in places.
class RiskScale {
 public:
  /// The scenario must outlive it.
  RiskScale(const Scenario& scenario, const Verdict& verdict);

  /// NaN for NaN.
  double of(double value) const { return measure(value) - at_criterion_; }
  /// The margin of safety, in the endpoint's unit, that puts the target this far on the safe side.
  double margin_for(double distance) const;
  /// How far a value is on the safe side of the criterion, in the endpoint's unit.
  double room_at(double value) const { return sign_ * (criterion_ - value); }
  /// A scatter that is too small to matter.
  double negligible() const;

 private:
  enum class Form : std::uint8_t { linear, logarithm, acidity };
  double measure(double value) const;

  const PhCurve* curve_;
  double criterion_;
  double sign_;  // 1 for a max, and -1 for a min.
  Form form_ = Form::linear;
  double at_criterion_ = 0;
};

}  // namespace loadline
