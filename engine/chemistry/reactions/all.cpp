#include <array>

#include "engine/chemistry/rate_laws.hpp"
#include "engine/chemistry/reactions/reactions.hpp"
#include "engine/numerics/vector_math.hpp"

namespace loadline {

std::span<const Reaction* const> all_reactions() {
  static constexpr std::array kAll{
      &kHeatExchange,       &kFerrousOxidation,   &kFerricSettling, &kAluminumPrecipitation,
      &kAluminumSolubility, &kManganeseOxidation, &kLimestone,      &kReaeration,
      &kSedimentDemand};
  return kAll;
}

void arrhenius_rates(double factor, double activation_kj_mol, const Samples& samples,
                     std::span<double> rates) {
  const Buffer<double>& temperature_c = samples.mg_l[Pollutant::temperature];
  for (std::size_t i = 0; i < rates.size(); ++i)
    rates[i] = arrhenius_exponent(activation_kj_mol, temperature_c[i]);
  vector_math::exp(rates);
  for (double& rate : rates) rate *= factor;
}

}  // namespace loadline
