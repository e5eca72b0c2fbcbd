#include "engine/transport/segment_run.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

constexpr double kKgPerG = 1e-3;

template <class Daily>
auto part_of(Daily& daily, Range days) {
  return std::span(daily).subspan(days.first, days.size());
}

// A headwater's inlet: one parcel a day.
void whole_days(Range days, Timeline& timeline) {
  timeline.resize(days.size());
  std::iota(timeline.end.begin(), timeline.end.end(), static_cast<double>(days.first + 1));
  std::iota(timeline.day.begin(), timeline.day.end(), 0);
}

double gross_sum(std::span<const double> amounts) {
  return std::transform_reduce(amounts.begin(), amounts.end(), 0.0, std::plus{},
                               [](double amount) { return std::abs(amount); });
}

std::span<const double> volumes_of(const Passage& passage, Buffer<double>& volume_m3) {
  volume_m3.resize(passage.parcel.size());
  vector_math::look_up(passage.m3_day, passage.timeline.day, volume_m3.data());
  for (std::size_t i = 0; i < volume_m3.size(); ++i) volume_m3[i] *= passage.left[i + 1] - passage.left[i];
  return volume_m3;
}

PerPollutant<double> mass_g(PollutantSet pollutants, std::span<const double> volume_m3,
                            const Concentrations& mg_l) {
  PerPollutant<double> mass;
  for (const Pollutant pollutant : pollutants) mass[pollutant] = vector_math::dot(volume_m3, mg_l[pollutant]);
  return mass;
}

}  // namespace

std::size_t BlockPlan::bytes() const {
  std::size_t total = inflows.bytes() + tubes.bytes() + merge.bytes() + outlet_days.bytes() +
                      bytes_of(inlet.end, inlet.day, outlet.end, outlet.day);
  for (const Passage& passage : passages) total += passage.bytes();
  for (const Exposures& exposure : exposures) total += exposure.bytes();
  return total;
}

SegmentRun::SegmentRun(const Model& model, std::size_t segment, const RunSettings& settings, bool report)
    : model_(model),
      segment_(segment),
      flow_(model.flows[segment]),
      settings_(settings),
      report_(report),
      treatment_(model, segment, settings.controls) {
  for (const std::size_t endpoint : model.endpoints_of_reach[model.network.segments[segment].reach]) {
    report_head_ = report_head_ || (report && model.scenario.endpoints[endpoint].along);
  }
  if (model.equilibrium) {
    equilibrium_.emplace(model, segment);
  } else if (model.takes_sub_steps[model.network.segments[segment].reach]) {
    sub_stepper_.emplace(model, segment);
  }
  for (const Pollutant pollutant : settings.pollutants) {
    loads_[pollutant] = model.segment_load(segment, pollutant, settings.controls);
    if (const AddedLoad* added = settings.added; added != nullptr && added->segment == segment &&
                                                 !added->after_treatment &&
                                                 added->pollutants.has(pollutant)) {
      loads_[pollutant]->add_series(added->g_day, 1);
    }
    if (report_ && treatment_.has_site()) output_.untreated_mg_l[pollutant].resize(model.calendar.days());
    if (report_) output_.outlet_mg_l[pollutant].resize(model.calendar.days());
    if (report_head_) output_.head_mg_l[pollutant].resize(model.calendar.days());
  }
}

void SegmentRun::advance(const Block& block, std::span<const Parcels* const> upstream, Parcels& outflow) {
  const auto start_day = static_cast<double>(block.days.first);
  BlockPlan& plan = block.plan;
  const Timeline* leaving = block.planned ? nullptr : &make_plan(block.days, upstream, plan);
  take_in(block.days, plan, upstream);
  const Concentrations& leaving_mg_l = let_out(block.days, plan);

  if (!block.planned) {
    if (!block.boundaries_fixed) {
      block.boundaries.choose(*leaving, start_day, settings_.pollutants, leaving_mg_l,
                              model_.scenario.solver.tolerance);
    }
    plan.merge.plan_merge(*leaving, start_day, block.boundaries, plan.outlet);
    plan.outlet_days.plan_days(plan.outlet, start_day);
  }
  outflow.timeline = plan.outlet;
  const PollutantSet pollutants = settings_.pollutants;
  for (const Pollutant pollutant : pollutants) outflow.mg_l[pollutant].resize(plan.merge.runs);
  plan.merge.apply(pollutants, starts_of(pollutants, leaving_mg_l), starts_of(pollutants, outflow.mg_l));
  if (!settings_.tapes.empty()) record(block.days, plan);
  drop_parcels_gone(plan);
  if (report_) report(block.days, plan, outflow);
}

