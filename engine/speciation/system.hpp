// The constants, arranged for the solver as sparse lists. Logarithms here are natural.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/speciation/equilibrium.hpp"

namespace loadline::speciation {

// The unknowns are the log activities of the components, and then these.
inline constexpr std::size_t kClay = 12;       ///< That of the exchange site X-.
inline constexpr std::size_t kPotential = 13;  ///< -F psi / RT at the oxide's surface.
inline constexpr std::size_t kStrongSite = 14;
inline constexpr std::size_t kWeakSite = 15;
inline constexpr std::size_t kMostUnknowns = 16;

inline constexpr auto kProton = static_cast<std::size_t>(Component::h);
inline constexpr auto kCarbonate = static_cast<std::size_t>(Component::co3);
inline constexpr auto kFerric = static_cast<std::size_t>(Component::fe3);
inline constexpr auto kOxide = static_cast<std::size_t>(Solid::ferrihydrite);

/// A smaller total, which is less than an atom in a tonne, takes no part in any reaction.
inline constexpr double kLeastTotal = 1e-30;

/// ln K(T) = ln K(25 C) + delta H x this.
constexpr double van_t_hoff_mol_kj(double temperature_c) {
  return (1 / 298.15 - 1 / (temperature_c + 273.15)) / 0.0083147;
}

/// For messages: to so many significant figures, in any locale.
std::string figures_of(double value, int figures);

struct Term {
  std::size_t index = 0;
  double coefficient = 0;
};

/// ln Q = ln_k + delta_h x van_t_hoff + water x ln(its activity) + the sum of the terms over the unknowns.
struct MassAction {
  double ln_k = 0;
  double delta_h = 0;
  double water = 0;
  std::vector<Term> terms;  ///< By rising index.
};

struct SoluteLaw : MassAction {
  double charge_squared = 0;
  std::size_t size_class = 0;  ///< 0 for Davies's equation; otherwise 1 + its place in System::ion_sizes.
};

struct SolidLaw : MassAction {
  Term metal;  ///< Its last component, whose activity gives way to a gross supersaturation.
};

/// A solute's part in the sums of one component.
struct Share {
  std::size_t solute = 0;
  double count = 0;
  double count_squared = 0;
  double strength = 0;  ///< count x charge^2 / 2.
};

/// An element of the Jacobian below the diagonal: a sum over the solutes that hold both components.
struct Coupling {
  std::size_t row = 0;
  std::size_t column = 0;
  std::vector<Term> solutes;
};

/// Where the Jacobian's factor is not zero. Unknowns are eliminated from the last to the first: the metals,
/// which no solute links, go before the ligands and fill in little.
struct Pattern {
  std::size_t unknowns = 0;
  std::array<std::vector<std::size_t>, kMostUnknowns> links;  ///< To earlier unknowns, rising.
};

struct System {
  System(Thermodynamics constants, const EquilibriumOptions& options);

  Thermodynamics constants;
  EquilibriumOptions options;

  std::vector<double> ion_sizes;
  std::vector<SoluteLaw> solutes;
  std::optional<std::size_t> h2co3;
  std::array<std::vector<Share>, kComponentCount> shares;
  std::vector<Coupling> couplings;

  std::vector<SolidLaw> solids;
  std::vector<std::size_t> allowed;
  MassAction co2_gas;

  /// Empty without sorption. The last term of each is its site; the bare sites are among them.
  std::vector<MassAction> on_oxide;
  std::vector<MassAction> on_clay;  ///< Q is the share of the exchange capacity that it fills.
  Pattern without_clay;
  Pattern with_clay;
};

}  // namespace loadline::speciation
