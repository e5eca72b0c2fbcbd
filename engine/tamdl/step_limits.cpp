#include "engine/tamdl/step_limits.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "engine/simulation/simulation.hpp"

namespace loadline::tamdl {
namespace {

// The allowance grows by the day, so a run that cannot finish is stopped early, and a few hard days are not.
constexpr double kStepsADay = 20'000;
constexpr double kSpareSteps = 1'000'000;
constexpr double kMostNodeSteps = 5e10;

std::string rounded(double value) {
  std::array<char, 32> text{};
  char* end = std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::general, 3).ptr;
  return {text.data(), end};
}

[[noreturn]] void refuse_transport(const Model& model, std::size_t segment, std::size_t day, double days) {
  const std::string cause = days == model.scenario.solver.max_step_days
                                ? "solver.max_step limits"
                                : "nodes " + rounded(grid_of(model, segment).spacing_m) + " m apart along " +
                                      rounded(model.network.segments[segment].length_m) +
                                      " m of channel limit";
  throw RunTooLong(model.place_and_day(segment, day) + ", " + cause + " the step to " +
                   rounded(days * kSecondsPerDay) + " s");
}

}  // namespace

DayFlow flow_on(const Model& model, std::size_t segment, std::size_t day) {
  const SegmentFlow& flow = model.flows[segment];
  const double m3_day = flow.inflow_m3_day[day];
  // As in the parcel solver, a load does not enter a smaller trickle than this.
  if (m3_day <= 1e-6 * flow.mean_inflow_m3_day) return {};
  const double length_m = model.network.segments[segment].length_m;
  const double area_m2 = length_m > 0 ? flow.storage_m3[day] / length_m : 0;
  return {m3_day, area_m2, area_m2 > 0 ? m3_day / area_m2 : 0};
}

Grid grid_of(const Model& model, std::size_t segment) {
  return Grid::along(model.network.segments[segment].length_m, model.scenario.solver.node_spacing_m);
}

double transport_step_days(const Model& model, std::size_t segment, const DayFlow& flow) {
  const double limit_days =
      grid_of(model, segment).step_limit_days(flow.velocity_m_day, model.reach_of(segment).dispersion_m2_day);
  return std::min({limit_days, model.scenario.solver.max_step_days, 1.0});
}

double steps_allowed_by(std::size_t day) {
  return kSpareSteps + kStepsADay * static_cast<double>(day + 1);
}

void check_transport_steps(const Model& model) {
  double node_steps = 0;
  for (std::size_t segment = 0; segment < model.network.segments.size(); ++segment) {
    double steps = 0;
    for (std::size_t day = 0; day < model.calendar.days(); ++day) {
      const double days = transport_step_days(model, segment, flow_on(model, segment, day));
      steps += std::ceil(1 / days);
      if (steps > steps_allowed_by(day)) refuse_transport(model, segment, day, days);
    }
    node_steps += steps * static_cast<double>(grid_of(model, segment).nodes);
    if (node_steps > kMostNodeSteps) {
      throw RunTooLong("its nodes times its steps come to more than " + rounded(kMostNodeSteps) +
                       "; shorten the period or widen solver.node_spacing");
    }
  }
}

void refuse_rate(const Model& model, std::size_t segment, std::size_t day, FastestRate rate) {
  throw RunTooLong(model.place_and_day(segment, day) + ", " + std::string(name_of(rate.pollutant)) +
                   " reacts at " + rounded(rate.per_day) + " per day, which limits the step to " +
                   rounded(kSecondsPerDay / rate.per_day) + " s");
}

}  // namespace loadline::tamdl
