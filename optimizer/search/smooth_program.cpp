#include "optimizer/search/smooth_program.hpp"

#include <nlopt.h>

#include <algorithm>
#include <exception>
#include <limits>
#include <memory>

namespace loadline {
namespace {

constexpr double kFeasibility = 1e-7;

// NLopt asks for the objective and the constraints apart; they are worked out together, once for each point.
struct Evaluator {
  const SmoothProgram& program;
  nlopt_opt search;
  std::vector<double> point;
  SmoothValues values{0, 0};
  std::vector<double> best;
  double best_merit = std::numeric_limits<double>::infinity();
  std::exception_ptr failure;

  const SmoothValues& at(const double* x) {
    const std::size_t count = program.lower.size();
    if (!point.empty() && std::equal(point.begin(), point.end(), x)) return values;
    point.assign(x, x + count);
    values = SmoothValues(count, program.constraints);
    try {
      program.evaluate(point, values);
    } catch (...) {  // It must not unwind through NLopt's C.
      failure = std::current_exception();
      nlopt_force_stop(search);
    }
    double violation = 0;
    for (const double constraint : values.constraints)
      violation = std::max(violation, constraint - kFeasibility);
    if (const double merit = values.objective + program.violation_price * violation; merit < best_merit) {
      best_merit = merit;
      best = point;
    }
    return values;
  }
};

double objective_at(unsigned /*count*/, const double* x, double* gradient, void* data) {
  const SmoothValues& values = static_cast<Evaluator*>(data)->at(x);
  if (gradient != nullptr) std::ranges::copy(values.gradient, gradient);
  return values.objective;
}

void constraints_at(unsigned /*constraints*/, double* result, unsigned /*count*/, const double* x,
                    double* slopes, void* data) {
  const SmoothValues& values = static_cast<Evaluator*>(data)->at(x);
  std::ranges::copy(values.constraints, result);
  if (slopes != nullptr) std::ranges::copy(values.slopes, slopes);
}

}  // namespace

std::vector<double> minimize_smooth(const SmoothProgram& program, std::vector<double> start) {
  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> search(
      nlopt_create(NLOPT_LD_SLSQP, static_cast<unsigned>(start.size())), nlopt_destroy);
  for (std::size_t i = 0; i < start.size(); ++i)
    start[i] = std::clamp(start[i], program.lower[i], program.upper[i]);
  Evaluator evaluator{.program = program, .search = search.get(), .best = start};
  const std::vector<double> tolerances(program.constraints, kFeasibility);
  nlopt_set_lower_bounds(search.get(), program.lower.data());
  nlopt_set_upper_bounds(search.get(), program.upper.data());
  nlopt_set_min_objective(search.get(), objective_at, &evaluator);
  nlopt_add_inequality_mconstraint(search.get(), static_cast<unsigned>(program.constraints), constraints_at,
                                   &evaluator, tolerances.data());
  nlopt_set_ftol_rel(search.get(), 1e-6);
  nlopt_set_maxeval(search.get(), program.most_evaluations);
  double least = 0;
  nlopt_optimize(search.get(), start.data(), &least);
  if (evaluator.failure) std::rethrow_exception(evaluator.failure);
  return evaluator.best;
}

}  // namespace loadline
