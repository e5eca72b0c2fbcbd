// Eq. 16: dT/dt = K1 x wind x (air - T) / hydraulic depth. Water does not cool below freezing.
#include <algorithm>

#include "engine/chemistry/reactions/reactions.hpp"

namespace loadline {

const Reaction kHeatExchange{
    .name = "heat exchange",
    .species = Pollutant::temperature,
    .applies = [](const ReactionSite& site) { return site.carried.has(Pollutant::temperature); },
    .rates =
        [](const ReactionSite& site, const Samples& samples, Rates& rates) {
          const double coefficient = site.scenario.chemistry.heat_transfer_coefficient;
          for (std::size_t i = 0; i < samples.size(); ++i) {
            const Conditions& day = *samples.conditions[i];
            rates.per_day[i] = coefficient * day.wind_m_day / day.hydraulic_depth_m;
            rates.target_mg_l[i] = std::max(0.0, day.air_temperature_c);
          }
        },
    .loss_only = false};

}  // namespace loadline
