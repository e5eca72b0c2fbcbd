#include "optimizer/search/least_effort.hpp"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <memory>

namespace loadline {
namespace {

constexpr int kMostSimulations = 60;

// The endpoint's excess along the straight line through two trials.
class Blend {
 public:
  Blend(const Judge& judge, const Trial& one, const Trial& other)
      : judge_(judge), one_(one), other_(other), trace_(one.trace) {}

  double excess_at(double effort) {
    const double share = (effort - one_.effort) / (other_.effort - one_.effort);
    for (std::size_t place = 0; place < trace_.size(); ++place) {
      std::ranges::transform(one_.trace[place], other_.trace[place], trace_[place].begin(),
                             [share](double from, double to) { return from + share * (to - from); });
    }
    return judge_trace(judge_, trace_).excess;
  }

 private:
  const Judge& judge_;
  const Trial& one_;
  const Trial& other_;
  Trace trace_;
};

// Minimizes x in 0..1, the place between `low` and `high`, subject to excess <= 0.
double search_with_nlopt(Blend& blend, double low, double high) {
  struct Problem {
    Blend& blend;
    double low;
    double width;
    double scale;
  } problem{blend, low, high - low, 1 / std::max(blend.excess_at(low), 1e-12)};
  const auto effort = [](unsigned, const double* x, double* gradient, void*) {
    if (gradient != nullptr) gradient[0] = 1;
    return x[0];
  };
  const auto excess = [](unsigned, const double* x, double* gradient, void* data) {
    const Problem& at = *static_cast<Problem*>(data);
    const auto value = [&](double place) { return at.scale * at.blend.excess_at(at.low + place * at.width); };
    const double here = value(x[0]);
    if (gradient != nullptr) gradient[0] = (here - value(x[0] - 1e-6)) / 1e-6;
    return here;
  };
  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> search(nlopt_create(NLOPT_LD_SLSQP, 1),
                                                                      nlopt_destroy);
  nlopt_set_lower_bounds1(search.get(), 0);
  nlopt_set_upper_bounds1(search.get(), 1);
  nlopt_set_min_objective(search.get(), effort, nullptr);
  nlopt_add_inequality_constraint(search.get(), excess, &problem, 1e-10);
  nlopt_set_xtol_rel(search.get(), 1e-8);
  nlopt_set_maxeval(search.get(), 20);
  double x = 0;
  double least = 0;
  nlopt_optimize(search.get(), &x, &least);
  return low + std::clamp(x, 0.0, 1.0) * problem.width;
}

// NLopt reports success whether or not it has found the edge, and a percentile or the flat of the pH curve
// can mislead it. Its answer is tested, and bisection finishes what it leaves.
double least_on(Blend& blend, double low, double high) {
  const double guess = search_with_nlopt(blend, low, high);
  const auto narrow = [&](double effort) {
    if (effort > low && effort < high) (blend.excess_at(effort) <= 0 ? high : low) = effort;
  };
  narrow(guess * (1 + 0.01 * kFinestEffort));
  narrow(guess * (1 - 0.1 * kFinestEffort));
  for (int step = 0; step < 60 && high - low > 0.2 * kFinestEffort * high; ++step) narrow(0.5 * (low + high));
  return high;
}

}  // namespace

Judgement judge_trace(const Judge& judge, const Trace& trace) {
  Judgement worst = judge.at(judge.places()[0], trace[0]);
  for (std::size_t place = 1; place < trace.size(); ++place) {
    const Judgement here = judge.at(judge.places()[place], trace[place]);
    if (here.excess > worst.excess) worst = here;
  }
  return worst;
}

double least_effort(const Judge& judge, Trial failing, Trial meeting,
                    const std::function<Trace(double effort)>& simulate, double precision) {
  double low = failing.effort;
  double high = meeting.effort;
  Trial older = std::move(failing);
  Trial newer = std::move(meeting);
  for (int round = 0; round < kMostSimulations && high - low > precision * high; ++round) {
    Blend blend(judge, older, newer);
    const bool blend_meets = blend.excess_at(high) <= 0;
    const bool at_the_edge = blend_meets && blend.excess_at(high * (1 - precision)) > 0;
    if (at_the_edge && newer.effort == high) break;
    // Every fourth try halves the bracket, so a response that is far from linear still converges.
    const bool trusted = round % 4 != 3 && blend_meets && blend.excess_at(low) > 0;
    // Aiming a little past the edge lets a coarse search end on its next trial.
    double effort = trusted ? least_on(blend, low, high) * (1 + 0.5 * (precision - kFinestEffort)) : high;
    if (at_the_edge) effort = high * (1 - 0.9 * precision);
    if (effort >= high) effort = 0.5 * (low + high);
    Trial trial{effort, simulate(effort)};
    (judge_trace(judge, trial.trace).excess <= 0 ? high : low) = effort;
    // Keep the nearer of the two for the next blend.
    if (std::abs(newer.effort - effort) < std::abs(older.effort - effort)) older = std::move(newer);
    newer = std::move(trial);
  }
  return high;
}

}  // namespace loadline
