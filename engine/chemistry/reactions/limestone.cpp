// Eq. 26: limestone in the channel draws the net acidity, at first order, toward that of pH 8.3. The pH
// curves reach 8.3 only at alkalinities that stone cannot give, so a set alkalinity stops it sooner.
#include <algorithm>

#include "engine/chemistry/reactions/reactions.hpp"

namespace loadline {

const Reaction kLimestone{
    .name = "limestone",
    .species = Pollutant::net_acidity,
    .applies = [](const ReactionSite& site) { return site.reach.limestone_rate_per_day > 0; },
    .rates =
        [](const ReactionSite& site, const Samples& /*samples*/, Rates& rates) {
          std::ranges::fill(rates.per_day, site.reach.limestone_rate_per_day);
          std::ranges::fill(rates.target_mg_l, std::max(site.reach.ph_curve.most_acidity_mg_l(8.3),
                                                        -site.scenario.chemistry.limestone_alkalinity_mg_l));
        }};

}  // namespace loadline