// Plans all but the merging, and returns the timeline of the pieces that leave.
const Timeline& SegmentRun::make_plan(Range days, std::span<const Parcels* const> upstream, BlockPlan& plan) {
  if (!channel_) {
    channel_.emplace(model_, segment_);
    if (!sub_stepper_ && !equilibrium_) clock_.emplace(model_, segment_);
  }
  thread_local std::vector<Inflow> streams;
  streams.clear();
  for (std::size_t i = 0; i < upstream.size(); ++i) {
    const SegmentFlow& above = model_.flows[model_.network.segments[segment_].upstream[i]];
    streams.push_back({&upstream[i]->timeline, part_of(above.outflow_m3_day, days)});
  }
  if (streams.empty()) {
    whole_days(days, plan.inlet);
  } else {
    plan.inlet = plan.inflows.plan(streams);
  }

  const std::size_t tubes = model_.tube_counts[segment_];
  if (plan.passages.size() < tubes) {
    plan.passages.resize(tubes);
    plan.exposures.resize(tubes);
  }
  plan.parcels_gone = channel_->pass(days, plan.inlet, std::span(plan.passages).first(tubes));
  if (days.end == model_.calendar.days()) plan.held_m3 = channel_->volumes_m3();
  if (clock_) clock_->advance(days);
  streams.clear();
  for (std::size_t tube = 0; tube < tubes; ++tube) {
    const Passage& passage = plan.passages[tube];
    if (clock_) clock_->expose(passage.entered, passage.left, plan.exposures[tube]);
    streams.push_back({&passage.timeline, passage.m3_day});
  }
  return plan.tubes.plan(streams);
}

// What the segment's own sources add to each day's inflow. A load without water waits for some.
void SegmentRun::dilute_load(Range days, Pollutant pollutant, std::span<const double> per_m3,
                             std::span<double> added_mg_l) {
  loads_[pollutant]->fill(days, added_mg_l);
  if (settings_.budget) {
    output_.budget[pollutant].in_kg += kKgPerG * std::reduce(added_mg_l.begin(), added_mg_l.end());
    output_.budget[pollutant].gross_kg += kKgPerG * gross_sum(added_mg_l);
  }
  double& waiting_g = waiting_g_[pollutant];
  if (waiting_g == 0 && vector_math::count_above(per_m3, 0) == per_m3.size()) {
    std::ranges::transform(added_mg_l, per_m3, added_mg_l.begin(), std::multiplies{});
    return;
  }
  for (std::size_t day = 0; day < days.size(); ++day) {
    const double load_g = added_mg_l[day] + waiting_g;
    added_mg_l[day] = load_g * per_m3[day];
    waiting_g = per_m3[day] == 0 ? load_g : 0;
  }
}

// Mixes the inflows with the sources, and queues the parcels.
void SegmentRun::take_in(Range days, const BlockPlan& plan, std::span<const Parcels* const> upstream) {
  thread_local std::vector<const Concentrations*> streams;
  thread_local Buffer<double> upstream_share;
  thread_local Buffer<double> per_m3;
  thread_local Concentrations added_mg_l;
  const PollutantSet pollutants = settings_.pollutants;
  streams.clear();
  upstream_share.assign(days.size(), 0);
  for (std::size_t i = 0; i < upstream.size(); ++i) {
    streams.push_back(&upstream[i]->mg_l);
    const SegmentFlow& above = model_.flows[model_.network.segments[segment_].upstream[i]];
    std::ranges::transform(upstream_share, part_of(above.outflow_m3_day, days), upstream_share.begin(),
                           std::plus{});
  }
  const double least_m3 = least_mixing_m3(flow_);
  const std::span<const double> inflow = part_of(flow_.inflow_m3_day, days);
  per_m3.resize(days.size());
  std::ranges::transform(inflow, per_m3.begin(), [](double m3) { return 1 / (m3 + 1e-200); });
  std::ranges::transform(upstream_share, per_m3, upstream_share.begin(), std::multiplies{});
  for (std::size_t day = 0; day < days.size(); ++day) per_m3[day] = inflow[day] > least_m3 ? per_m3[day] : 0;

  const std::size_t held = std::max<std::size_t>(queued_mg_l_[*pollutants.begin()].size(), 1);
  for (const Pollutant pollutant : pollutants) {
    added_mg_l[pollutant].resize(days.size());
    dilute_load(days, pollutant, per_m3, added_mg_l[pollutant]);
    queued_mg_l_[pollutant].resize(held + plan.inlet.size());
  }
  // A headwater has one parcel a day, and no share from above.
  const Concentrations& mixed = streams.empty() ? added_mg_l : plan.inflows.mix(pollutants, streams);
  for (const Pollutant pollutant : pollutants) {
    vector_math::scale_and_add(upstream_share, added_mg_l[pollutant], plan.inlet.day, mixed[pollutant],
                               queued_mg_l_[pollutant].data() + held);
  }
  if (treatment_.has_site()) treat_inlet(days, plan.inlet, held);
  if (days.first == 0) fill_channel();
  if (report_head_) report_inlet(days, plan.inlet, held, output_.head_mg_l);
  if (report_head_ && equilibrium_) equilibrium_->add_speciation(days, true, output_.head_mg_l);
}

