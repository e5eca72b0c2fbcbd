// A smooth non-linear program with gradients, on NLopt's SLSQP. It is practical to about 250 variables.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace loadline {

/// Everything at one point. It arrives filled with 0.
struct SmoothValues {
  double objective = 0;
  std::vector<double> gradient;
  std::vector<double> constraints;  ///< Each is met at or under 0.
  std::vector<double> slopes;       ///< Of each constraint in turn.

  SmoothValues(std::size_t variables, std::size_t constraint_count)
      : gradient(variables), constraints(constraint_count), slopes(variables * constraint_count) {}

  double& slope(std::size_t constraint, std::size_t variable) {
    return slopes[constraint * gradient.size() + variable];
  }
};

struct SmoothProgram {
  std::vector<double> lower;
  std::vector<double> upper;
  std::size_t constraints = 0;
  std::function<void(std::span<const double> x, SmoothValues& values)> evaluate;
  double violation_price =
      1e6;  ///< What the worst constraint's excess adds to the objective, in ranking points.
  int most_evaluations = 40;
};

/// Returns the best point evaluated. NLopt's own verdict is not used, since it reports success on problems
/// that are infeasible.
std::vector<double> minimize_smooth(const SmoothProgram& program, std::vector<double> start);

}  // namespace loadline
