// Chemical equilibrium of a water: pH, species, solids and sorption, from its component totals.
// See docs/speciation.md for the equations.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>

#include "engine/speciation/components.hpp"
#include "engine/speciation/thermodynamics.hpp"

namespace loadline::speciation {

struct SolidSet {
  std::uint32_t bits = 0;

  constexpr SolidSet() = default;
  constexpr SolidSet(std::initializer_list<Solid> solids) {
    for (const Solid solid : solids) add(solid);
  }
  constexpr void add(Solid solid) { bits |= 1U << static_cast<unsigned>(solid); }
  constexpr void remove(Solid solid) { bits &= ~(1U << static_cast<unsigned>(solid)); }
  constexpr bool has(Solid solid) const { return (bits >> static_cast<unsigned>(solid) & 1U) != 0; }
  bool operator==(const SolidSet&) const = default;
};

struct EquilibriumOptions {
  /// Each of these ends saturated, or absent and undersaturated. No other forms.
  SolidSet solids;
  /// Sorption on the ferrihydrite present, by the diffuse double layer model.
  bool iron_oxide_sorption = false;
  /// A solve ends once a Newton step changes no activity, nor the ionic strength, by more than this share.
  /// That step is still taken, so the error left is of the order of its square: 1e-2 gives pH to about 1e-4.
  /// Every component is conserved to rounding at any tolerance. It is held to the range from 1e-9 to 0.05.
  double tolerance = 1e-5;
};

/// Where a solve starts, and on return where it ended. As constructed, it asks for a cold start. To seed one
/// sample from another, copy it. A poor seed costs time, and changes the answer only within the tolerance.
struct WarmStart {
  Amounts ln_activity;
  Amounts totals;  ///< Those solved for: the next solve scales the activities by the change in these.
  double ionic_strength = 0;  ///< 0 for a cold start.
  double solutes_mol_kg = 0;
  double ferrihydrite_mol_kg = 0;
  double surface_potential = 0;  ///< F psi / RT.
  double ln_clay_activity = 0;
  SolidSet solids;
};

inline constexpr double kAbsentLog = -99;  ///< The log activity or saturation index of what is not there.

/// Amounts are in mol/kg of water. Totals = dissolved + sorbed + exchanged + what the solids hold.
struct Equilibrium {
  /// If not, the totals were impossible or no solution was found. They are then all reported as dissolved
  /// (0 for any that was not a number, or negative and not H), at pH 7, and the WarmStart is made cold.
  bool solved = false;
  std::uint16_t iterations = 0;
  double ph = 7;
  double ionic_strength = 0;
  double h2co3 = 0;  ///< With dissolved CO2.
  double log_pco2_atm = kAbsentLog;
  double co2_uptake = 0;  ///< From the air, if open to it. Each mole adds 1 to total CO3 and 2 to total H.
  /// d(log10 of H+ activity) / d(total H), in kg/mol, with the same solids present: 1 / buffer intensity.
  double log_h_per_total_h = 0;
  Amounts log_activity;  ///< Of the free components.
  Amounts dissolved;
  Amounts sorbed;     ///< On iron oxide. That of H may be negative.
  Amounts exchanged;  ///< On clay.
  PerSolid<double> solids;
  PerSolid<double> saturation_index;  ///< Of every solid, allowed or not.
};

/// Many samples, closed to gas, as arrays of each quantity.
struct Samples {
  PerComponent<std::span<const double>> totals;  ///< An empty span stands for zeros.
  std::span<const double> temperature_c;
  /// The exchange capacity of the clay in a kg of water; empty for none. The totals include what it holds.
  std::span<const double> clay_eq_kg;
};

/// One sample.
struct Water {
  Amounts totals;  ///< Solids and sorbed amounts included, before any gas exchange.
  double temperature_c = 25;
  std::optional<double> log_pco2_atm;  ///< Open to air with this much CO2; without it, closed.
  double clay_eq_kg = 0;
};

struct System;

/// Immutable and cheap to copy: any number of threads may share one. A solve allocates no memory.
class EquilibriumSolver {
 public:
  /// Samples are solved up to this many at a time, so a batch is best a multiple of it.
  static constexpr std::size_t kLanes = 4;

  /// Throws std::invalid_argument if the constants exceed the limits, or lack a solid that is allowed.
  EquilibriumSolver(const Thermodynamics& constants, const EquilibriumOptions& options);

  /// Solves results.size() samples and returns how many failed. A sample's result depends on its own inputs
  /// and start alone, to the last bit.
  std::size_t solve(const Samples& samples, std::span<WarmStart> starts,
                    std::span<Equilibrium> results) const;

  Equilibrium solve(const Water& water) const;
  Equilibrium solve(const Water& water, WarmStart& start) const;

  /// With the pH held: the water's total H is not read, and follows from the result.
  Equilibrium solve_at_ph(const Water& water, double ph) const;

  const Thermodynamics& constants() const;
  const EquilibriumOptions& options() const;

 private:
  std::shared_ptr<const System> system_;
};

}  // namespace loadline::speciation