// The daily means of the parcels that follow the first `held` in the queue.
void SegmentRun::report_inlet(Range days, const Timeline& inlet, std::size_t held,
                              PerPollutant<DailySeries>& daily) const {
  thread_local Averaging inlet_days;
  inlet_days.plan_days(inlet, static_cast<double>(days.first));
  const PollutantSet pollutants = settings_.pollutants;
  inlet_days.apply(pollutants, starts_of(pollutants, queued_mg_l_, held),
                   starts_of(pollutants, daily, days.first));
}

void SegmentRun::treat_inlet(Range days, const Timeline& inlet, std::size_t held) {
  if (report_) report_inlet(days, inlet, held, output_.untreated_mg_l);
  const PerPollutant<double> removed_g =
      treatment_.treat_parcels(days, inlet, starts_of(settings_.pollutants, queued_mg_l_, held));
  for (const Pollutant pollutant : settings_.pollutants) {
    output_.budget[pollutant].removed_kg += kKgPerG * removed_g[pollutant];
    output_.budget[pollutant].gross_kg += kKgPerG * std::abs(removed_g[pollutant]);
  }
  const AddedLoad* added = settings_.added;
  if (added == nullptr || added->segment != segment_ || !added->after_treatment) return;
  for (const Pollutant pollutant : added->pollutants) {
    for (std::size_t i = 0; settings_.pollutants.has(pollutant) && i < inlet.size(); ++i) {
      const std::size_t day = days.first + inlet.day[i];
      queued_mg_l_[pollutant][held + i] += added->g_day[day] / (flow_.inflow_m3_day[day] + 1e-200);
    }
  }
}

// The channel starts full of the first water that comes.
void SegmentRun::fill_channel() {
  for (const Pollutant pollutant : settings_.pollutants) {
    Buffer<double>& queued = queued_mg_l_[pollutant];
    queued[0] = queued[1];
    output_.budget[pollutant].stored_kg = -kKgPerG * queued[0] * flow_.first_storage_m3;
    output_.budget[pollutant].gross_kg += std::abs(output_.budget[pollutant].stored_kg);
  }
}

// Reacts what leaves each tube, and mixes the tubes.
const Concentrations& SegmentRun::let_out(Range days, const BlockPlan& plan) {
  thread_local std::vector<Concentrations> leaving;
  thread_local std::vector<PerPollutant<double>> entered_g;
  thread_local Buffer<double> volume_m3;
  thread_local std::vector<const Concentrations*> streams;
  const std::size_t tubes = model_.tube_counts[segment_];
  const PollutantSet pollutants = settings_.pollutants;
  if (leaving.size() < tubes) leaving.resize(tubes);
  entered_g.resize(tubes);
  streams.clear();
  const auto count_removed = [&](std::size_t tube) {
    const PerPollutant<double> left_g = mass_g(pollutants, volume_m3, leaving[tube]);
    for (const Pollutant pollutant : pollutants) {
      const double removed_kg = kKgPerG * (entered_g[tube][pollutant] - left_g[pollutant]);
      output_.budget[pollutant].removed_kg += removed_kg;
      output_.budget[pollutant].gross_kg += std::max(0.0, -removed_kg);
    }
  };
  for (std::size_t tube = 0; tube < tubes; ++tube) {
    draw(plan.passages[tube], leaving[tube]);
    streams.push_back(&leaving[tube]);
    if (settings_.budget)
      entered_g[tube] = mass_g(pollutants, volumes_of(plan.passages[tube], volume_m3), leaving[tube]);
    if (equilibrium_) continue;
    react(plan, tube, leaving[tube]);
    if (settings_.budget) count_removed(tube);
  }
  if (!equilibrium_) return plan.tubes.mix(pollutants, streams);

  // The tubes share one bed, and so react together.
  equilibrium_->react(days, std::span(plan.passages).first(tubes), std::span(leaving).first(tubes));
  taped_mg_l_.clear();
  for (std::size_t tube = 0; tube < tubes; ++tube) {
    if (!settings_.tapes.empty()) taped_mg_l_.push_back(leaving[tube][settings_.taped]);
    if (!settings_.budget) continue;
    volumes_of(plan.passages[tube], volume_m3);
    count_removed(tube);
  }
  return plan.tubes.mix(pollutants, streams);
}

void SegmentRun::react(const BlockPlan& plan, std::size_t tube, Concentrations& mg_l) {
  if (sub_stepper_) return sub_stepper_->react(plan.passages[tube].entered, plan.passages[tube].left, mg_l);
  react_in_one_step(model_.reach_of(segment_).ph_curve, plan.exposures[tube], settings_.pollutants, mg_l);
}

