// Finding the likeliest values of some unknowns, within bounds, and how well the samples fix them.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "optimizer/calibration/likelihood.hpp"

namespace loadline::calibration {

/// The search sees each unknown as a place from 0 at `least` to 1 at `most`.
struct Unknown {
  std::string name;
  double least = 0;
  double most = 1;
  double start = 0;
  /// An amount or a rate, whose places are spaced by ratio. Where the bounds hold 0, that ends at a
  /// hundredth of the larger.
  bool by_ratio = false;

  double place_of(double value) const;
  double value_at(double place) const;
};

struct FitProblem {
  std::vector<Unknown> unknowns;
  std::vector<Sample> samples;
  ErrorScale scale = ErrorScale::relative;
  /// One prediction for each sample. It is called from several threads at once.
  std::function<std::vector<double>(std::span<const double> values)> predict;
};

struct Fit {
  std::vector<double> values;
  bool converged = true;
};

/// Gauss-Newton steps in a trust region: NLopt finds the likeliest point of a straight-line model of the
/// predictions. It then looks along each unknown's whole range for a better valley.
Fit likeliest_values(const FitProblem& problem);

/// What the samples say of one unknown.
struct FittedValue {
  std::string name;
  double start = 0;
  double value = 0;
  std::optional<double> least;  ///< Its bounds.
  std::optional<double> most;
  std::optional<double> low;  ///< A 95% interval from the curvature of the likelihood, cut off at the bounds.
  std::optional<double> high;
  bool at_least = false;
  bool at_most = false;
  bool unseen = false;                     ///< No sample responds to it.
  bool weak = false;                       ///< The interval spans over half of its range.
  std::vector<std::string> confused_with;  ///< Others that can stand in for it.
};
std::vector<FittedValue> assess(const FitProblem& problem, std::span<const double> values);

/// The scaled predictions at some places, and their slopes.
struct Linearization {
  std::vector<double> scaled;
  Likelihood::Misfit misfit;
  std::vector<std::vector<double>> slopes;  ///< By unknown, then sample.

  /// The curvature of the cost in these two unknowns.
  double information(std::size_t one, std::size_t other) const;
  bool sees(std::size_t unknown) const;
};
Linearization linearize(const FitProblem& problem, const Likelihood& likelihood,
                        std::span<const double> places);

}  // namespace loadline::calibration
