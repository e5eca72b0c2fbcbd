// Judging daily values against an endpoint.
#pragma once

#include <span>
#include <vector>

#include "engine/simulation/model.hpp"

namespace loadline {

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

/// One day's excess, as weight x (the sum of the values on `days`) + constant.
struct DayFormula {
  std::vector<std::size_t> days;
  double weight = 0;
  double constant = 0;
  /// Only in the tangent of a geometric mean: what each of `days` counts for, and the least value of one.
  std::vector<double> factors;
  double least = 0;

  double excess(std::span<const double> mg_l) const;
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

  /// The daily values that the calls below take, from the means of each day of the period at that place: the
  /// pollutant's own, unless the endpoint is derived. `room` may be used to hold them.
  const DailySeries& values_in(StreamPoint place, const PerPollutant<DailySeries>& mg_l,
                               DailySeries& room) const;
  Judgement at(StreamPoint place, std::span<const double> mg_l) const;
  /// The two together.
  Judgement of(StreamPoint place, const PerPollutant<DailySeries>& mg_l) const;

  /// Whether it judges what equilibrium chemistry works out, which is far from linear in the loads.
  bool is_derived() const { return model_->equilibrium && endpoint().quantity() != endpoint().pollutant; }
  /// A judge to steer a search by. Where this one is derived, the guide passes and fails with it (but for a
  /// mean of pH), on values that are nearly linear in the pollutant's loads: the base that the water lacks,
  /// or its total aluminum on the days that fail. A guide's Verdict::value then means nothing.
  Judge guide() const;

  // For a search, which holds an endpoint day by day. A mean of pH is then taken as the pH of mean acidity.

  /// Each day's excess, after averaging; kNotJudged on the days that are not judged.
  DailySeries daily_excess(StreamPoint place, std::span<const double> mg_l) const;
  /// The same for one judged day, as a linear formula. For a geometric mean, which belongs to the last judged
  /// day of its month, that is its tangent at `mg_l`; without `mg_l`, the arithmetic mean.
  DayFormula formula(StreamPoint place, std::size_t day, std::span<const double> mg_l = {}) const;
  /// Whether it has a percentile or allowed exceedances.
  bool excuses_days() const {
    return endpoint().percentile || endpoint().exceedances || endpoint().share_of_month;
  }
  /// The worst days that may fail. If all the others meet the target, so does the statistic.
  std::vector<bool> excused_days(StreamPoint place, std::span<const double> mg_l) const;
  /// Whether every judged day must meet the target, exactly as `formula` has it.
  bool is_linear() const {
    return !excuses_days() && !endpoint().monthly_geometric_mean &&
           (!endpoint().is_ph || endpoint().average_days == 1);
  }

 private:
  double linear_target() const;
  double excess_scale() const;
  const PhCurve& curve() const { return model_->scenario.reaches[reach_].ph_curve; }
  double ph_at(double acidity) const;
  void select_days(StreamPoint place, std::span<const double> mg_l, bool as_ph,
                   std::span<double> badness) const;
  double acidity_at(double ph) const;

  const Model* model_;
  std::size_t endpoint_;
  std::size_t reach_;
  Bound bound_;
  bool is_guide_ = false;
  std::vector<StreamPoint> places_;
};

}  // namespace loadline
