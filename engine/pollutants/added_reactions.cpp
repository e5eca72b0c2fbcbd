#include "engine/pollutants/added_reactions.hpp"

#include <algorithm>
#include <cmath>

#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

double decay_per_day_at(const AddedPollutant& added, double temperature_c) {
  return added.decay_per_day * std::pow(added.theta, temperature_c - 20);
}

}  // namespace

bool reacts(const Scenario& scenario, Pollutant pollutant) {
  if (whole_of(pollutant) == Pollutant::tss) return scenario.sediment != nullptr;
  return scenario.added[pollutant].decay_per_day > 0 || scenario.added[pollutant].settling_m_day > 0;
}

std::optional<Pollutant> first_reacting(const Scenario& scenario, PollutantSet pollutants) {
  for (const Pollutant pollutant : pollutants) {
    if (reacts(scenario, pollutant)) return pollutant;
  }
  return std::nullopt;
}

AddedReactions::AddedReactions(const Model& model, std::size_t segment, PollutantSet pollutants,
                               std::optional<Pollutant> taped)
    : scenario_(model.scenario), taped_(taped), passing_(model.tube_counts[segment]) {
  if (scenario_.sediment && pollutants.has(Pollutant::tss)) bed_.emplace(model, segment);
  for (const Pollutant pollutant : pollutants) {
    if (whole_of(pollutant) == Pollutant::tss || !reacts(scenario_, pollutant)) continue;
    const AddedPollutant& added = scenario_.added[pollutant];
    const bool follows_heat = added.decay_per_day > 0 && pollutants.has(Pollutant::temperature);
    Monthly decay_per_day = scenario_.water_temperature_c;
    for (double& month : decay_per_day) month = follows_heat ? 0 : decay_per_day_at(added, month);
    DailySeries per_day(model.calendar.days());
    for (std::size_t day = 0; day < per_day.size(); ++day)
      per_day[day] = decay_per_day[model.calendar.month_of(day)];
    if (added.settling_m_day > 0) {
      const Buffer<double> per_depth_m = daily_per_depth_m(model, segment);
      for (std::size_t day = 0; day < per_day.size(); ++day)
        per_day[day] += added.settling_m_day * per_depth_m[day];
    }
    losses_.push_back({pollutant, LossClock(per_day), follows_heat});
  }
}

// A simulated temperature is taken as the piece's own on leaving.
void AddedReactions::survive(const Loss& loss, const Passage& passage, const Concentrations& mg_l,
                             Buffer<double>& survival) const {
  if (!loss.follows_heat) return loss.clock.survive(passage, survival);
  thread_local Buffer<double> from;
  thread_local Buffer<double> to;
  loss.clock.expose(passage, from);
  to.assign(from.begin() + 1, from.end());
  survival.resize(to.size());
  for (std::size_t i = 0; i < to.size(); ++i) {
    const double per_day = decay_per_day_at(scenario_.added[loss.pollutant],
                                            std::clamp(mg_l[Pollutant::temperature][i], 0.0, 100.0));
    from[i] += per_day * (passage.left[i] - passage.entered[i]);
    to[i] += per_day * (passage.left[i + 1] - passage.entered[i + 1]);
  }
  vector_math::mean_survival(from, to, survival);
}

void AddedReactions::react(Range days, std::span<const Passage> passages, std::span<Concentrations> mg_l,
                           PerPollutant<Budget>* budget) {
  thread_local Buffer<double> survival;
  for (const Loss& loss : losses_) {
    for (std::size_t tube = 0; tube < passages.size(); ++tube) {
      survive(loss, passages[tube], mg_l[tube], survival);
      Buffer<double>& amounts = mg_l[tube][loss.pollutant];
      double lost_g = 0;
      for (std::size_t i = 0; budget != nullptr && i < amounts.size(); ++i)
        lost_g += amounts[i] * (1 - survival[i]) * piece_m3(passages[tube], i);
      if (budget != nullptr) (*budget)[loss.pollutant].removed_kg += lost_g / 1000;
      std::ranges::transform(amounts, survival, amounts.begin(), std::multiplies{});
      if (loss.pollutant == taped_) passing_[tube].assign(survival.begin(), survival.end());
    }
  }
  if (bed_) exchange(days, passages, mg_l, budget);
}

void AddedReactions::exchange(Range days, std::span<const Passage> passages, std::span<Concentrations> mg_l,
                              PerPollutant<Budget>* budget) {
  constexpr std::array kSolids{Pollutant::tss, Pollutant::sand, Pollutant::silt};
  PerPollutant<double> before_g;
  for (const Pollutant solid : kSolids) before_g[solid] = bed_->held_g(solid);
  for (std::size_t tube = 0; tube < passages.size(); ++tube) {
    const Buffer<double>& tss = mg_l[tube][Pollutant::tss];
    std::vector<double>& passing = passing_[tube];
    if (taped_ == Pollutant::tss) passing.assign(tss.begin(), tss.end());
    bed_->deposit(days, passages[tube], mg_l[tube]);
    for (std::size_t i = 0; taped_ == Pollutant::tss && i < passing.size(); ++i)
      passing[i] = passing[i] > 0 ? tss[i] / passing[i] : 1;
  }
  bed_->scour(days, passages, mg_l);
  if (budget == nullptr) return;
  for (const Pollutant solid : kSolids) {
    const double gained_kg = (bed_->held_g(solid) - before_g[solid]) / 1000;
    (*budget)[solid].stored_kg += gained_kg;
    (*budget)[solid].gross_kg += std::max(0.0, -gained_kg);
  }
}

}  // namespace loadline
