#include "engine/tamdl/segment_nodes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engine/chemistry/sub_steps.hpp"

namespace loadline::tamdl {
namespace {

constexpr double kKgPerG = 1e-3;
// Rates that go as 1 / depth have no bound as the channel empties, so under 0.01 L/s nothing reacts.
constexpr double kLeastReactingM3Day = 1e-5 * kSecondsPerDay;
// A step aims this far inside eq. 42, so that a rate which is creeping up does not spoil every try.
constexpr double kRateMargin = 0.9;

double sum_of(std::span<const double> values) {
  return std::reduce(values.begin(), values.end());
}

}  // namespace

SegmentNodes::SegmentNodes(const Model& model, std::size_t segment, const Controls& controls)
    : model_(model),
      segment_(segment),
      grid_(grid_of(model, segment)),
      reactions_(model.site_of(segment)),
      treatment_(model, segment, controls) {
  const bool reports_head =
      std::ranges::any_of(model.endpoints_of_reach[model.network.segments[segment].reach],
                          [&](std::size_t endpoint) { return model.scenario.endpoints[endpoint].along; });
  for (const Pollutant pollutant : model.carried) {
    loads_.push_back(model.segment_load(segment, pollutant, controls));
    next_.mg_l[pollutant].resize(grid_.nodes - 1);
    output_.outlet_mg_l[pollutant].resize(model.calendar.days());
    if (reports_head) output_.head_mg_l[pollutant].resize(model.calendar.days());
  }
}

Outflow SegmentNodes::run_day(std::size_t day, std::span<const Outflow> upstream) {
  upstream_ = upstream;
  start_day(day);
  take_loads();
  if (day == 0) fill_channel(equilibrated(treated(mixed_inflow(0, transport_step_days_))));
  Outflow outflow;
  for (double now = 0; now < 1;) {
    const double end = end_of_next_step(now);
    if (try_step(now, end, outflow)) now = end;
  }
  report_day(outflow);
  return outflow;
}

// The channel takes the day's normal depth at once and keeps its concentrations: here TAMDL makes mass.
void SegmentNodes::start_day(std::size_t day) {
  day_ = day;
  flow_ = flow_on(model_, segment_, day);
  conditions_ = conditions_of(model_, segment_, day, model_.flows[segment_].storage_m3[day], flow_.m3_day);
  next_.conditions.assign(grid_.nodes - 1, &conditions_);
  inlet_.conditions.assign(1, &conditions_);
  fastest_ = {};
  head_mg_l_ = {};
  transport_step_days_ = transport_step_days(model_, segment_, flow_);
  if (grid_.spacing_m > 0) return;
  // With no length there is no limit, but the detail of the inflow must pass through.
  for (const Outflow& above : upstream_)
    transport_step_days_ = std::min(transport_step_days_, 1 / static_cast<double>(above.steps()));
}

// A load without water waits for some.
void SegmentNodes::take_loads() {
  auto load = loads_.begin();
  for (const Pollutant pollutant : model_.carried) {
    const double load_g = (load++)->on(day_);
    output_.budget[pollutant].in_kg += kKgPerG * load_g;
    output_.budget[pollutant].gross_kg += kKgPerG * std::abs(load_g);
    waiting_g_[pollutant] += load_g;
    added_mg_l_[pollutant] = flow_.m3_day > 0 ? std::exchange(waiting_g_[pollutant], 0) / flow_.m3_day : 0;
  }
}

PerPollutant<double> SegmentNodes::mixed_inflow(double from, double to) const {
  PerPollutant<double> mg_l = added_mg_l_;
  for (std::size_t i = 0; flow_.m3_day > 0 && i < upstream_.size(); ++i) {
    const SegmentFlow& above = model_.flows[model_.network.segments[segment_].upstream[i]];
    upstream_[i].add_mean(from, to, above.outflow_m3_day[day_] / flow_.m3_day, mg_l);
  }
  return mg_l;
}

// After any structures that stand in the stream here.
PerPollutant<double> SegmentNodes::treated(PerPollutant<double> mg_l) const {
  if (!treatment_.has_site()) return mg_l;
  PerPollutant<double*> parcel;
  for (const Pollutant pollutant : model_.carried) parcel[pollutant] = &mg_l[pollutant];
  treatment_.treat_parcels({day_, day_ + 1}, {.end = {static_cast<double>(day_ + 1)}, .day = {0}}, parcel);
  return mg_l;
}

PerPollutant<double> SegmentNodes::equilibrated(const PerPollutant<double>& mg_l) {
  for (const Pollutant pollutant : model_.carried) inlet_.mg_l[pollutant].assign(1, mg_l[pollutant]);
  reactions_.equilibrate(inlet_);
  PerPollutant<double> result;
  for (const Pollutant pollutant : model_.carried) result[pollutant] = inlet_.mg_l[pollutant].front();
  return result;
}

void SegmentNodes::fill_channel(const PerPollutant<double>& mg_l) {
  for (const Pollutant pollutant : model_.carried) {
    mg_l_[pollutant].assign(grid_.nodes, mg_l[pollutant]);
    output_.budget[pollutant].stored_kg = -held_kg(pollutant);
    output_.budget[pollutant].gross_kg += std::abs(held_kg(pollutant));
  }
}

// The rest of the day is divided evenly, into the fewest steps that obey eq. 41 and 42.
double SegmentNodes::end_of_next_step(double now) {
  const double steps_a_day = std::max(1 / transport_step_days_, fastest_.per_day / kRateMargin);
  const double steps = std::max(1.0, std::ceil((1 - now) * steps_a_day - 1e-6));
  const bool rate_binds = steps_a_day > 1 / transport_step_days_;
  if (rate_binds && steps_taken_ + steps > steps_allowed_by(day_))
    refuse_rate(model_, segment_, day_, fastest_);
  ++steps_taken_;
  return steps == 1 ? 1 : now + (1 - now) / steps;
}

// Inlet and outlet both hold, for the whole step, the values that their nodes have at its start.
bool SegmentNodes::try_step(double from, double to, Outflow& outflow) {
  const PerPollutant<double> mixed = mixed_inflow(from, to);
  const PerPollutant<double> head = treated(mixed);
  const PerPollutant<double> inlet = equilibrated(head);
  PerPollutant<double> outlet = inlet;
  if (grid_.spacing_m > 0) {
    for (const Pollutant pollutant : model_.carried) outlet[pollutant] = mg_l_[pollutant].back();
    if (!move_and_react(to - from, inlet)) return false;
  }
  for (const Pollutant pollutant : model_.carried) {
    output_.budget[pollutant].removed_kg +=
        kKgPerG * flow_.m3_day * (to - from) * (mixed[pollutant] - inlet[pollutant]);
    head_mg_l_[pollutant] += (to - from) * head[pollutant];
  }
  outflow.add_step(to, outlet);
  return true;
}

// Changes nothing but `fastest_` if the reactions prove too fast for the step.
bool SegmentNodes::move_and_react(double days, const PerPollutant<double>& inlet_mg_l) {
  const double courant = flow_.velocity_m_day * days / grid_.spacing_m;
  const double diffusion =
      model_.reach_of(segment_).dispersion_m2_day * days / (grid_.spacing_m * grid_.spacing_m);
  PerPollutant<double> before;
  for (const Pollutant pollutant : model_.carried) {
    Buffer<double>& mg_l = mg_l_[pollutant];
    mg_l[0] = flow_.m3_day > 0 ? inlet_mg_l[pollutant] : mg_l[1];  // Without flow, no gradient here either.
    maccormack_step(courant, diffusion, mg_l, next_.mg_l[pollutant]);
    before[pollutant] = sum_of(next_.mg_l[pollutant]);
  }
  if (flow_.m3_day >= kLeastReactingM3Day) fastest_ = reactions_.react(days, next_);
  if (fastest_.per_day * days > 1) return false;
  for (const Pollutant pollutant : model_.carried) {
    output_.budget[pollutant].removed_kg +=
        kKgPerG * flow_.area_m2 * grid_.spacing_m * (before[pollutant] - sum_of(next_.mg_l[pollutant]));
    std::ranges::copy(next_.mg_l[pollutant], mg_l_[pollutant].begin() + 1);
  }
  return true;
}

void SegmentNodes::report_day(const Outflow& outflow) {
  PerPollutant<double> outlet;
  outflow.add_mean(0, 1, 1, outlet);
  for (const Pollutant pollutant : model_.carried) {
    // The scheme undershoots beside a front. That is carried on and counted, but not shown below 0.
    const auto shown = [&](double mg_l) {
      return pollutant == Pollutant::net_acidity ? mg_l : std::max(0.0, mg_l);
    };
    output_.outlet_mg_l[pollutant][day_] = shown(outlet[pollutant]);
    if (!output_.head_mg_l[pollutant].empty())
      output_.head_mg_l[pollutant][day_] = shown(head_mg_l_[pollutant]);
    const double out_kg = kKgPerG * model_.flows[segment_].outflow_m3_day[day_] * outlet[pollutant];
    output_.budget[pollutant].out_kg += out_kg;
    output_.gross_out_kg[pollutant] += std::abs(out_kg);
    if (day_ + 1 == model_.calendar.days())
      output_.budget[pollutant].stored_kg += held_kg(pollutant) + kKgPerG * waiting_g_[pollutant];
  }
}

// Each node below the inlet stands for the channel between it and the node above.
double SegmentNodes::held_kg(Pollutant pollutant) const {
  return kKgPerG * flow_.area_m2 * grid_.spacing_m * sum_of(std::span(mg_l_[pollutant]).subspan(1));
}

}  // namespace loadline::tamdl
