// Iron is carried as its total and its ferrous part. Oxidation lowers the part; settling lowers the total.
#include <cmath>

#include "engine/chemistry/rate_laws.hpp"
#include "engine/chemistry/reactions/reactions.hpp"

namespace loadline {
namespace {

constexpr double kIronGPerMol = 55.847;

// Eq. 4 (Kirby and others, 1998): oxygen x (abiotic / [H+]^2 + biotic x bacteria x [H+]).
void oxidation_rates(const ReactionSite& site, const Samples& samples, Rates& rates) {
  constexpr double kOxygenMolPerMg = 3.125117192e-5;
  thread_local Buffer<double> biotic;
  biotic.assign(samples.size(), 0);
  arrhenius_rates(site.scenario.chemistry.ferrous_abiotic_constant, 96, samples, rates.per_day);
  if (site.reach.bacteria_mg_l > 0)
    arrhenius_rates(8.8128e13 * site.reach.bacteria_mg_l, 58.77, samples, biotic);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double per_proton = samples.per_proton[i];
    rates.per_day[i] = kOxygenMolPerMg * oxidizing_mg_l(samples.mg_l[Pollutant::oxygen][i]) *
                       (rates.per_day[i] * per_proton * per_proton + biotic[i] / per_proton);
  }
}

// Eq. 5-6. What does not settle is the ferrous iron, and any ferric iron that is soluble.
void settling_rates(const ReactionSite& site, const Samples& samples, Rates& rates) {
  const double diameter_m2 = site.reach.sediment_diameter_m * site.reach.sediment_diameter_m;
  const std::optional<double> log_k = site.scenario.chemistry.ferric_log_k;
  const double soluble_at_ph_0 = log_k ? ferric_solubility_mg_l(0, *log_k) : 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double per_proton = samples.per_proton[i];
    rates.per_day[i] = diameter_m2 * settling_per_m_day(samples.mg_l[Pollutant::temperature][i]) /
                       samples.conditions[i]->hydraulic_depth_m;
    rates.target_mg_l[i] =
        samples.mg_l[Pollutant::fe2][i] + soluble_at_ph_0 / (per_proton * per_proton * per_proton);
  }
}

}  // namespace

const Reaction kFerrousOxidation{
    .name = "ferrous oxidation",
    .species = Pollutant::fe2,
    .applies = [](const ReactionSite& site) { return site.carried.has(Pollutant::fe2); },
    .rates = oxidation_rates,
    .oxygen_g_per_g = 0.25 * 31.9988 / kIronGPerMol,
    .protons_mol_per_g = 2 / kIronGPerMol};

const Reaction kFerricSettling{
    .name = "ferric settling",
    .species = Pollutant::fe,
    .applies = [](const ReactionSite& site) { return site.reach.sediment_diameter_m > 0; },
    .rates = settling_rates};

}  // namespace loadline
