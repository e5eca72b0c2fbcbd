#include "engine/chemistry/kinetics.hpp"

#include <algorithm>
#include <array>

#include "engine/chemistry/proton_acidity.hpp"
#include "engine/chemistry/rate_laws.hpp"
#include "engine/chemistry/reactions/reactions.hpp"
#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

// Each species comes after those whose reactions make or use it.
constexpr std::array kStepOrder{Pollutant::temperature, Pollutant::fe2, Pollutant::fe,
                                Pollutant::al,          Pollutant::mn,  Pollutant::oxygen,
                                Pollutant::net_acidity};

}  // namespace

Kinetics::Kinetics(const ReactionSite& site) : site_(site) {
  for (const Reaction* reaction : all_reactions()) {
    if (reaction->applies(site)) (reaction->instant ? instant_ : kinetic_).push_back({reaction, {}});
  }
}

bool Kinetics::is_basic() const {
  const auto basic = [](const Active& active) {
    return active.reaction == &kFerricSettling || active.reaction == &kAluminumPrecipitation ||
           active.reaction == &kManganeseOxidation;
  };
  const ChemistrySettings& settings = site_.scenario.chemistry;
  const bool has_options = settings.protons_add_acidity || settings.ferric_log_k;
  return instant_.empty() && std::ranges::all_of(kinetic_, basic) && (kinetic_.empty() || !has_options);
}

void Kinetics::complete(Samples& samples) const {
  if (!site_.carried.has(Pollutant::fe2)) samples.mg_l[Pollutant::fe2].assign(samples.size(), 0);
  Buffer<double>& temperature_c = samples.mg_l[Pollutant::temperature];
  Buffer<double>& oxygen = samples.mg_l[Pollutant::oxygen];
  temperature_c.resize(samples.size());
  oxygen.resize(samples.size());
  const bool carries_heat = site_.carried.has(Pollutant::temperature);
  if (!carries_heat)
    std::ranges::transform(samples.conditions, temperature_c.begin(), &Conditions::temperature_c);
  if (!site_.carried.has(Pollutant::oxygen)) {
    if (carries_heat) {
      std::ranges::transform(temperature_c, oxygen.begin(), log_oxygen_saturation);
      vector_math::exp(oxygen);
    } else {
      std::ranges::transform(samples.conditions, oxygen.begin(), &Conditions::oxygen_mg_l);
    }
  }
  samples.per_proton.resize(samples.size());
  site_.reach.ph_curve.inverse_proton_activity(samples.mg_l[Pollutant::net_acidity], samples.per_proton);
}

void Kinetics::evaluate(Samples& samples) {
  complete(samples);
  for (auto& [reaction, rates] : kinetic_) {
    rates.per_day.resize(samples.size());
    rates.target_mg_l.assign(samples.size(), 0);
    reaction->rates(site_, samples, rates);
    if (!reaction->loss_only) continue;
    const Buffer<double>& amount = samples.mg_l[reaction->species];
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (amount[i] < rates.target_mg_l[i]) rates.per_day[i] = 0;
    }
  }
}

void Kinetics::equilibrate(Samples& samples) {
  const bool adds_acidity = site_.scenario.chemistry.protons_add_acidity;
  for (auto& [reaction, rates] : instant_) {
    complete(samples);
    rates.target_mg_l.assign(samples.size(), 0);
    reaction->rates(site_, samples, rates);
    Buffer<double>& amount = samples.mg_l[reaction->species];
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (amount[i] <= rates.target_mg_l[i]) continue;
      if (adds_acidity) {
        precipitate_with_protons(site_.reach.ph_curve, reaction->protons_mol_per_g, rates.target_mg_l[i],
                                 amount[i], samples.mg_l[Pollutant::net_acidity][i]);
      } else {
        amount[i] = rates.target_mg_l[i];
      }
    }
  }
}

