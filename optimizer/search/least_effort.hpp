// The least of one cut or dose that meets one endpoint.
#pragma once

#include <functional>
#include <vector>

#include "engine/endpoints/judge.hpp"

namespace loadline {

/// The daily values at each of a judge's places.
using Trace = std::vector<DailySeries>;

/// The judgement at the worst of those places.
Judgement judge_trace(const Judge& judge, const Trace& trace);

inline constexpr double kFinestEffort = 1e-6;

/// An effort that has been simulated.
struct Trial {
  double effort = 0;
  Trace trace;
};

/// Returns the least effort between two trials, of which the first fails and the second meets the endpoint,
/// to about `precision` of itself. It is always an effort that was simulated and met.
///
/// Each day's value is nearly linear in the effort, though the worst day changes. So NLopt searches a blend
/// of the two latest simulations, the solver tries its answer, and that repeats until they agree: at once
/// where the response is linear.
double least_effort(const Judge& judge, Trial failing, Trial meeting,
                    const std::function<Trace(double effort)>& simulate, double precision = kFinestEffort);

}  // namespace loadline
