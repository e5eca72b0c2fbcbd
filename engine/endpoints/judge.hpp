// Judging daily values against an endpoint.
#pragma once

#include <span>
#include <vector>

#include "engine/simulation/model.hpp"

namespace loadline {

/// A segment's outlet, or its mixed head.
struct StreamPoint {
  std::size_t segment = 0;
  bool at_head = false;
};

/// For each day, whether no water enters above the place, or too little passes it.
std::vector<bool> dry_days(const Model& model, StreamPoint place);

/// A verdict, with how far it is from the target.
struct Judgement {
  Verdict verdict;
  StreamPoint place;
  /// Above 0 beyond the target, as a share of it. For pH it is measured in net acidity, so that, as for
  /// any pollutant, it is linear in the loads on the day that binds. The lowest double if nothing is judged.
  double excess = 0;
};

/// One bound of one endpoint in one reach.
class Judge {
 public:
  Judge(const Model& model, std::size_t endpoint, std::size_t reach, Bound bound);
  /// For each endpoint of the reach, min before max.
  static std::vector<Judge> all_of(const Model& model, std::size_t reach);

  const Endpoint& endpoint() const { return model_->scenario.endpoints[endpoint_]; }
  Bound bound() const { return bound_; }
  /// Whether it fails on too much of the pollutant, so that a cut can help.
  bool fails_on_excess() const { return (bound_ == Bound::max) != endpoint().is_ph; }
  /// From the head down.
  const std::vector<StreamPoint>& places() const { return places_; }

  /// `mg_l` is the pollutant's mean on each day of the period, at that place.
  Judgement at(StreamPoint place, std::span<const double> mg_l) const;

 private:
  const PhCurve& curve() const { return model_->scenario.reaches[reach_].ph_curve; }
  void select_days(StreamPoint place, std::span<const double> mg_l, bool as_ph, std::span<double> badness) const;
  double acidity_at(double ph) const;

  const Model* model_;
  std::size_t endpoint_;
  std::size_t reach_;
  Bound bound_;
  std::vector<StreamPoint> places_;
};

}  // namespace loadline
