#include "engine/speciation/system.hpp"

#include <algorithm>
#include <charconv>
#include <numbers>
#include <stdexcept>

namespace loadline::speciation {
namespace {

MassAction law_of(const Formation& formation) {
  MassAction law{std::numbers::ln10 * formation.log_k, formation.delta_h_kj_mol, formation.water};
  for (std::size_t index = 0; index < kComponentCount; ++index) {
    const double count = formation.coefficients.values[index];
    if (count != 0) law.terms.push_back({index, count});
  }
  return law;
}

std::size_t size_class_of(const DissolvedSpecies& species, std::vector<double>& sizes) {
  if (!species.ion_size_angstrom) return 0;
  const auto place =
      static_cast<std::size_t>(std::ranges::find(sizes, *species.ion_size_angstrom) - sizes.begin());
  if (place == sizes.size()) sizes.push_back(*species.ion_size_angstrom);
  return place + 1;
}

void add_solutes(System& system) {
  const std::vector<DissolvedSpecies>& all = system.constants.species;
  for (std::size_t index = 0; index < all.size(); ++index) {
    const double squared = all[index].charge() * all[index].charge();
    system.solutes.push_back({law_of(all[index]), squared, size_class_of(all[index], system.ion_sizes)});
    for (const auto& [component, count] : system.solutes.back().terms)
      system.shares[component].push_back({index, count, count * count, count * squared / 2});
    if (all[index].coefficients == system.constants.co2_gas.coefficients && !system.h2co3)
      system.h2co3 = index;
  }
  for (std::size_t row = 0; row < kComponentCount; ++row) {
    for (std::size_t column = 0; column < row; ++column) {
      Coupling coupling{row, column};
      for (const Share& share : system.shares[row]) {
        const double other = all[share.solute].coefficients.values[column];
        if (other != 0) coupling.solutes.push_back({share.solute, share.count * other});
      }
      if (!coupling.solutes.empty()) system.couplings.push_back(std::move(coupling));
    }
  }
}

void add_solids(System& system) {
  for (const Formation& solid : system.constants.solids) {
    const MassAction law = law_of(solid);
    if (law.terms.empty()) throw std::invalid_argument("the solid " + solid.name + " has no component");
    if (system.options.solids.has(static_cast<Solid>(system.solids.size())))
      system.allowed.push_back(system.solids.size());
    system.solids.push_back({law, law.terms.back()});
  }
  system.co2_gas = law_of(system.constants.co2_gas);
}

void add_sorbed(System& system) {
  const bool has_oxide = system.options.iron_oxide_sorption && system.options.solids.has(Solid::ferrihydrite);
  if (has_oxide) system.on_oxide = {{.terms = {{kStrongSite, 1}}}, {.terms = {{kWeakSite, 1}}}};
  for (const SorbedSpecies& species : system.constants.sorbed) {
    MassAction law = law_of(species);
    if (species.site == Site::clay) {
      law.terms.push_back({kClay, species.charge()});
      system.on_clay.push_back(std::move(law));
    } else if (has_oxide) {
      law.terms.push_back({kPotential, species.charge()});
      law.terms.push_back({species.site == Site::weak ? kWeakSite : kStrongSite, 1});
      system.on_oxide.push_back(std::move(law));
    }
  }
}

Pattern pattern_of(const System& system, bool has_clay) {
  std::array<std::array<bool, kMostUnknowns>, kMostUnknowns> linked{};
  const auto link = [&](const MassAction& law) {
    for (const Term& row : law.terms) {
      for (const Term& column : law.terms) linked[row.index][column.index] = true;
    }
  };
  std::ranges::for_each(system.solutes, link);
  std::ranges::for_each(system.on_oxide, link);
  if (has_clay) std::ranges::for_each(system.on_clay, link);

  Pattern pattern{!system.on_oxide.empty() ? kMostUnknowns : has_clay ? kClay + 1 : kComponentCount};
  for (std::size_t last = pattern.unknowns; last-- > 0;) {
    for (std::size_t earlier = 0; earlier < last; ++earlier) {
      if (linked[last][earlier]) pattern.links[last].push_back(earlier);
    }
    for (const std::size_t row : pattern.links[last]) {
      for (const std::size_t column : pattern.links[last]) linked[row][column] = true;
    }
  }
  return pattern;
}

}  // namespace

std::string figures_of(double value, int figures) {
  std::array<char, 32> text{};
  return {
      text.data(),
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::general, figures).ptr};
}

System::System(Thermodynamics table, const EquilibriumOptions& chosen)
    : constants(std::move(table)), options(chosen) {
  if (constants.species.size() < kComponentCount ||
      constants.species.size() + constants.sorbed.size() > kMostSpecies ||
      constants.solids.size() > kMostSolids)
    throw std::invalid_argument("the constants have too few or too many species or solids");
  if (options.solids.bits >> constants.solids.size() != 0)
    throw std::invalid_argument("a solid is allowed that the constants lack");
  options.tolerance = options.tolerance > 1e-9 ? std::min(options.tolerance, 0.05) : 1e-9;
  add_solutes(*this);
  add_solids(*this);
  add_sorbed(*this);
  without_clay = pattern_of(*this, false);
  with_clay = pattern_of(*this, true);
}

}  // namespace loadline::speciation
