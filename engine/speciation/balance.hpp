// The amounts that follow from a set of activities, how far they are from the totals, and their derivatives.
// See lanes.hpp for the lack of a guard.
#include "engine/speciation/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace loadline::speciation::HWY_NAMESPACE {

/// The samples in hand, and where the iteration stands.
struct Block {
  const System& system;
  const Conditions& conditions;
  const Pattern& pattern;

  Unknowns total;
  std::array<Mask, kComponentCount> is_present;
  std::array<Mask, kMostSolids> can_form;
  Lanes van_t_hoff;
  Lanes debye_a;  ///< Times ln 10.
  Lanes debye_b;
  Lanes clay_eq_kg;

  Unknowns ln_activity;
  Lanes ionic_strength;
  Lanes solutes_mol_kg;
  std::array<Lanes, kMostSolids> solid;
  std::array<Mask, kMostSolids> is_saturated;
  Mask is_near;  ///< Near enough to the solution for the ionic strength to join in Newton's step.
};

struct Balance {
  Lanes ln_water;
  std::array<Lanes, kMostSpecies> molality;
  std::array<Lanes, kMostSpecies> molality_slope;  ///< Every slope is by the log of the ionic strength.
  std::array<Lanes, kMostSpecies + 2> on_oxide;    ///< For each mole of ferrihydrite.
  std::array<Lanes, kMostSpecies> on_clay;
  std::array<Lanes, kMostSolids> ln_saturation;
  Lanes ln_gas_excess;

  Unknowns dissolved;
  Unknowns held_by_oxide;  ///< For each mole of ferrihydrite.
  Unknowns missing;        ///< The total, less what is dissolved or on clay.
  Unknowns slope;
  Unknowns strength_by_unknown;
  std::array<Unknowns, kMostUnknowns> jacobian;  ///< Symmetric; only the pattern's lower part is set.
  Lanes ionic_strength;
  Lanes strength_slope;
  Lanes solutes_mol_kg;
  Lanes solutes_slope;
};

HWY_INLINE Lanes ln_quotient(const MassAction& law, const Block& block, Lanes ln_water) {
  const Lanes ln_k = hn::MulAdd(all(law.delta_h), block.van_t_hoff, all(law.ln_k));
  return sum_of(law.terms, block.ln_activity.data(), hn::MulAdd(all(law.water), ln_water, ln_k));
}

/// The log of 1 - 0.017 x the molality of all solutes.
HWY_INLINE Lanes ln_water_at(Lanes solutes_mol_kg) {
  // ln(1 - w) = -2 atanh(y) for y = w / (2 - w), which is under 0.1.
  const Lanes w = all(0.017) * held_to(solutes_mol_kg, 0, 10);
  const Lanes y = w / (all(2) - w);
  const Lanes y2 = y * y;
  return y *
         hn::MulAdd(hn::MulAdd(hn::MulAdd(y2, all(-2.0 / 7), all(-2.0 / 5)), y2, all(-2.0 / 3)), y2, all(-2));
}

