// Aluminum precipitates at a rate (eq. 11), or is held to its solubility (eq. 12).
#include <cmath>

#include "engine/chemistry/rate_laws.hpp"
#include "engine/chemistry/reactions/reactions.hpp"
#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

constexpr double kProtonsMolPerG = 3 / 26.98154;

void precipitation_rates(const ReactionSite& site, const Samples& samples, Rates& rates) {
  arrhenius_rates(kAluminumMultiplier * site.reach.al_rate, kAluminumActivationKjMol, samples, rates.per_day);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    rates.per_day[i] *= samples.per_proton[i] * samples.per_proton[i] * samples.per_proton[i];
  }
}

// exp(35.071 - 6.9078 pH) is a power of [H+].
void solubility(const ReactionSite& /*site*/, const Samples& samples, Rates& rates) {
  const double at_ph_0 = aluminum_solubility_mg_l(0);
  rates.target_mg_l = samples.per_proton;
  vector_math::pow(rates.target_mg_l, std::log10(aluminum_solubility_mg_l(1) / at_ph_0));
  for (double& target : rates.target_mg_l) target *= at_ph_0;
}

}  // namespace

const Reaction kAluminumPrecipitation{
    .name = "aluminum precipitation",
    .species = Pollutant::al,
    .applies =
        [](const ReactionSite& site) { return site.reach.al_rate > 0 && !site.reach.al_at_solubility; },
    .rates = precipitation_rates,
    .protons_mol_per_g = kProtonsMolPerG};

const Reaction kAluminumSolubility{
    .name = "aluminum solubility",
    .species = Pollutant::al,
    .applies = [](const ReactionSite& site) { return site.reach.al_at_solubility; },
    .rates = solubility,
    .instant = true,
    .protons_mol_per_g = kProtonsMolPerG};

}  // namespace loadline
