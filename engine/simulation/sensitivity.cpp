#include "engine/simulation/sensitivity.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace loadline {
namespace {

std::size_t day_ending_at(double end) {
  return static_cast<std::size_t>(std::ceil(end)) - 1;
}

// A day's mean weighs each parcel by its share of the day.
ParcelWeights weights_of_days(std::span<const double> ends, const DayFormula& formula) {
  const auto first = std::ranges::upper_bound(ends, static_cast<double>(formula.days.front()));
  ParcelWeights weights{static_cast<std::size_t>(first - ends.begin())};
  auto start = static_cast<double>(formula.days.front());
  for (auto end = first; end != ends.end() && day_ending_at(*end) <= formula.days.back(); start = *end++) {
    const auto day = std::ranges::lower_bound(formula.days, day_ending_at(*end));
    const double factor =
        formula.factors.empty() ? 1 : formula.factors[static_cast<std::size_t>(day - formula.days.begin())];
    weights.values.push_back(*day == day_ending_at(*end) ? factor * formula.weight * (*end - start) : 0);
  }
  return weights;
}

}  // namespace

Sensitivity::Sensitivity(ParcelSolver& solver, const Controls& controls, Pollutant pollutant,
                         const ParcelSolver::Listener& listener)
    : model_(solver.model()), pollutant_(pollutant), tapes_(model_.network.segments.size()) {
  solver.run_all({.controls = controls,
                  .pollutants = model_.needed_for(pollutant, controls),
                  .tapes = tapes_,
                  .taped = pollutant},
                 listener);
  for (std::size_t source = 0; source < model_.scenario.sources.size(); ++source) {
    whole_loads_.push_back(model_.source_load(source, pollutant, 1));
    fixed_loads_.push_back(model_.source_load(source, pollutant, 0));
  }
}

void Sensitivity::add_sources(std::size_t segment, const ParcelWeights& inlet, Gradient& gradient) const {
  const std::span<const double> ends = tapes_[segment].inlet_ends().subspan(inlet.first, inlet.values.size());
  const SegmentFlow& flow = model_.flows[segment];
  // A load without water waits, and so has the weight of the next day with some.
  Range days{day_ending_at(ends.front()), day_ending_at(ends.back()) + 1};
  while (days.first > 0 && flow.inflow_m3_day[days.first - 1] <= least_mixing_m3(flow)) --days.first;
  std::vector<double> per_g_day(days.size());
  for (std::size_t i = 0; i < ends.size(); ++i)
    per_g_day[day_ending_at(ends[i]) - days.first] += inlet.values[i];
  double next = 0;
  for (std::size_t i = days.size(); i-- > 0;) {
    const double inflow = flow.inflow_m3_day[days.first + i];
    next = per_g_day[i] = inflow > least_mixing_m3(flow) ? per_g_day[i] / inflow : next;
  }

  std::vector<double> g_day(days.size());
  const auto effect_of = [&](const DailySum& load) {
    load.fill(days, g_day);
    return std::inner_product(g_day.begin(), g_day.end(), per_g_day.begin(), 0.0);
  };
  const Segment& place = model_.network.segments[segment];
  const bool is_acid = pollutant_ == Pollutant::net_acidity;
  for (const std::size_t source : place.sources) {
    const double whole = effect_of(whole_loads_[source]);
    const double fixed = is_acid ? effect_of(fixed_loads_[source]) : 0;
    if (whole != 0 || fixed != 0) gradient.sources.push_back({source, whole - fixed, fixed});
  }
  if (is_acid && place.start_m == 0) {
    const double* inflow = flow.inflow_m3_day.data() + days.first;
    gradient.doses.push_back(
        {place.reach, -std::inner_product(per_g_day.begin(), per_g_day.end(), inflow, 0.0)});
  }
}

// Each parcel of the inlet lies within one parcel of each stream above.
ParcelWeights Sensitivity::weights_above(std::size_t segment, std::size_t above,
                                         const ParcelWeights& inlet) const {
  const std::span<const double> ends = tapes_[segment].inlet_ends().subspan(inlet.first, inlet.values.size());
  const std::span<const double> outlet = tapes_[above].outlet_ends();
  ParcelWeights weights{
      static_cast<std::size_t>(std::ranges::lower_bound(outlet, ends.front()) - outlet.begin()), {0}};
  for (std::size_t i = 0; i < ends.size(); ++i) {
    while (outlet[weights.first + weights.values.size() - 1] < ends[i]) weights.values.push_back(0);
    const std::size_t day = day_ending_at(ends[i]);
    const double share =
        model_.flows[above].outflow_m3_day[day] / (model_.flows[segment].inflow_m3_day[day] + 1e-200);
    weights.values.back() += share * inlet.values[i];
  }
  return weights;
}

Gradient Sensitivity::gradient(StreamPoint point, const DayFormula& formula) const {
  const Tape& tape = tapes_[point.segment];
  std::vector<std::pair<std::size_t, ParcelWeights>> inlets;
  inlets.emplace_back(point.segment, point.at_head
                                         ? weights_of_days(tape.inlet_ends(), formula)
                                         : tape.backward(weights_of_days(tape.outlet_ends(), formula)));
  Gradient gradient;
  while (!inlets.empty()) {
    const auto [segment, inlet] = std::move(inlets.back());
    inlets.pop_back();
    if (inlet.values.empty()) continue;
    add_sources(segment, inlet, gradient);
    for (const std::size_t above : model_.network.segments[segment].upstream) {
      inlets.emplace_back(above, tapes_[above].backward(weights_above(segment, above, inlet)));
    }
  }
  return gradient;
}

}  // namespace loadline
