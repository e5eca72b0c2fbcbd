// Eq. 13-14: reaeration, and the demand of the sediment.
#include <algorithm>
#include <cmath>

#include "engine/chemistry/rate_laws.hpp"
#include "engine/chemistry/reactions/reactions.hpp"
#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

// At 25 C, with V in m/day.
double reaeration_per_day(const Conditions& day) {
  const double depth_m = day.hydraulic_depth_m;
  if (day.velocity_m_day < 42340)
    return 6.0804e-5 * day.velocity_m_day / (depth_m * std::cbrt(depth_m * depth_m));
  return 0.013376 * std::sqrt(day.velocity_m_day / depth_m) / depth_m;
}

void reaeration_rates(const ReactionSite& /*site*/, const Samples& samples, Rates& rates) {
  const Buffer<double>& temperature_c = samples.mg_l[Pollutant::temperature];
  for (std::size_t i = 0; i < samples.size(); ++i) {
    rates.per_day[i] = std::log(1.023) * (temperature_c[i] - 25);
    rates.target_mg_l[i] = log_oxygen_saturation(temperature_c[i]);
  }
  vector_math::exp(rates.per_day);
  vector_math::exp(rates.target_mg_l);
  double at_25_c = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (i == 0 || samples.conditions[i] != samples.conditions[i - 1])
      at_25_c = reaeration_per_day(*samples.conditions[i]);
    rates.per_day[i] *= at_25_c;
  }
}

// A constant demand over the hydraulic radius, which stops at 1 mg/L. It is written as a first-order
// approach to 1 mg/L of the same speed, so that no step can overshoot.
void demand_rates(const ReactionSite& site, const Samples& samples, Rates& rates) {
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double mg_l_day = site.reach.sediment_demand_g_m2_day / samples.conditions[i]->hydraulic_radius_m;
    rates.per_day[i] = mg_l_day / std::max(0.01, samples.mg_l[Pollutant::oxygen][i] - 1);
    rates.target_mg_l[i] = 1;
  }
}

}  // namespace

const Reaction kReaeration{
    .name = "reaeration",
    .species = Pollutant::oxygen,
    .applies = [](const ReactionSite& site) { return site.carried.has(Pollutant::oxygen); },
    .rates = reaeration_rates,
    .loss_only = false};

const Reaction kSedimentDemand{.name = "sediment oxygen demand",
                               .species = Pollutant::oxygen,
                               .applies =
                                   [](const ReactionSite& site) {
                                     return site.carried.has(Pollutant::oxygen) &&
                                            site.reach.sediment_demand_g_m2_day > 0;
                                   },
                               .rates = demand_rates};

}  // namespace loadline
