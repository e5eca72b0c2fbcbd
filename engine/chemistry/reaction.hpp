// What a reaction is. Every solver works from these rates, so they all have the same chemistry.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "engine/numerics/buffer.hpp"
#include "engine/watershed/scenario.hpp"

namespace loadline {

/// One segment on one day.
struct Conditions {
  double hydraulic_depth_m = 0;  ///< Flow area over top width; above 0 even when dry.
  double hydraulic_radius_m = 0;
  double velocity_m_day = 0;
  double temperature_c = 0;  ///< Prescribed.
  double oxygen_mg_l = 0;    ///< Saturated at that temperature.
  double air_temperature_c = 0;
  double wind_m_day = 0;

  bool operator==(const Conditions&) const = default;
};

/// Any number of samples of water in one reach, as arrays of each quantity.
struct Samples {
  PerPollutant<Buffer<double>> mg_l;  ///< All filled: see Kinetics::complete.
  Buffer<const Conditions*> conditions;
  Buffer<double> per_proton;  ///< 1 / [H+], L/mol.

  std::size_t size() const { return conditions.size(); }
};

/// For each sample, d(species)/dt = -per_day x (species - target_mg_l).
struct Rates {
  Buffer<double> per_day;
  Buffer<double> target_mg_l;  ///< Arrives as 0.
};

struct ReactionSite {
  const Scenario& scenario;
  const Reach& reach;
  PollutantSet carried;
};

/// To add one, write a file in reactions/ and list it in reactions/all.cpp.
struct Reaction {
  std::string_view name;
  Pollutant species;
  bool (*applies)(const ReactionSite& site);
  void (*rates)(const ReactionSite& site, const Samples& samples, Rates& rates);
  bool loss_only = true;         ///< It stops where the species is under its target.
  bool instant = false;          ///< It goes to its target at once; `per_day` is not set.
  double oxygen_g_per_g = 0;     ///< Used for each gram lost (eq. 25).
  double protons_mol_per_g = 0;  ///< Released for each gram lost (eq. 19).
};

std::span<const Reaction* const> all_reactions();

/// rates[i] = factor x exp(-activation / RT) at each sample's temperature.
void arrhenius_rates(double factor, double activation_kj_mol, const Samples& samples,
                     std::span<double> rates);

/// The oxygen that drives an oxidation. TAMDL switches oxidation off under 0.01 mg/L; here it fades out
/// between 0.02 and 0.01, so that anoxic water settles there and does not chatter.
inline double oxidizing_mg_l(double oxygen_mg_l) {
  return oxygen_mg_l >= 0.02 ? oxygen_mg_l : oxygen_mg_l > 0.01 ? 2 * (oxygen_mg_l - 0.01) : 0;
}

}  // namespace loadline
