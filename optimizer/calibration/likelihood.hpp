// How badly predictions miss the samples.
//
// The errors of one quantity at one station are taken as normal, with a spread s that is fitted too. A
// measured value costs ln s + r^2 / 2 s^2. A non-detect costs -ln P(the value is under its limit), so
// nothing is substituted for it (Tobit). Each group has one further, imagined error of 10% (0.1 for pH),
// which keeps the spread of a few samples from falling to 0.
#pragma once

#include <span>
#include <vector>

#include "optimizer/calibration/samples.hpp"

namespace loadline::calibration {

class Likelihood {
 public:
  Likelihood(std::span<const Sample> samples, ErrorScale scale);

  /// Predictions, one for each sample, on the scale where errors are normal.
  std::vector<double> scaled(std::vector<double> predicted) const;

  struct Misfit {
    double cost = 0;             ///< Minus the logarithm of the likelihood, but for a constant.
    std::vector<double> slope;   ///< Of the cost, with each scaled prediction.
    std::vector<double> weight;  ///< Its curvature: 1 / s^2 for a measured value.
  };
  Misfit misfit(std::span<const double> scaled) const;

 private:
  struct Term {
    double observed;  // Scaled.
    double knee;      // The scale is asinh(value / knee), a logarithm that passes through 0; none if 0.
    double side;      // 1 under a limit, -1 over one, 0 if measured.
  };
  struct Group {
    std::vector<std::size_t> terms;
    double imagined_error = 0;
  };
  double spread_of(const Group& group, std::span<const double> scaled) const;

  std::vector<Term> terms_;
  std::vector<Group> groups_;
};

}  // namespace loadline::calibration
