#include "engine/equilibrium/journeys.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace loadline {
namespace {

// A step this short is accepted whatever its error, so that no water can stall.
constexpr double kLeastStepDays = 1e-5;
// The error is estimated for the first-order step; the second-order one that is kept is far better.
constexpr double kErrorPerTolerance = 5;

// (1 - e^-z) / z and (z - 1 + e^-z) / z^2.
struct Phi {
  double first;
  double second;
};

Phi phi_of(double z) {
  if (z < 0.05) {
    const double second = 0.5 - z * (1.0 / 6 - z * (1.0 / 24 - z / 120));
    return {1 - z * second, second};
  }
  const double first = (1 - std::exp(-z)) / z;
  return {first, (1 - first) / z};
}

// Before the period, the first day's conditions hold.
std::size_t day_on(const Journey& journey, double age) {
  return std::min(journey.leaving_day, static_cast<std::size_t>(std::max(0.0, journey.enters + age + 1e-9)));
}

}  // namespace

JourneyStepper::JourneyStepper(const Model& model, RateLaws& laws, double clay_eq_l)
    : solver_(model.equilibrium->stepping),
      laws_(laws),
      allowed_error_(kErrorPerTolerance * model.scenario.solver.tolerance),
      batch_(clay_eq_l) {}

void JourneyStepper::follow(std::span<Journey> journeys) {
  travellers_.clear();
  for (Journey& journey : journeys) {
    const double last_stay = std::ranges::max_element(journey.stays, {}, &Stay::days)->days;
    travellers_.push_back({.journey = &journey, .last_stay = last_stay, .water = journey.entering});
    travellers_.back().day = day_on(journey, 0);
  }
  for (bool first = true; !travellers_.empty(); first = false) {
    batch_.clear();
    for (Traveller& traveller : travellers_) {
      try_step(traveller);
      batch_.add(traveller.trial_water, laws_.temperature_c(traveller.day));
    }
    first ? batch_.solve_in_turn(solver_) : batch_.solve(solver_);
    std::size_t staying = 0;
    for (std::size_t i = 0; i < travellers_.size(); ++i) {
      if (!take_result(travellers_[i], batch_[i])) continue;
      if (staying != i) {
        travellers_[staying] = travellers_[i];
        batch_.starts[staying] = batch_.starts[i];
      }
      ++staying;
    }
    travellers_.erase(travellers_.begin() + static_cast<std::ptrdiff_t>(staying), travellers_.end());
  }
}

// On entry, and after each midnight, the water is solved as it stands, for its rates.
void JourneyStepper::try_step(Traveller& traveller) const {
  traveller.trial_water = traveller.water;
  if (!traveller.has_rates) return;
  const Journey& journey = *traveller.journey;
  double until = traveller.last_stay;
  if (traveller.day < journey.leaving_day)
    until = std::min(until, static_cast<double>(traveller.day + 1) - journey.enters);
  const double days_left = until - traveller.age;
  const double days = days_left < 1.2 * traveller.step_days ? days_left : traveller.step_days;
  const StreamRates& rates = traveller.rates;
  traveller.trial_days = days;
  for (std::size_t change = 0; change < kChanges; ++change)
    traveller.trial[change] = rates.per_day[change] * days * phi_of(rates.stiffness[change] * days).first;
  StreamWater sorbed = rates.sorbed;
  traveller.trial_water.add(laws_.effect_on(traveller.water, traveller.trial, sorbed), 1);
}

bool JourneyStepper::take_result(Traveller& traveller, const speciation::Equilibrium& state) {
  Journey& journey = *traveller.journey;
  const double days = traveller.trial_days;
  const bool is_least = !traveller.has_rates || traveller.step_days <= kLeastStepDays;
  if (!state.solved) {
    traveller.step_days = std::max(kLeastStepDays, 0.1 * days);
    return !is_least;
  }
  const StreamRates after = laws_.rates(traveller.trial_water, state, traveller.day);
  if (!traveller.has_rates) {
    traveller.rates = after;
    return traveller.has_rates = true;
  }
  const StreamRates& before = traveller.rates;
  Extents correction{};
  double error = 1e-6;
  for (std::size_t change = 0; change < kChanges; ++change) {
    const double stiffness = before.stiffness[change];
    const double unforeseen =
        after.per_day[change] - before.per_day[change] + stiffness * traveller.trial[change];
    if (unforeseen == 0) continue;
    correction[change] = unforeseen * days * phi_of(stiffness * days).second;
    error = std::max(error, std::abs(correction[change]) * after.weight[change] / allowed_error_);
  }
  // The error goes as the square of the step.
  traveller.step_days = std::max(kLeastStepDays, days * std::clamp(0.8 / std::sqrt(error), 0.1, 8.0));
  if (error > 1 && !is_least) return true;

  fill_stays(traveller, correction);
  accept(traveller, after, correction);
  if (traveller.age < traveller.last_stay - 1e-9) return true;
  journey.leaving = state;
  const StreamWater sorbed = std::exchange(journey.sorbed, {});
  if (traveller.gone[kIronSettles] > 0) journey.sorbed.add(sorbed, 1 / traveller.gone[kIronSettles]);
  return false;
}

// The stays that end within the step follow the step's own formula.
void JourneyStepper::fill_stays(const Traveller& traveller, const Extents& correction) {
  const double days = traveller.trial_days;
  std::array<Phi, kChanges> whole{};
  bool any = false;
  for (Stay& stay : traveller.journey->stays) {
    const double part_days = stay.days - traveller.age;
    if (part_days <= 0 || part_days > days + 2e-9) continue;
    for (std::size_t change = 0; change < kChanges && !any; ++change)
      whole[change] = phi_of(traveller.rates.stiffness[change] * days);
    any = true;
    const double share = part_days / days;
    stay.extents = traveller.gone;
    for (std::size_t change = 0; change < kChanges; ++change) {
      if (traveller.trial[change] == 0 && correction[change] == 0) continue;
      const Phi part = phi_of(traveller.rates.stiffness[change] * part_days);
      stay.extents[change] += share * (traveller.trial[change] * part.first / whole[change].first +
                                       share * correction[change] * part.second / whole[change].second);
    }
  }
}

// The corrected water is not solved again: its rates are the trial's, moved by their stiffness.
void JourneyStepper::accept(Traveller& traveller, const StreamRates& after, const Extents& correction) const {
  Extents step = traveller.trial;
  for (std::size_t change = 0; change < kChanges; ++change) step[change] += correction[change];
  StreamWater sorbed;
  const double share_after = after.per_day[kIronSettles] /
                             (after.per_day[kIronSettles] + traveller.rates.per_day[kIronSettles] + 1e-300);
  sorbed.add(traveller.rates.sorbed, 1 - share_after);
  sorbed.add(after.sorbed, share_after);
  traveller.water.add(laws_.effect_on(traveller.water, step, sorbed), 1);
  traveller.journey->sorbed.add(sorbed, step[kIronSettles]);
  traveller.rates = after;
  for (std::size_t change = 0; change < kChanges; ++change) {
    traveller.gone[change] += step[change];
    double& rate = traveller.rates.per_day[change];
    rate -= after.stiffness[change] * (step[change] - traveller.trial[change]);
    if (change >= kManganeseOxidizes) rate = std::max(rate, 0.0);
  }
  traveller.age += traveller.trial_days;
  const std::size_t day = day_on(*traveller.journey, traveller.age);
  traveller.has_rates = std::exchange(traveller.day, day) == day;
}

}  // namespace loadline
