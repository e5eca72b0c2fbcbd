// How well the samples fix each unknown, from the curvature of the likelihood at its peak.
#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "optimizer/calibration/fit.hpp"

namespace loadline::calibration {
namespace {

using Matrix = std::vector<std::vector<double>>;

// The others can mimic 95% of an unknown's effect where they multiply its variance by this.
constexpr double kConfusingInflation = 20;

// Gauss-Jordan in place. The matrix is positive definite, and so needs no pivoting.
Matrix inverse_of(Matrix matrix) {
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    const double pivot = std::exchange(matrix[k][k], 1.0);
    for (double& entry : matrix[k]) entry /= pivot;
    for (std::size_t row = 0; row < matrix.size(); ++row) {
      if (row == k) continue;
      const double factor = std::exchange(matrix[row][k], 0.0);
      for (std::size_t column = 0; column < matrix.size(); ++column)
        matrix[row][column] -= factor * matrix[k][column];
    }
  }
  return matrix;
}

// Those whose errors follow its own at least 0.8 times as closely as the closest does.
std::vector<std::string> stand_ins(const FitProblem& problem, const Matrix& covariance, std::size_t j) {
  std::vector<double> closeness(covariance.size());
  for (std::size_t k = 0; k < closeness.size(); ++k)
    closeness[k] = k == j ? 0 : std::abs(covariance[j][k]) / std::sqrt(covariance[k][k]);
  const double closest = std::ranges::max(closeness);
  std::vector<std::string> names;
  for (std::size_t k = 0; k < closeness.size(); ++k) {
    if (closeness[k] > 0.8 * closest) names.push_back(problem.unknowns[k].name);
  }
  return names;
}

// The 97.5th percentile. From 3 degrees of freedom, Fisher's series in 1 / freedom is within 0.2%.
double students_t_975(double freedom) {
  if (freedom < 3) return freedom < 2 ? 12.706 : 4.303;
  return 1.95996 + (2.37227 + (2.8225 + (2.55585 + 1.58953 / freedom) / freedom) / freedom) / freedom;
}

// Student's t, with the spreads corrected for the unknowns that were fitted. Spreads are means over one
// more error than there are samples.
double errors_to_95_percent(const Linearization& line) {
  const auto samples = static_cast<double>(line.scaled.size());
  double spare = samples;
  for (std::size_t j = 0; j < line.slopes.size(); ++j) spare -= line.sees(j) ? 1 : 0;
  spare = std::max(1.0, spare);
  return students_t_975(spare) * std::sqrt((samples + 1) / spare);
}

// Even in ratio where the bounds leave out 0; otherwise even in the value itself, as a load's effect is.
std::pair<double, double> interval_of(const Unknown& unknown, double value, double half_width) {
  constexpr double kNudge = 1e-4;
  const double place = unknown.place_of(value);
  if (unknown.least > 0) return {unknown.value_at(place - half_width), unknown.value_at(place + half_width)};
  const double first = std::clamp(place - kNudge / 2, 0.0, 1 - kNudge);
  const double reach = half_width * (unknown.value_at(first + kNudge) - unknown.value_at(first)) / kNudge;
  return {std::max(unknown.least, value - reach), std::min(unknown.most, value + reach)};
}

}  // namespace

std::vector<FittedValue> assess(const FitProblem& problem, std::span<const double> values) {
  constexpr double kAtBound = 1e-3;
  const std::size_t count = values.size();
  std::vector<double> places(count);
  for (std::size_t j = 0; j < count; ++j) places[j] = problem.unknowns[j].place_of(values[j]);
  const Linearization line = linearize(problem, Likelihood(problem.samples, problem.scale), places);
  // The 1 keeps a variance finite: nothing is less known than its whole range.
  Matrix curvature(count, std::vector<double>(count));
  for (std::size_t j = 0; j < count; ++j) {
    for (std::size_t k = 0; k <= j; ++k)
      curvature[j][k] = curvature[k][j] = line.information(j, k) + (j == k ? 1 : 0);
  }
  const Matrix covariance = inverse_of(curvature);
  const double errors = errors_to_95_percent(line);

  std::vector<FittedValue> fitted;
  for (std::size_t j = 0; j < count; ++j) {
    const Unknown& unknown = problem.unknowns[j];
    const double half_width = errors * std::sqrt(covariance[j][j]);
    FittedValue& one =
        fitted.emplace_back(FittedValue{unknown.name, unknown.start, values[j], unknown.least, unknown.most});
    one.unseen = !line.sees(j);
    if (one.unseen) continue;
    std::tie(one.low, one.high) = interval_of(unknown, values[j], half_width);
    one.at_least = places[j] < kAtBound;
    one.at_most = places[j] > 1 - kAtBound;
    one.weak = unknown.place_of(*one.high) - unknown.place_of(*one.low) > 0.5;
    if (curvature[j][j] * covariance[j][j] > kConfusingInflation)
      one.confused_with = stand_ins(problem, covariance, j);
  }
  return fitted;
}

}  // namespace loadline::calibration
