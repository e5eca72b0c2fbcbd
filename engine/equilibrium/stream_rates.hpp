// The slow processes of equilibrium chemistry: what each does to the water, and how fast (eq. 1-21).
#pragma once

#include <array>
#include <vector>

#include "engine/equilibrium/stream_water.hpp"
#include "engine/simulation/model.hpp"

namespace loadline {

/// In the order in which they are applied. The first three precipitate where they run backward.
enum Change : std::uint8_t {
  kCalciteDissolves,
  kGypsumDissolves,
  kJurbaniteDissolves,
  kCo2Enters,
  kIronOxidizes,
  kManganeseOxidizes,
  kIronSettles,
  kAluminumSettles,
  kOxideSettles,
  kChanges
};

/// One number for each Change: how far it has gone in mol/L, or how fast it goes.
using Extents = std::array<double, kChanges>;

struct StreamRates {
  Extents per_day{};
  Extents stiffness{};  ///< How fast each rate falls with its own extent, its effect on pH included; per day.
  Extents weight{};     ///< What an error in each extent does to a total or to [H+], as a share; L/mol.
  StreamWater sorbed;   ///< On each mole of ferrihydrite, with which it settles.
};

/// d(total H) / d(ln of H+ activity), in mol/L.
double buffer_of(const speciation::Equilibrium& state);
/// The mean charge of dissolved carbonate, from 0 in acid water to 2.
double carbonate_charge(const speciation::Equilibrium& state);
double saturation_of(const speciation::Equilibrium& state, speciation::Solid solid);

/// The rate laws of one segment. An object serves one thread at a time.
class RateLaws {
 public:
  RateLaws(const Model& model, std::size_t segment);

  /// The surface of the limestone that is left, for each m2 of bed.
  double limestone_area = 0;

  StreamRates rates(const StreamWater& water, const speciation::Equilibrium& state, std::size_t day);
  double temperature_c(std::size_t day) const;
  /// What one mole of the change adds to the water.
  const StreamWater& effect_of(Change change) const { return effects_[change]; }
  /// What the extents add to `water`. Each, and `sorbed`, is first cut back if a total would go below 0.
  StreamWater effect_on(const StreamWater& water, Extents& extents, StreamWater& sorbed) const;

 private:
  // First-order rates are per day.
  struct Day {
    double co2_exchange;
    double co2_saturation_mol_l;
    double settling;
    double bed_m2_l;
    std::array<double, 3> calcite_mol_m2_day;  // By H+, by CO2 and by water.
    double photoreduction;                     // Of Fe+3 / H+, in activities.
    double manganese;                          // Of Mn+2 / (H+)^2.
  };

  Day work_out(std::size_t day) const;
  void add_minerals(const StreamWater& water, const speciation::Equilibrium& state, const Day& today,
                    StreamRates& rates) const;
  void add_oxidation(const StreamWater& water, const speciation::Equilibrium& state, const Day& today,
                     StreamRates& rates) const;
  void add_settling(const StreamWater& water, const speciation::Equilibrium& state, const Day& today,
                    StreamRates& rates) const;

  const Model& model_;
  std::size_t segment_;
  const EquilibriumSettings& settings_;
  const ReachMinerals& reach_;
  std::array<StreamWater, kChanges> effects_;
  std::vector<Day> days_;  // So far.
};

}  // namespace loadline
