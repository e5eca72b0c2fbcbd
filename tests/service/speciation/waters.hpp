// Seeded waters over the ranges of the coal fields, and a check of a result that shares no code with the
// solver.
#pragma once

#include <cmath>
#include <random>

#include "engine/speciation/analysis.hpp"
#include "tests/support/figures.hpp"

namespace loadline::test::waters {

using namespace speciation;
using speciation::Water;
using enum Component;
using enum Solid;

class RandomWaters {
 public:
  explicit RandomWaters(std::uint64_t seed) : engine_(seed) {}

  double share() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }
  double between(double least, double most) { return least * std::pow(most / least, share()); }

  SolidSet solids() {
    SolidSet set;
    set.bits = static_cast<std::uint32_t>(engine_() % 2048);
    return set;
  }

  /// Generated: up to 7,700 mg/L of sulfate, 1,700 of iron and 270 of aluminum, from pH 1.5 to 12.5.
  Water next() {
    constexpr Amounts kMost{{0, 2e-2, 8e-2, 2e-2, 3e-2, 2e-2, 5e-2, 1e-3, 2e-2, 1e-2, 1e-2, 2e-3}};
    Water water{.temperature_c = 35 * share()};
    Amounts& totals = water.totals;
    const double range = share() < 0.25 ? 1e-9 : 1e-4;
    for (const Component ion : std::span(kComponents).subspan(1))
      totals[ion] = share() < 0.12 ? 0 : between(range * kMost[ion], kMost[ion]);
    const double all_acid = 2 * totals[co3];
    const double all_base = -3 * totals[fe3] - 4 * totals[al] - 2 * (totals[fe2] + totals[mn]);
    const double kind = share();
    if (kind < 0.15) {
      totals[h] = all_acid + between(1e-6, 3e-2);
    } else if (kind < 0.25) {
      totals[h] = all_base - between(1e-6, 1e-2);
    } else if (kind < 0.35) {  // An end point, where the buffering is least.
      totals[h] = std::floor(3 * share()) * totals[co3] - 3 * (totals[fe3] + totals[al]);
    } else {
      totals[h] = all_base + share() * (all_acid - all_base);
    }
    return water;
  }

 private:
  std::mt19937_64 engine_;
};

inline double log_quotient(const Formation& row, const Equilibrium& result, double temperature_c,
                           double water_activity) {
  double sum = row.log_k -
               row.delta_h_kj_mol / (std::log(10) * 0.0083147) * (1 / (temperature_c + 273.15) - 1 / 298.15) +
               row.water * std::log10(water_activity);
  for (std::size_t index = 0; index < kComponentCount; ++index)
    sum += row.coefficients.values[index] * result.log_activity.values[index];
  return sum;
}

/// The solutes that the laws of mass action give for a result's activities and ionic strength.
struct Solutes {
  Amounts dissolved;
  Amounts gross;  ///< Without cancellation.
  double ionic_strength = 0;
  double water_activity = 1;
  double h2co3 = 0;
};

inline Solutes solutes_of(const Equilibrium& result, double t) {
  const double a = 0.490834 + 6.6001e-4 * t + 4.305e-6 * t * t;
  const double b = 0.324626 + 1.5015e-4 * t + 1.79e-7 * t * t;
  const double root = std::sqrt(result.ionic_strength);
  Solutes found;
  for (int pass = 0; pass < 3; ++pass) {
    const double water_activity = found.water_activity;
    found = {};
    for (const DissolvedSpecies& species : default_thermodynamics().species) {
      const double z2 = species.charge() * species.charge();
      const double log_gamma = -a * z2 *
                               (species.ion_size_angstrom ? root / (1 + b * *species.ion_size_angstrom * root)
                                                          : root / (1 + root) - 0.3 * root * root);
      const double molality = std::pow(10, log_quotient(species, result, t, water_activity) - log_gamma);
      found.water_activity -= 0.017 * molality;
      found.ionic_strength += z2 * molality / 2;
      if (species.name == "H2CO3") found.h2co3 = molality;
      for (std::size_t index = 0; pass == 2 && index < kComponentCount; ++index) {
        found.dissolved.values[index] += species.coefficients.values[index] * molality;
        found.gross.values[index] += std::abs(species.coefficients.values[index]) * molality;
      }
    }
  }
  return found;
}

/// The worst error in a component's balance, as a share of its parts. Not a number if a part is negative.
inline double worst_imbalance(const Water& water, const Equilibrium& result) {
  const Thermodynamics& constants = default_thermodynamics();
  double worst = 0;
  for (const Component component : kComponents) {
    double sum = -water.totals[component] - constants.co2_gas.coefficients[component] * result.co2_uptake;
    double size = std::abs(water.totals[component]) + 1e-300;
    const auto add = [&](double part) {
      sum += part < 0 && component != h ? std::nan("") : part;
      size += std::abs(part);
    };
    for (const Amounts* part : {&result.dissolved, &result.sorbed, &result.exchanged})
      add((*part)[component]);
    for (std::size_t solid = 0; solid < constants.solids.size(); ++solid)
      add(constants.solids[solid].coefficients[component] * result.solids.values[solid]);
    worst = worse(worst, std::abs(sum) / size);
  }
  return worst;
}

/// The worst relative error in the laws of mass action and of saturation.
inline double worst_departure(const Water& water, const Equilibrium& result, SolidSet allowed) {
  const Thermodynamics& constants = default_thermodynamics();
  const Solutes solutes = solutes_of(result, water.temperature_c);
  double worst = std::abs(solutes.ionic_strength / result.ionic_strength - 1);
  worst = worse(worst, std::abs(solutes.h2co3 - result.h2co3) / (result.h2co3 + 1e-40));
  for (const Component component : kComponents)
    worst = worse(worst, std::abs(solutes.dissolved[component] - result.dissolved[component]) /
                             (solutes.gross[component] + 1e-40));
  for (std::size_t solid = 0; solid < constants.solids.size(); ++solid) {
    const double index =
        log_quotient(constants.solids[solid], result, water.temperature_c, solutes.water_activity);
    const bool is_there = result.solids.values[solid] != 0;
    if (index > -40) worst = worse(worst, std::abs(index - result.saturation_index.values[solid]));
    if (allowed.has(static_cast<Solid>(solid))) {
      worst = worse(worst, is_there ? std::abs(index) : index);
    } else if (is_there) {
      worst = 1;
    }
  }
  if (water.log_pco2_atm)
    worst = worse(
        worst, std::abs(log_quotient(constants.co2_gas, result, water.temperature_c, solutes.water_activity) -
                        *water.log_pco2_atm));
  return worst;
}

}  // namespace loadline::test::waters
