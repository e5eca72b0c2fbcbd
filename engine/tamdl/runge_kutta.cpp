#include "engine/tamdl/runge_kutta.hpp"

#include <array>
#include <cmath>

namespace loadline::tamdl {
namespace {

struct Stage {
  double weight;   // Of its slope in eq. 36.
  double next_at;  // The share of the step at which its slope puts the next stage.
};
constexpr std::array kStages{Stage{1.0 / 6, 0.5}, Stage{1.0 / 3, 0.5}, Stage{1.0 / 3, 1}, Stage{1.0 / 6, 0}};

// Less than this is nothing: it neither limits the step nor decays into slow subnormal numbers.
constexpr double kTraceMgL = 1e-30;

void add_scaled(const Buffer<double>& from, double factor, const Buffer<double>& slope, Buffer<double>& to) {
  to.resize(from.size());
  for (std::size_t i = 0; i < from.size(); ++i) to[i] = from[i] + factor * slope[i];
}

}  // namespace

FastestRate RungeKutta::react(double days, Samples& nodes) {
  const PollutantSet carried = kinetics_.carried();
  FastestRate fastest;
  stage_.conditions = nodes.conditions;
  for (const Stage& stage : kStages) {
    const bool is_first = &stage == &kStages.front();
    kinetics_.derivatives(is_first ? nodes : stage_, slope_, stiffness_);
    note_rates(fastest);
    if (fastest.per_day * days > 1) return fastest;
    for (const Pollutant pollutant : carried) {
      const Buffer<double>& start = nodes.mg_l[pollutant];
      add_scaled(is_first ? start : result_[pollutant], stage.weight * days, slope_[pollutant],
                 result_[pollutant]);
      add_scaled(start, stage.next_at * days, slope_[pollutant], stage_.mg_l[pollutant]);
    }
  }
  for (const Pollutant pollutant : carried) {
    for (double& mg_l : result_[pollutant]) mg_l = std::abs(mg_l) < kTraceMgL ? 0 : mg_l;
    nodes.mg_l[pollutant].swap(result_[pollutant]);
  }
  kinetics_.equilibrate(nodes);
  return fastest;
}

void RungeKutta::note_rates(FastestRate& fastest) const {
  for (const Pollutant pollutant : kinetics_.carried()) {
    const Buffer<double>& per_day = stiffness_[pollutant];
    for (std::size_t i = 0; i < per_day.size(); ++i) {
      if (per_day[i] > fastest.per_day && slope_[pollutant][i] != 0) fastest = {per_day[i], pollutant};
    }
  }
}

}  // namespace loadline::tamdl
