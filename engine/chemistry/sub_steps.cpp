#include "engine/chemistry/sub_steps.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/chemistry/rate_laws.hpp"
#include "engine/hydrology/cross_section.hpp"

namespace loadline {
namespace {

// A step this short is accepted whatever its error, so that no parcel can stall.
constexpr double kShortestStepDays = 1e-6;
constexpr double kThinnestFilmM = 1e-6;

struct Node {
  double place;
  double share;
};

// Gauss-Legendre points across a piece: more of them where its water's times of stay differ more.
std::span<const Node> nodes_across(double first_stay, double last_stay, double tolerance) {
  static constexpr std::array kOne{Node{0.5, 1}};
  static constexpr std::array kTwo{Node{0.2113248654, 0.5}, Node{0.7886751346, 0.5}};
  static constexpr std::array kFour{Node{0.0694318442, 0.1739274226}, Node{0.3300094782, 0.3260725774},
                                    Node{0.6699905218, 0.3260725774}, Node{0.9305681558, 0.1739274226}};
  const double spread = std::abs(last_stay - first_stay) / (first_stay + last_stay + 1e-9);
  if (spread * spread < tolerance) return kOne;
  return spread * spread * spread * spread < 10 * tolerance ? std::span<const Node>(kTwo) : kFour;
}

// Before the period, the first day's conditions hold.
std::size_t day_at(double time) {
  return static_cast<std::size_t>(std::max(time, 0.0));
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
    : model_(model), segment_(segment), kinetics_(model.site_of(segment)) {}

void SubStepper::react(std::span<const double> entered, std::span<const double> left, Concentrations& mg_l) {
  const SegmentFlow& flow = model_.flows[segment_];
  for (std::size_t day = conditions_.size(); day < day_at(left.back()); ++day) {
    conditions_.push_back(
        conditions_of(model_, segment_, day, flow.storage_m3[day], flow.outflow_m3_day[day]));
  }
  set_out(entered, left, mg_l);
  for (const Pollutant pollutant : kinetics_.carried()) std::ranges::fill(mg_l[pollutant], 0);
  while (!travellers_.empty()) {
    try_steps();
    accept_or_retry();
    kinetics_.equilibrate(state_);
    collect_arrivals(mg_l);
  }
}

void SubStepper::set_out(std::span<const double> entered, std::span<const double> left,
                         const Concentrations& mg_l) {
  const double tolerance = model_.scenario.solver.tolerance;
  for (std::size_t piece = 0; piece + 1 < left.size(); ++piece) {
    const double first_stay = left[piece] - entered[piece];
    const double last_stay = left[piece + 1] - entered[piece + 1];
    for (const Node& node : nodes_across(first_stay, last_stay, tolerance)) {
      const double leaves = std::lerp(left[piece], left[piece + 1], node.place);
      // A piece of no width holds no water, however long it has waited.
      const double enters =
          left[piece] == left[piece + 1] ? leaves : std::lerp(entered[piece], entered[piece + 1], node.place);
      travellers_.push_back({piece, node.share, std::min(enters, leaves), leaves, 1});
    }
  }
  for (const Pollutant pollutant : kinetics_.carried()) {
    state_.mg_l[pollutant].resize(travellers_.size());
    std::ranges::transform(travellers_, state_.mg_l[pollutant].begin(),
                           [&](const Traveller& traveller) { return mg_l[pollutant][traveller.piece]; });
  }
  state_.conditions.assign(travellers_.size(), conditions_.data());
  kinetics_.equilibrate(state_);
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
  kinetics_.evaluate(state_);
  kinetics_.step(state_, days_, whole_);
  kinetics_.step(state_, half_days_, halfway_.mg_l);
  halfway_.conditions = state_.conditions;
  kinetics_.equilibrate(halfway_);
  kinetics_.evaluate(halfway_);
  kinetics_.step(halfway_, half_days_, halves_);
}

void SubStepper::accept_or_retry() {
  error_.assign(travellers_.size(), 0);
  const double tolerance = model_.scenario.solver.tolerance;
  for (const Pollutant pollutant : kinetics_.carried()) {
    for (std::size_t i = 0; i < error_.size(); ++i) {
      const double allowed = tolerance * (std::abs(halves_[pollutant][i]) + negligible_mg_l(pollutant));
      error_[i] = std::max(error_[i], std::abs(halves_[pollutant][i] - whole_[pollutant][i]) / allowed);
    }
  }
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
      const double better = 2 * halves_[pollutant][i] - whole_[pollutant][i];
      state_.mg_l[pollutant][i] = pollutant == Pollutant::net_acidity ? better : std::max(0.0, better);
    }
    if (kinetics_.carried().has(Pollutant::fe2)) {
      state_.mg_l[Pollutant::fe2][i] =
          std::min(state_.mg_l[Pollutant::fe2][i], state_.mg_l[Pollutant::fe][i]);
    }
  }
}

// Adds those that have left to their pieces, and closes up the rest.
void SubStepper::collect_arrivals(Concentrations& mg_l) {
  std::size_t staying = 0;
  for (std::size_t i = 0; i < travellers_.size(); ++i) {
    const Traveller traveller = travellers_[i];
    const bool arrived = traveller.now >= traveller.leaves;
    for (const Pollutant pollutant : kinetics_.carried()) {
      if (arrived) {
        mg_l[pollutant][traveller.piece] += traveller.share * state_.mg_l[pollutant][i];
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
