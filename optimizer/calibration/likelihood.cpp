#include "optimizer/calibration/likelihood.hpp"

#include <cmath>
#include <map>
#include <numbers>
#include <utility>

namespace loadline::calibration {
namespace {

constexpr double kImaginedShare = 0.1;

// Under this size an error counts as a difference, and not as a ratio. Net acidity is itself a difference
// of two titrations.
double knee_of(Measured measured) {
  if (measured == Measured::ph || measured == Measured::temperature) return 0;
  if (measured == Measured::flow) return 1e-5;
  return measured == Measured::net_acidity ? 10 : negligible_mg_l(pollutant_of(measured));
}

double on_scale(double value, double knee) {
  return knee > 0 ? std::asinh(value / knee) : value;
}

struct NormalTail {
  double log_share;  // ln P(Z < z)
  double hazard;     // Its slope.
};

NormalTail tail_below(double z) {
  const double log_density = -0.5 * z * z - 0.5 * std::log(2 * std::numbers::pi);
  if (z < -30) return {log_density - std::log(-z - 1 / z), -z - 1 / z};
  const double log_share = std::log(0.5 * std::erfc(-z / std::numbers::sqrt2));
  return {log_share, std::exp(log_density - log_share)};
}

}  // namespace

Likelihood::Likelihood(std::span<const Sample> samples, ErrorScale scale) {
  std::map<std::pair<std::size_t, Measured>, Group> groups;
  for (const Sample& sample : samples) {
    const double knee = scale == ErrorScale::relative ? knee_of(sample.measured) : 0;
    const double side = sample.censoring == Censoring::none    ? 0
                        : sample.censoring == Censoring::below ? 1
                                                               : -1;
    groups[{sample.station, sample.measured}].terms.push_back(terms_.size());
    terms_.push_back({on_scale(sample.value, knee), knee, side});
  }
  for (auto& [key, group] : groups) {
    double usual = 1;
    if (scale == ErrorScale::absolute && knee_of(key.second) > 0) {
      usual = knee_of(key.second);
      for (const std::size_t term : group.terms)
        usual += std::abs(terms_[term].observed) / static_cast<double>(group.terms.size());
    }
    group.imagined_error = kImaginedShare * usual;
    groups_.push_back(std::move(group));
  }
}

std::vector<double> Likelihood::scaled(std::vector<double> predicted) const {
  for (std::size_t i = 0; i < terms_.size(); ++i) predicted[i] = on_scale(predicted[i], terms_[i].knee);
  return predicted;
}

// The likeliest spread, by expectation and maximization: a censored error's square is expected to be
// s^2 (1 - z x hazard).
double Likelihood::spread_of(const Group& group, std::span<const double> scaled) const {
  double known = group.imagined_error * group.imagined_error;
  double overshoot = 0;
  std::vector<double> room;  // From each censored prediction to its limit; below 0 on the wrong side.
  for (const std::size_t i : group.terms) {
    const double error = terms_[i].observed - scaled[i];
    if (terms_[i].side == 0) {
      known += error * error;
    } else if (room.emplace_back(terms_[i].side * error) < 0) {
      overshoot += error * error;
    }
  }
  const auto count = static_cast<double>(group.terms.size() + 1);
  double spread = std::sqrt((known + overshoot) / count);
  for (int round = 0; round < 500 && !room.empty(); ++round) {
    double squares = known;
    for (const double gap : room) squares += spread * (spread - gap * tail_below(gap / spread).hazard);
    const double before = std::exchange(spread, std::sqrt(squares / count));
    if (std::abs(spread - before) < 1e-8 * spread) break;
  }
  return spread;
}

Likelihood::Misfit Likelihood::misfit(std::span<const double> scaled) const {
  Misfit result{.slope = std::vector<double>(terms_.size()), .weight = std::vector<double>(terms_.size())};
  for (const Group& group : groups_) {
    const double spread = spread_of(group, scaled);
    const auto cost_of = [&](double z) { return std::log(spread) + 0.5 * z * z; };
    result.cost += cost_of(group.imagined_error / spread);
    for (const std::size_t i : group.terms) {
      const double side = terms_[i].side;
      const double z = (terms_[i].observed - scaled[i]) / spread;
      if (side == 0) {
        result.cost += cost_of(z);
        result.slope[i] = -z / spread;
        result.weight[i] = 1 / (spread * spread);
        continue;
      }
      const NormalTail tail = tail_below(side * z);
      result.cost -= tail.log_share;
      result.slope[i] = side * tail.hazard / spread;
      result.weight[i] = tail.hazard * (side * z + tail.hazard) / (spread * spread);
    }
  }
  return result;
}

}  // namespace loadline::calibration
