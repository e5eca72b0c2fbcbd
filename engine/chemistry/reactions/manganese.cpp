// Eq. 9 (Stumm and Morgan, 1981): manganese oxidizes on ferric iron, at a6 x oxygen x ferric / [H+]^2.
#include <algorithm>

#include "engine/chemistry/rate_laws.hpp"
#include "engine/chemistry/reactions/reactions.hpp"

namespace loadline {
namespace {

constexpr double kManganeseGPerMol = 54.938;

void manganese_rates(const ReactionSite& site, const Samples& samples, Rates& rates) {
  arrhenius_rates(site.reach.mn_rate, kManganeseActivationKjMol, samples, rates.per_day);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double ferric_mg_l =
        std::max(0.0, samples.mg_l[Pollutant::fe][i] - samples.mg_l[Pollutant::fe2][i]);
    rates.per_day[i] *= oxidizing_mg_l(samples.mg_l[Pollutant::oxygen][i]) * ferric_mg_l *
                        samples.per_proton[i] * samples.per_proton[i];
  }
}

}  // namespace

const Reaction kManganeseOxidation{.name = "manganese oxidation",
                                   .species = Pollutant::mn,
                                   .applies = [](const ReactionSite& site) { return site.reach.mn_rate > 0; },
                                   .rates = manganese_rates,
                                   .oxygen_g_per_g = 0.5 * 31.9988 / kManganeseGPerMol,
                                   .protons_mol_per_g = 2 / kManganeseGPerMol};

}  // namespace loadline