void find_molalities(const Block& block, Balance& balance) {
  // -ln gamma for a unit charge, and its slope, for Davies's equation and then for each ion size.
  std::array<Lanes, kMostSpecies + 1> shielding;
  std::array<Lanes, kMostSpecies + 1> shielding_slope;
  const System& system = block.system;
  const Lanes root = hn::Sqrt(block.ionic_strength);
  for (std::size_t size = 0; size <= system.ion_sizes.size(); ++size) {
    const Lanes radius = size == 0 ? all(1) : block.debye_b * all(system.ion_sizes[size - 1]);
    const Lanes damping = all(1) / hn::MulAdd(radius, root, all(1));
    shielding[size] = block.debye_a * root * damping;
    shielding_slope[size] = all(0.5) * shielding[size] * damping;
  }
  take_product(shielding[0], all(0.3) * block.debye_a, block.ionic_strength);
  take_product(shielding_slope[0], all(0.3) * block.debye_a, block.ionic_strength);

  // In two passes: as one, its chain of dependent instructions is too long for the processor to overlap.
  const Lanes ln_water = balance.ln_water;
  std::size_t index = 0;
  for (const SoluteLaw& law : system.solutes) {
    const Lanes squared = all(law.charge_squared);
    balance.molality[index] =
        hn::MulAdd(squared, shielding[law.size_class], ln_quotient(law, block, ln_water));
    balance.molality_slope[index++] = squared * shielding_slope[law.size_class];
  }
  Lanes solutes = all(0);
  Lanes solutes_slope = all(0);
  Lanes charges = all(0);
  Lanes charges_slope = all(0);
  index = 0;
  for (const SoluteLaw& law : system.solutes) {
    const Lanes molality = exp_of(balance.molality[index]);
    const Lanes slope = molality * balance.molality_slope[index];
    balance.molality[index] = molality;
    balance.molality_slope[index++] = slope;
    solutes += molality;
    solutes_slope += slope;
    add_product(charges, all(law.charge_squared), molality);
    add_product(charges_slope, all(law.charge_squared), slope);
  }
  balance.solutes_mol_kg = solutes;
  balance.solutes_slope = solutes_slope;
  balance.ionic_strength = all(0.5) * charges;
  balance.strength_slope = all(0.5) * charges_slope;
}

void sum_solutes(const Block& block, Balance& balance) {
  for (std::size_t row = 0; row < block.pattern.unknowns; ++row) {
    for (const std::size_t column : block.pattern.links[row]) balance.jacobian[row][column] = all(0);
    Lanes amount = all(0);
    Lanes diagonal = all(0);
    Lanes slope = all(0);
    Lanes strength = all(0);
    if (row < kComponentCount) {
      for (const Share& share : block.system.shares[row]) {
        const Lanes molality = balance.molality[share.solute];
        add_product(amount, all(share.count), molality);
        add_product(diagonal, all(share.count_squared), molality);
        add_product(strength, all(share.strength), molality);
        add_product(slope, all(share.count), balance.molality_slope[share.solute]);
      }
    }
    balance.dissolved[row] = amount;
    balance.missing[row] = block.total[row] - amount;
    balance.jacobian[row][row] = diagonal;
    balance.slope[row] = slope;
    balance.strength_by_unknown[row] = strength;
    balance.held_by_oxide[row] = all(0);
  }
  for (const Coupling& coupling : block.system.couplings)
    balance.jacobian[coupling.row][coupling.column] =
        sum_of(coupling.solutes, balance.molality.data(), all(0));
}

HWY_INLINE void add_to_jacobian(const MassAction& law, Lanes amount, Balance& balance) {
  for (const Term& row : law.terms) {
    const Lanes part = all(row.coefficient) * amount;
    for (const Term* column = law.terms.data(); column <= &row; ++column)
      add_product(balance.jacobian[row.index][column->index], all(column->coefficient), part);
  }
}

/// The equations of a surface are scaled by its amount, which keeps the Jacobian symmetric; so never by 0.
HWY_INLINE Lanes weight_of(Lanes amount) {
  return hn::Max(amount, all(1e-50));
}

