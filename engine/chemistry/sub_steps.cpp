#include "engine/chemistry/sub_steps.hpp"

#include <algorithm>
#include <cmath>

#include "engine/chemistry/rate_laws.hpp"
#include "engine/hydrology/cross_section.hpp"

namespace loadline {
namespace {

// A step this short is accepted whatever its error, so that no parcel can stall.
constexpr double kShortestStepDays = 1e-6;
// Less than this is dropped, before it can decay into numbers too small to keep their digits.
constexpr double kNothingMgL = 1e-100;
constexpr double kThinnestFilmM = 1e-6;
constexpr double kTemperatureScaleC = 7;  // The most sensitive rates grow e-fold over this.

// Nor is a piece cut finer than this share of it.
constexpr double kLeastPart = 1.0 / 32;

// Before the period, the first day's conditions hold.
std::size_t day_at(double time) {
  return static_cast<std::size_t>(std::max(time, 0.0));
}

// The added pollutants have a step of their own.
ReactionSite without_added(ReactionSite site) {
  PollutantSet reacting;
  for (const Pollutant pollutant : site.carried) {
    if (!is_added(pollutant)) reacting.add(pollutant);
  }
  site.carried = reacting;
  return site;
}

}  // namespace

Conditions conditions_of(const Model& model, std::size_t segment, std::size_t day, double storage_m3,
                         double outflow_m3_day) {
  const double length_m = std::max(model.network.segments[segment].length_m, 1e-100);
  const CrossSection section = section_with_area(model.reach_of(segment).channel, storage_m3 / length_m);
  const double temperature_c = model.scenario.water_temperature_c[model.calendar.month_of(day)];
  const bool wet = section.area_m2 > 0;
  Conditions conditions{
      .hydraulic_depth_m = std::max(kThinnestFilmM, wet ? section.area_m2 / section.top_width_m : 0),
      .hydraulic_radius_m = std::max(kThinnestFilmM, section.hydraulic_radius_m),
      .velocity_m_day = wet ? outflow_m3_day / section.area_m2 : 0,
      .temperature_c = temperature_c,
      .oxygen_mg_l = model.climate.oxygen_mg_l[model.calendar.month_of(day)]};
  if (const std::optional<Weather>& weather = model.scenario.chemistry.weather) {
    conditions.air_temperature_c = weather->air_temperature_c[day];
    conditions.wind_m_day = weather->wind_m_s[day] * kSecondsPerDay;
  }
  return conditions;
}

SubStepper::SubStepper(const Model& model, std::size_t segment)
    : model_(model), segment_(segment), kinetics_(without_added(model.site_of(segment))) {}

void SubStepper::react(std::span<const double> entered, std::span<const double> left, Concentrations& mg_l) {
  const SegmentFlow& flow = model_.flows[segment_];
  for (std::size_t day = conditions_.size(); day < day_at(left.back()); ++day) {
    conditions_.push_back(
        conditions_of(model_, segment_, day, flow.storage_m3[day], flow.outflow_m3_day[day]));
  }
  entering_ = mg_l;
  for (const Pollutant pollutant : kinetics_.carried()) std::ranges::fill(mg_l[pollutant], 0);
  for (std::size_t piece = 0; piece + 1 < left.size(); ++piece) {
    // A piece of no width holds no water, however long it has waited.
    const std::span<const double> enters = left[piece] == left[piece + 1] ? left : entered;
    Part& part = parts_.emplace_back(
        Part{piece, 1, {enters[piece], enters[piece + 1]}, {left[piece], left[piece + 1]}});
    part.is_uniform = is_uniform(part);
  }
  while (!parts_.empty()) {
    set_out();
    while (!travellers_.empty()) {
      try_steps();
      estimate_errors();
      accept_or_retry();
      kinetics_.equilibrate(state_);
      collect_arrivals();
    }
    add_or_halve(mg_l);
  }
  // No reaction makes a metal, but a piece summed from its parts can gain some by rounding.
  for (const Pollutant metal : {Pollutant::fe, Pollutant::al, Pollutant::mn}) {
    if (kinetics_.carried().has(metal))
      std::ranges::transform(mg_l[metal], entering_[metal], mg_l[metal].begin(), std::ranges::min);
  }
}

// Whether all of its water stays about as long, under the same conditions.
bool SubStepper::is_uniform(const Part& part) const {
  const double tolerance = model_.scenario.solver.tolerance;
  const double first_stay = part.leaves[0] - part.enters[0];
  const double last_stay = part.leaves[1] - part.enters[1];
  const double spread = (last_stay - first_stay) / (first_stay + last_stay + 1e-9);
  if (spread * spread >= tolerance) return false;
  return part.leaves[1] - part.leaves[0] < tolerance ||
         conditions_[day_at(std::min(part.enters[0], part.leaves[0]))] == conditions_[day_at(part.leaves[0])];
}

void SubStepper::set_out() {
  thread_local std::vector<std::size_t> pieces;
  pieces.clear();
  for (const Part& part : parts_) {
    for (const double place : {0.5, 0.0, 1.0}) {
      const double leaves = std::lerp(part.leaves[0], part.leaves[1], place);
      const double enters = std::lerp(part.enters[0], part.enters[1], place);
      travellers_.push_back({travellers_.size(), std::min(enters, leaves), leaves, 1});
      pieces.push_back(part.piece);
      if (part.is_uniform) break;
    }
  }
  for (const Pollutant pollutant : kinetics_.carried()) {
    arrived_[pollutant].resize(pieces.size());
    state_.mg_l[pollutant].resize(pieces.size());
    std::ranges::transform(pieces, state_.mg_l[pollutant].begin(),
                           [&](std::size_t piece) { return entering_[pollutant][piece]; });
  }
  state_.conditions.assign(travellers_.size(), conditions_.data());
  kinetics_.equilibrate(state_);
}

// Whether Simpson's rule will do for a part whose middle and ends arrived at `slot` and the next two. At
// worst it misses a sixth of their second difference, over the time that the part takes to leave.
bool SubStepper::is_resolved(const Part& part, std::size_t slot) const {
  const double weight = std::max(part.leaves[1] - part.leaves[0], part.share / 4);
  return part.share <= kLeastPart || std::ranges::none_of(kinetics_.carried(), [&](Pollutant pollutant) {
           const double* at = &arrived_[pollutant][slot];
           return weight * std::abs(at[1] + at[2] - 2 * at[0]) / 6 >
                  2 * model_.scenario.solver.tolerance * (std::abs(at[0]) + negligible_mg_l(pollutant));
         });
}

// Adds each part's mean to its piece, or leaves its halves for another round.
void SubStepper::add_or_halve(Concentrations& mg_l) {
  std::vector<Part> halves;
  std::size_t slot = 0;
  for (const Part& part : parts_) {
    if (part.is_uniform || is_resolved(part, slot)) {
      for (const Pollutant pollutant : kinetics_.carried()) {
        const double* at = &arrived_[pollutant][slot];
        const double mean = part.is_uniform ? at[0] : at[0] + ((at[1] - at[0]) + (at[2] - at[0])) / 6;
        mg_l[pollutant][part.piece] += part.share * mean;
      }
    } else {
      const double enters = 0.5 * (part.enters[0] + part.enters[1]);
      const double leaves = 0.5 * (part.leaves[0] + part.leaves[1]);
      halves.push_back({part.piece, part.share / 2, {part.enters[0], enters}, {part.leaves[0], leaves}});
      halves.push_back({part.piece, part.share / 2, {enters, part.enters[1]}, {leaves, part.leaves[1]}});
    }
    slot += part.is_uniform ? 1 : 3;
  }
  parts_.assign(halves.begin(), halves.end());
}

void SubStepper::try_steps() {
  days_.resize(travellers_.size());
  half_days_.resize(travellers_.size());
  for (std::size_t i = 0; i < travellers_.size(); ++i) {
    const Traveller& traveller = travellers_[i];
    const std::size_t day = std::min(day_at(traveller.now), conditions_.size() - 1);
    state_.conditions[i] = &conditions_[day];
    const double until = std::min(traveller.leaves, static_cast<double>(day + 1));
    days_[i] = std::min(traveller.step_days, until - traveller.now);
    half_days_[i] = 0.5 * days_[i];
  }
  const auto step = [&](const Samples& from, std::span<const double> days, Samples& to) {
    kinetics_.step(from, days, to.mg_l);
    to.conditions = from.conditions;
    kinetics_.equilibrate(to);
  };
  kinetics_.evaluate(state_);
  step(state_, days_, whole_);
  step(state_, half_days_, halfway_);
  kinetics_.evaluate(halfway_);
  step(halfway_, half_days_, halves_);
}

void SubStepper::estimate_errors() {
  error_.assign(travellers_.size(), 0);
  const double tolerance = model_.scenario.solver.tolerance;
  for (const Pollutant pollutant : kinetics_.carried()) {
    for (std::size_t i = 0; i < error_.size(); ++i) {
      const double allowed = tolerance * (std::abs(halves_.mg_l[pollutant][i]) + negligible_mg_l(pollutant));
      error_[i] =
          std::max(error_[i], std::abs(halves_.mg_l[pollutant][i] - whole_.mg_l[pollutant][i]) / allowed);
    }
  }
  // A rate that rises and falls again can make the whole and the halves agree by chance. So no step may
  // move far in what the rates depend on.
  const double most_share = 2 * std::cbrt(tolerance);
  for (const Pollutant driver : {Pollutant::net_acidity, Pollutant::oxygen, Pollutant::temperature}) {
    if (!kinetics_.carried().has(driver)) continue;
    for (std::size_t i = 0; i < error_.size(); ++i) {
      const double from = state_.mg_l[driver][i];
      const double scale = driver == Pollutant::temperature ? kTemperatureScaleC : std::abs(from) + 1;
      const double moved = (halves_.mg_l[driver][i] - from) / (most_share * scale);
      error_[i] = std::max(error_[i], moved * moved);
    }
  }
}

void SubStepper::accept_or_retry() {
  for (std::size_t i = 0; i < error_.size(); ++i) {
    Traveller& traveller = travellers_[i];
    const bool accepted = !(error_[i] > 1) || days_[i] <= kShortestStepDays;
    // The error goes as the square of the step.
    const double next_days = days_[i] * std::clamp(0.8 / std::sqrt(error_[i] + 1e-6), 0.1, 10.0);
    const bool was_cut_short = accepted && days_[i] < traveller.step_days;
    traveller.step_days = std::max({kShortestStepDays, next_days, was_cut_short ? traveller.step_days : 0});
    if (!accepted) continue;
    traveller.now = std::max(traveller.now + days_[i], std::nextafter(traveller.now, 1e300));
    for (const Pollutant pollutant : kinetics_.carried()) {
      const double better = 2 * halves_.mg_l[pollutant][i] - whole_.mg_l[pollutant][i];
      state_.mg_l[pollutant][i] = pollutant != Pollutant::net_acidity && better < kNothingMgL ? 0 : better;
    }
    if (kinetics_.carried().has(Pollutant::fe2)) {
      state_.mg_l[Pollutant::fe2][i] =
          std::min(state_.mg_l[Pollutant::fe2][i], state_.mg_l[Pollutant::fe][i]);
    }
  }
}

// Notes those that have left, and closes up the rest.
void SubStepper::collect_arrivals() {
  std::size_t staying = 0;
  for (std::size_t i = 0; i < travellers_.size(); ++i) {
    const Traveller traveller = travellers_[i];
    const bool arrived = traveller.now >= traveller.leaves;
    for (const Pollutant pollutant : kinetics_.carried()) {
      if (arrived) {
        arrived_[pollutant][traveller.slot] = state_.mg_l[pollutant][i];
      } else {
        state_.mg_l[pollutant][staying] = state_.mg_l[pollutant][i];
      }
    }
    if (!arrived) travellers_[staying++] = traveller;
  }
  travellers_.resize(staying);
  state_.conditions.resize(staying);
  for (const Pollutant pollutant : kinetics_.carried()) state_.mg_l[pollutant].resize(staying);
}

}  // namespace loadline
