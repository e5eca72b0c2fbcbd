// The twelve components from which every species and solid is formed.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace loadline::speciation {

/// Iron's two states are separate components: equilibrium neither oxidizes nor reduces.
enum class Component : std::uint8_t { h, co3, so4, cl, ca, mg, na, k, fe2, fe3, al, mn };
inline constexpr std::size_t kComponentCount = 12;
inline constexpr std::array kComponents{Component::h,   Component::co3, Component::so4, Component::cl,
                                        Component::ca,  Component::mg,  Component::na,  Component::k,
                                        Component::fe2, Component::fe3, Component::al,  Component::mn};

/// One value for each component.
template <class T>
struct PerComponent {
  std::array<T, kComponentCount> values{};

  constexpr T& operator[](Component component) { return values[static_cast<std::size_t>(component)]; }
  constexpr const T& operator[](Component component) const {
    return values[static_cast<std::size_t>(component)];
  }
  bool operator==(const PerComponent&) const = default;
};

/// In mol/kg of water. The amount of H is the sum of each species' H+ coefficient times its amount, so it is
/// negative where hydroxides prevail: CO2 counts 2, HCO3- 1, OH- -1, Fe(OH)3 -3. No other is negative.
using Amounts = PerComponent<double>;

inline constexpr PerComponent<std::string_view> kComponentKeys{
    {"h", "co3", "so4", "cl", "ca", "mg", "na", "k", "fe2", "fe3", "al", "mn"}};
inline constexpr PerComponent<std::string_view> kComponentFormulas{
    {"H+", "CO3-2", "SO4-2", "Cl-", "Ca+2", "Mg+2", "Na+", "K+", "Fe+2", "Fe+3", "Al+3", "Mn+2"}};
inline constexpr PerComponent<int> kComponentCharges{{1, -2, -2, -1, 2, 2, 1, 1, 2, 3, 3, 2}};
inline constexpr PerComponent<double> kGramsPerMole{
    {1.008, 60.009, 96.06, 35.453, 40.078, 24.305, 22.990, 39.098, 55.845, 55.845, 26.982, 54.938}};
inline constexpr double kGramsCaco3PerEquivalent = 50.043;

/// In eq/kg, of dissolved amounts: 2 CO3 - H - 2 Fe(III), as PHREEQC defines it with these constants.
constexpr double alkalinity_of(const Amounts& dissolved) {
  return 2 * dissolved[Component::co3] - dissolved[Component::h] - 2 * dissolved[Component::fe3];
}

/// In eq/kg: the base that is used once CO2 is driven off and iron, aluminum and manganese are oxidized and
/// precipitated, which the hot peroxide titration measures. Linear in the totals, and negative in
/// net-alkaline water.
constexpr double net_acidity_of(const Amounts& totals) {
  return totals[Component::h] - 2 * totals[Component::co3] +
         2 * (totals[Component::fe2] + totals[Component::mn]) +
         3 * (totals[Component::fe3] + totals[Component::al]);
}

}  // namespace loadline::speciation