// Dzombak and Morel's diffuse layer: the sorbed charge is 0.1174 sqrt(I) sinh(F psi / 2RT) C/m2 at 25 C.
void add_oxide(const Block& block, Balance& balance) {
  const System& system = block.system;
  Unknowns per_site;
  per_site[kStrongSite] = per_site[kWeakSite] = all(0);
  for (std::size_t index = 0; index < system.on_oxide.size(); ++index) {
    balance.on_oxide[index] = exp_of(ln_quotient(system.on_oxide[index], block, balance.ln_water));
    per_site[system.on_oxide[index].terms.back().index] += balance.on_oxide[index];
  }
  // Each kind of site is shared out exactly, so its own activity need not be kept.
  per_site[kStrongSite] =
      all(std::max(system.constants.strong_sites_mol, kLeastTotal)) / per_site[kStrongSite];
  per_site[kWeakSite] = all(std::max(system.constants.weak_sites_mol, kLeastTotal)) / per_site[kWeakSite];
  const Lanes weight = weight_of(block.solid[kOxide]);
  for (std::size_t index = 0; index < system.on_oxide.size(); ++index) {
    const MassAction& law = system.on_oxide[index];
    const Lanes amount = balance.on_oxide[index] *= per_site[law.terms.back().index];
    for (const Term& term : law.terms)
      add_product(balance.held_by_oxide[term.index], all(term.coefficient), amount);
    add_to_jacobian(law, weight * amount, balance);
  }
  // The factor goes as the root of permittivity x temperature, and so inversely as B, which is 0.32849 at 25
  // C.
  constexpr double kFaraday = 96'485.33;
  const Lanes layer = all(0.1174 * 0.32849 * system.constants.oxide_area_m2 / kFaraday) *
                      hn::Sqrt(block.ionic_strength) / block.debye_b;
  const Lanes rise = exp_of(all(0.5) * block.ln_activity[kPotential]);
  const Lanes fall = all(1) / rise;
  const Lanes counter_charge = all(0.5) * layer * (rise - fall);
  balance.missing[kPotential] = hn::Neg(weight * (balance.held_by_oxide[kPotential] + counter_charge));
  balance.slope[kPotential] = all(0.5) * weight * counter_charge;
  add_product(balance.jacobian[kPotential][kPotential], all(0.25) * weight * layer, rise + fall);
  for (const std::size_t own : {kPotential, kStrongSite, kWeakSite}) balance.held_by_oxide[own] = all(0);
}

// Gaines and Thomas's convention: the activity of an exchanged ion is its share of the capacity.
void add_clay(Block& block, Balance& balance) {
  const std::vector<MassAction>& laws = block.system.on_clay;
  // No share is over 1, and the greatest is at least 1 / their number: a start outside that is brought in.
  Lanes headroom = all(1e6);
  for (std::size_t index = 0; index < laws.size(); ++index) {
    balance.on_clay[index] = ln_quotient(laws[index], block, balance.ln_water);
    headroom = hn::Min(headroom, balance.on_clay[index] * all(-1 / laws[index].terms.back().coefficient));
  }
  const Mask is_outside =
      hn::Or(headroom<all(-0.1), headroom> all(std::log(static_cast<double>(laws.size())) + 0.1));
  block.ln_activity[kClay] += only(is_outside, headroom);
  for (std::size_t index = 0; any(is_outside) && index < laws.size(); ++index)
    balance.on_clay[index] = ln_quotient(laws[index], block, balance.ln_water);

  const Lanes weight = weight_of(block.clay_eq_kg);
  balance.missing[kClay] = weight;
  for (std::size_t index = 0; index < laws.size(); ++index) {
    const double charge = laws[index].terms.back().coefficient;
    const Lanes amount = weight * all(1 / charge) * exp_of(balance.on_clay[index]);
    balance.on_clay[index] = amount;
    for (const Term& term : laws[index].terms)
      take_product(balance.missing[term.index], all(term.coefficient), amount);
    add_to_jacobian(laws[index], amount, balance);
  }
}

void find_balance(Block& block, Balance& balance) {
  const System& system = block.system;
  balance.ln_water = ln_water_at(block.solutes_mol_kg);
  find_molalities(block, balance);
  sum_solutes(block, balance);
  if (!system.on_oxide.empty()) add_oxide(block, balance);
  if (block.conditions.has_clay) {
    add_clay(block, balance);
  } else {
    balance.jacobian[kClay][kClay] = all(1);
  }
  // An unknown that is absent or held gets a diagonal so large that it does not move.
  for (std::size_t row = 0; row < kComponentCount; ++row) {
    const Mask is_free = row == kProton ? every(!block.conditions.ph) : block.is_present[row];
    balance.jacobian[row][row] = choose(is_free, balance.jacobian[row][row], all(1e30));
  }
  for (const std::size_t solid : system.allowed)
    balance.ln_saturation[solid] = ln_quotient(system.solids[solid], block, balance.ln_water);
  if (block.conditions.log_pco2_atm)
    balance.ln_gas_excess = ln_quotient(system.co2_gas, block, balance.ln_water) -
                            all(std::numbers::ln10 * *block.conditions.log_pco2_atm);
}

}  // namespace loadline::speciation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