// What passes through each piece is found by reacting it again with a little more of the pollutant. Where the
// reaction is linear, any amount more gives the exact share. Equilibrium chemistry is too dear to repeat, so
// the share of the whole stands for it.
std::vector<double> SegmentRun::passing_shares(const BlockPlan& plan, std::size_t tube) {
  const Pollutant taped = settings_.taped;
  Concentrations plain;
  draw(plan.passages[tube], plain);
  std::vector<double> passing(plain[taped].size(), 1);
  if (equilibrium_) {
    for (std::size_t i = 0; taped != Pollutant::net_acidity && i < passing.size(); ++i) {
      if (plain[taped][i] > taped_mg_l_[tube][i]) passing[i] = taped_mg_l_[tube][i] / plain[taped][i];
    }
    return passing;
  }
  Concentrations more = plain;
  for (std::size_t i = 0; i < passing.size(); ++i) {
    more[taped][i] += passing[i] = 0.01 * (std::abs(plain[taped][i]) + negligible_mg_l(taped));
  }
  react(plan, tube, plain);
  react(plan, tube, more);
  for (std::size_t i = 0; i < passing.size(); ++i)
    passing[i] = (more[taped][i] - plain[taped][i]) / passing[i];
  return passing;
}

void SegmentRun::record(Range days, const BlockPlan& plan) {
  Tape& tape = settings_.tapes[segment_];
  const std::span<const Passage> passages = std::span(plan.passages).first(model_.tube_counts[segment_]);
  std::vector<double> total_m3_day(days.size(), 1e-200);
  for (const Passage& passage : passages)
    std::ranges::transform(total_m3_day, passage.m3_day, total_m3_day.begin(), std::plus{});
  tape.record_inlet(plan.inlet);
  for (std::size_t tube = 0; tube < passages.size(); ++tube) {
    std::vector<double> flow_share(days.size());
    std::ranges::transform(passages[tube].m3_day, total_m3_day, flow_share.begin(), std::divides{});
    tape.record_tube(passages[tube], passing_shares(plan, tube), flow_share, plan.outlet);
  }
  tape.end_block(plan.outlet, plan.parcels_gone);
  if (days.end == model_.calendar.days()) tape.shrink_to_fit();
}

void SegmentRun::drop_parcels_gone(const BlockPlan& plan) {
  for (const Pollutant pollutant : settings_.pollutants) {
    Buffer<double>& queued = queued_mg_l_[pollutant];
    queued.erase(queued.begin(), queued.begin() + static_cast<std::ptrdiff_t>(plan.parcels_gone));
  }
}

// The pieces' concentrations as they came in.
void SegmentRun::draw(const Passage& passage, Concentrations& mg_l) const {
  for (const Pollutant pollutant : settings_.pollutants) {
    mg_l[pollutant].resize(passage.parcel.size());
    vector_math::look_up(queued_mg_l_[pollutant], passage.parcel, mg_l[pollutant].data());
  }
}

void SegmentRun::report(Range days, const BlockPlan& plan, const Parcels& outflow) {
  const PollutantSet pollutants = settings_.pollutants;
  plan.outlet_days.apply(pollutants, starts_of(pollutants, outflow.mg_l),
                         starts_of(pollutants, output_.outlet_mg_l, days.first));
  if (equilibrium_) equilibrium_->add_speciation(days, false, output_.outlet_mg_l);
  if (!settings_.budget) return;
  thread_local Buffer<double> magnitude;
  magnitude.resize(days.size());
  const std::span<const double> outflow_m3 = part_of(flow_.outflow_m3_day, days);
  for (const Pollutant pollutant : pollutants) {
    const std::span<const double> means = part_of(output_.outlet_mg_l[pollutant], days);
    std::ranges::transform(means, magnitude.begin(), [](double mean) { return std::abs(mean); });
    output_.budget[pollutant].out_kg += kKgPerG * vector_math::dot(means, outflow_m3);
    output_.gross_out_kg[pollutant] += kKgPerG * vector_math::dot(magnitude, outflow_m3);
  }
  if (days.end == model_.calendar.days()) count_stored(plan);
}

// Water in the channel is counted as it came in; what it loses is counted when it leaves.
void SegmentRun::count_stored(const BlockPlan& plan) {
  for (const Pollutant pollutant : settings_.pollutants) {
    const double held_g =
        std::inner_product(plan.held_m3.begin(), plan.held_m3.end(), queued_mg_l_[pollutant].begin(), 0.0);
    output_.budget[pollutant].stored_kg += kKgPerG * (held_g + waiting_g_[pollutant]);
  }
}

}  // namespace loadline