// The net rate of change of one species from its own reactions, and the sum of their first-order rates.
void Kinetics::sum_rates(Pollutant species, const Samples& samples, Buffer<double>& change,
                         Buffer<double>& stiffness) const {
  change.assign(samples.size(), 0);
  stiffness.assign(samples.size(), 0);
  const Buffer<double>& amount = samples.mg_l[species];
  for (const auto& [reaction, rates] : kinetic_) {
    if (reaction->species != species) continue;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      change[i] -= rates.per_day[i] * (amount[i] - rates.target_mg_l[i]);
      stiffness[i] += rates.per_day[i];
    }
  }
}

// A species whose reaction uses oxygen or releases protons has no other.
const Reaction* Kinetics::reaction_with_products(Pollutant species) const {
  const auto found = std::ranges::find_if(kinetic_, [&](const Active& active) {
    return active.reaction->species == species && active.reaction->protons_mol_per_g > 0;
  });
  return found == kinetic_.end() ? nullptr : found->reaction;
}

void Kinetics::add_protons(std::span<const double> protons_mol_m3, std::span<double> acidity_mg_l) const {
  for (std::size_t i = 0; i < acidity_mg_l.size(); ++i) {
    acidity_mg_l[i] = acidity_after_protons(site_.reach.ph_curve, acidity_mg_l[i], protons_mol_m3[i]);
  }
}

void Kinetics::derivatives(Samples& samples, PerPollutant<Buffer<double>>& per_day,
                           PerPollutant<Buffer<double>>& stiffness) {
  evaluate(samples);
  for (const Pollutant species : site_.carried)
    sum_rates(species, samples, per_day[species], stiffness[species]);
  for (const Pollutant species : site_.carried) {
    const Reaction* reaction = reaction_with_products(species);
    if (reaction == nullptr) continue;
    const Buffer<double>& change = per_day[species];
    for (std::size_t i = 0; site_.carried.has(Pollutant::oxygen) && i < samples.size(); ++i) {
      const double used = -reaction->oxygen_g_per_g * change[i];
      per_day[Pollutant::oxygen][i] -= used;
      stiffness[Pollutant::oxygen][i] += used / std::max(samples.mg_l[Pollutant::oxygen][i], 0.01);
    }
    for (std::size_t i = 0; site_.scenario.chemistry.protons_add_acidity && i < samples.size(); ++i) {
      const double slope = acidity_per_proton(site_.reach.ph_curve, samples.mg_l[Pollutant::net_acidity][i]);
      per_day[Pollutant::net_acidity][i] -= slope * reaction->protons_mol_per_g * change[i];
    }
  }
}

// With dC/dt = F - K (C - C0), C - C0 = F t (1 - e^-Kt) / (K t).
void Kinetics::step(const Samples& from, std::span<const double> days, PerPollutant<Buffer<double>>& to) {
  const std::size_t count = from.size();
  oxygen_used_.assign(count, 0);
  protons_.assign(count, 0);
  for (const Pollutant species : kStepOrder) {
    if (!site_.carried.has(species)) continue;
    const Buffer<double>& amount = from.mg_l[species];
    to[species] = amount;
    if (std::ranges::none_of(kinetic_,
                             [&](const Active& active) { return active.reaction->species == species; }))
      continue;
    sum_rates(species, from, change_, stiffness_);
    for (std::size_t i = 0; i < count; ++i) {
      change_[i] *= days[i];
      stiffness_[i] *= days[i];
    }
    // Oxidation is first order in oxygen too, so it can never take more than there is.
    for (std::size_t i = 0; species == Pollutant::oxygen && i < count; ++i) {
      change_[i] -= oxygen_used_[i];
      stiffness_[i] += oxygen_used_[i] / std::max(amount[i], 0.01);
    }
    vector_math::damp(stiffness_, change_);
    for (std::size_t i = 0; i < count; ++i) to[species][i] += change_[i];

    const Reaction* reaction = reaction_with_products(species);
    for (std::size_t i = 0; reaction != nullptr && i < count; ++i) {
      oxygen_used_[i] += reaction->oxygen_g_per_g * (amount[i] - to[species][i]);
      protons_[i] += reaction->protons_mol_per_g * (amount[i] - to[species][i]);
    }
  }
  if (site_.scenario.chemistry.protons_add_acidity) add_protons(protons_, to[Pollutant::net_acidity]);
}

}  // namespace loadline
