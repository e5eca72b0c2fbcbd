#include "engine/equilibrium/guides.hpp"

#include <algorithm>
#include <cmath>

#include "engine/equilibrium/stream_water.hpp"

namespace loadline {
namespace {

using speciation::Component;

constexpr double kPhStep = 0.02;

// The acid that a titration would find between this pH and a fixed high one, in eq/L, from round constants.
double titratable_eq_l(double ph, const speciation::Amounts& totals) {
  const double proton = std::pow(10.0, -ph);
  const auto acid_share = [&](double constant) { return proton / (proton + constant); };
  const auto dissolved_share = [&](double constant) {
    return proton * proton / (proton * proton + constant * constant);
  };
  return 1.1 * proton - 5e-15 / proton + totals[Component::so4] * acid_share(0.025) +
         totals[Component::co3] * (acid_share(4e-7) + acid_share(6e-11)) +
         3 * totals[Component::al] * dissolved_share(1.5e-5) +
         2.5 * totals[Component::fe3] * dissolved_share(1.5e-3);
}

bool is_of_aluminum_and_sulfate(const speciation::Amounts& formula) {
  return formula[Component::al] > 0 && std::ranges::all_of(speciation::kComponents, [&](Component component) {
           return formula[component] == 0 || component == Component::h || component == Component::al ||
                  component == Component::so4;
         });
}

// How far pH can move, a step at a time, before too much dissolves in some month.
std::optional<double> edge_of_window(const Scenario& scenario, double most_mg_l, double step) {
  const EquilibriumSettings& settings = *scenario.chemistry.equilibrium;
  const auto [coldest_c, warmest_c] = std::ranges::minmax(scenario.water_temperature_c);
  const auto holds = [&, cold = coldest_c, warm = warmest_c](double ph) {
    return std::max(aluminum_left_mg_l(settings, ph, cold), aluminum_left_mg_l(settings, ph, warm)) <=
           most_mg_l;
  };
  double ph = ph_of_least_aluminum(settings, 0.5 * (coldest_c + warmest_c));
  if (!holds(ph)) return std::nullopt;
  while (ph > 3 && ph < 12 && holds(ph + 2 * step)) ph += step;
  return ph;
}

}  // namespace

void base_to_reach(double ph, const PerPollutant<DailySeries>& mg_l, DailySeries& base_mg_l) {
  base_mg_l.resize(mg_l[Pollutant::ph].size());
  for (std::size_t day = 0; day < base_mg_l.size(); ++day) {
    PerPollutant<double> today;
    for (const Pollutant pollutant :
         {Pollutant::fe, Pollutant::fe2, Pollutant::al, Pollutant::carbon, Pollutant::sulfate})
      today[pollutant] = mg_l[pollutant][day];
    const speciation::Amounts totals = water_of(today).totals;
    base_mg_l[day] = 1000 * speciation::kGramsCaco3PerEquivalent *
                     (titratable_eq_l(mg_l[Pollutant::ph][day], totals) - titratable_eq_l(ph, totals));
  }
}

double aluminum_left_mg_l(const EquilibriumSettings& settings, double ph, double temperature_c) {
  constexpr double kLogSulfate = -3;
  constexpr double kLogActivityCoefficient = -0.04;  // For a charge of 1, at an ionic strength near 0.01.
  const auto log_without_aluminum = [&](const speciation::Formation& formation) {
    return formation.log_k_at(temperature_c) - ph * formation.coefficients[Component::h] +
           kLogSulfate * formation.coefficients[Component::so4];
  };
  const speciation::Formation& solid = settings.constants[settings.aluminum_solid];
  const double log_free = -log_without_aluminum(solid) / solid.coefficients[Component::al];
  StreamWater dissolved;
  for (const speciation::DissolvedSpecies& species : settings.constants.species) {
    if (!is_of_aluminum_and_sulfate(species.coefficients)) continue;
    const double atoms = species.coefficients[Component::al];
    dissolved.totals[Component::al] +=
        atoms * std::pow(10.0, log_without_aluminum(species) + atoms * log_free -
                                   kLogActivityCoefficient * species.charge() * species.charge());
  }
  return concentrations_of(dissolved)[Pollutant::al];
}

double ph_of_least_aluminum(const EquilibriumSettings& settings, double temperature_c) {
  double ph = 4;
  while (ph < 10 && aluminum_left_mg_l(settings, ph + kPhStep, temperature_c) <
                        aluminum_left_mg_l(settings, ph, temperature_c))
    ph += kPhStep;
  return ph;
}

std::optional<Scenario> with_aluminum_held_by_ph(const Scenario& scenario) {
  std::optional<Scenario> held;
  for (const Endpoint& endpoint : scenario.endpoints) {
    if (!endpoint.is_dissolved || !endpoint.max) continue;
    const std::optional<double> least_ph = edge_of_window(scenario, endpoint.target(Bound::max), -kPhStep);
    if (!least_ph) continue;
    if (!held) held = scenario;
    held->endpoints.push_back({.is_ph = true,
                               .min = least_ph,
                               .max = edge_of_window(scenario, endpoint.target(Bound::max), kPhStep),
                               .exceedances = endpoint.exceedances,
                               .along = endpoint.along,
                               .below_flow_m3_s = endpoint.below_flow_m3_s,
                               .reaches = endpoint.reaches});
  }
  return held;
}

}  // namespace loadline
