// Equilibrium constants. The built-in ones are those of scenarios/catalogs/thermodynamics.csv.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/speciation/components.hpp"

namespace loadline::speciation {

/// An index into Thermodynamics::solids. The built-in solids keep these places; a user's own follow them.
enum class Solid : std::uint8_t {
  ferrihydrite,
  amorphous_al_hydroxide,
  gibbsite,
  calcite,
  gypsum,
  jurbanite,
  basaluminite,
  rhodochrosite,
  pyrochroite,
  siderite,
  ferrous_hydroxide
};
inline constexpr std::size_t kMostSolids = 16;
inline constexpr std::size_t kMostSpecies = 128;  ///< Dissolved and sorbed together.

/// One value for each solid.
template <class T>
struct PerSolid {
  std::array<T, kMostSolids> values{};

  constexpr T& operator[](Solid solid) { return values[static_cast<std::size_t>(solid)]; }
  constexpr const T& operator[](Solid solid) const { return values[static_cast<std::size_t>(solid)]; }
  bool operator==(const PerSolid&) const = default;
};

/// The formation of one mole from the components and water:
///   log Q = log K(T) + the sum of coefficient x log activity,
/// where Q is a species' activity, a solid's saturation ratio or a gas's pressure in atm.
struct Formation {
  std::string name;
  Amounts coefficients;  ///< Positive if consumed.
  double water = 0;
  double log_k = 0;           ///< At 25 C. A solubility product has the opposite sign.
  double delta_h_kj_mol = 0;  ///< For van 't Hoff's equation.

  double log_k_at(double temperature_c) const;
  double charge() const;
};

struct DissolvedSpecies : Formation {
  /// For the extended Debye-Huckel equation; without it, Davies's is used.
  std::optional<double> ion_size_angstrom;
};

/// What a sorbed species sits on. One on iron oxide takes one site; one on clay takes one for each charge.
enum class Site : std::uint8_t { weak, strong, clay };

struct SorbedSpecies : Formation {
  Site site = Site::weak;
};

struct Thermodynamics {
  std::vector<DissolvedSpecies> species;  ///< The free components come first, in their order.
  std::vector<Formation> solids;
  Formation co2_gas;
  std::vector<SorbedSpecies> sorbed;
  // Hydrous ferric oxide, for each mole of ferrihydrite (Dzombak and Morel, 1990: 600 m2/g at 89 g/mol).
  double weak_sites_mol = 0.2;
  double strong_sites_mol = 0.005;
  double oxide_area_m2 = 53'400;

  const Formation& operator[](Solid solid) const { return solids.at(static_cast<std::size_t>(solid)); }
  Formation& operator[](Solid solid) { return solids.at(static_cast<std::size_t>(solid)); }
  /// By name, in any case.
  std::optional<Solid> find_solid(std::string_view name) const;
};

const Thermodynamics& default_thermodynamics();

enum class ConstantKind : std::uint8_t { dissolved, solid, gas, weak, strong, clay };
inline constexpr std::array<std::string_view, 6> kConstantKinds{"dissolved", "solid",  "gas",
                                                                "weak",      "strong", "clay"};

/// Reads a sum such as "Al+3 + 3 H2O - 3 H+" into the coefficients. The term "site" stands for the one that a
/// sorbed species takes. False if the text is no such sum.
bool read_formula(std::string_view text, Formation& formation);

/// Adds a row of the table, in place of any of its kind and name. Returns what was expected of a row that
/// cannot be added, and otherwise nothing.
std::string set_constant(Thermodynamics& constants, ConstantKind kind, const DissolvedSpecies& row);

/// The solid that limits dissolved aluminum. It can decide whether a criterion is met.
struct AluminumControl {
  Solid solid = Solid::amorphous_al_hydroxide;
  /// Of dissolution at 25 C, as tables give it: 10.8 for Al(OH)3(am). Without it, the table's value holds.
  std::optional<double> log_k;
};

/// The constants with the control's log K in place.
Thermodynamics with_aluminum(Thermodynamics constants, const AluminumControl& control);

/// Such as "Al(OH)3(am), log K 10.8 (dissolution at 25 C)", to print with a result.
std::string describe_solid(const Thermodynamics& constants, Solid solid);

}  // namespace loadline::speciation
