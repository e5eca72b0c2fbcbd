// From samples into lanes, and from lanes into results. See lanes.hpp for the lack of a guard.
#include "engine/speciation/newton_step.hpp"

HWY_BEFORE_NAMESPACE();
namespace loadline::speciation::HWY_NAMESPACE {

inline constexpr double kAbsentLn = -1e4;

/// One number of each item. Lanes past the last item repeat it.
template <class Item, class Field>
HWY_INLINE Lanes gather(std::span<Item> items, const Field& field) {
  Scalars values;
  for (std::size_t lane = 0; lane < kWidth; ++lane)
    values[lane] = field(items[std::min(lane, items.size() - 1)]);
  return lanes_of(values);
}

template <class Item, class Field>
HWY_INLINE void scatter(Lanes lanes, std::span<Item> items, const Field& field) {
  const Scalars values = scalars_of(lanes);
  for (std::size_t lane = 0; lane < kWidth && lane < items.size(); ++lane) field(items[lane]) = values[lane];
}

void load_problems(std::span<const Problem> problems, Block& block) {
  for (std::size_t row = 0; row < kMostUnknowns; ++row) block.total[row] = all(0);
  for (std::size_t row = 0; row < kComponentCount; ++row) {
    block.total[row] = gather(problems, [&](const Problem& problem) { return problem.totals.values[row]; });
    block.is_present[row] = block.total[row] > all(kLeastTotal);
  }
  block.is_present[kProton] = every(true);
  if (block.conditions.log_pco2_atm) block.is_present[kCarbonate] = every(true);
  for (const std::size_t solid : block.system.allowed) {
    block.can_form[solid] = every(true);
    for (const Term& term : block.system.solids[solid].terms)
      block.can_form[solid] = hn::And(block.can_form[solid], block.is_present[term.index]);
  }
  const Lanes t = gather(problems, [](const Problem& problem) { return problem.temperature_c; });
  block.van_t_hoff =
      gather(problems, [](const Problem& problem) { return van_t_hoff_mol_kj(problem.temperature_c); });
  block.debye_a =
      all(std::numbers::ln10) * hn::MulAdd(hn::MulAdd(all(4.305e-6), t, all(6.6001e-4)), t, all(0.490834));
  block.debye_b = hn::MulAdd(hn::MulAdd(all(1.79e-7), t, all(1.5015e-4)), t, all(0.324626));
  block.clay_eq_kg = gather(problems, [](const Problem& problem) { return problem.clay_eq_kg; });
  block.is_near =
      gather(problems, [](const Problem& problem) { return problem.is_cold ? 1.0 : 0.0; }) == all(0);
}

// Activities are scaled as the totals have changed, but for the metals that a solid controls.
void load_starts(std::span<WarmStart> starts, Block& block) {
  std::array<Mask, kComponentCount> is_controlled;
  for (Mask& mask : is_controlled) mask = every(false);
  is_controlled[kCarbonate] = every(block.conditions.log_pco2_atm.has_value());
  block.solid[kOxide] = all(0);
  for (const std::size_t solid : block.system.allowed) {
    const Lanes was_there = gather(starts, [&](const WarmStart& start) {
      return start.solids.has(static_cast<Solid>(solid)) ? 1.0 : 0.0;
    });
    block.is_saturated[solid] = hn::And(block.can_form[solid], was_there > all(0));
    block.solid[solid] = all(0);
    Mask& controlled = is_controlled[block.system.solids[solid].metal.index];
    controlled = hn::Or(controlled, block.is_saturated[solid]);
  }

  Unknowns before;
  for (std::size_t row = 0; row < kComponentCount; ++row) {
    before[row] = gather(starts, [&](const WarmStart& start) { return start.totals.values[row]; });
    block.ln_activity[row] =
        gather(starts, [&](const WarmStart& start) { return start.ln_activity.values[row]; });
  }
  Lanes ions_before = all(1e-7);
  Lanes ions_now = all(1e-7);
  for (std::size_t row = kProton + 1; row < kComponentCount; ++row) {
    const Mask was_present = before[row] > all(kLeastTotal);
    const Lanes ln_ratio = ln_of(block.total[row] / choose(was_present, before[row], all(1)));
    const Lanes scaled = only(was_present, block.ln_activity[row]) + ln_ratio;
    block.ln_activity[row] = choose(
        block.is_present[row], choose(is_controlled[row], block.ln_activity[row], scaled), all(kAbsentLn));
    const int charge = row == kCarbonate ? 1 : kComponentCharges.values[row];  // Most carbonate is HCO3-.
    const Lanes weight = hn::IfThenZeroElse(is_controlled[row], all(charge * charge));
    add_product(ions_before, weight, before[row]);
    add_product(ions_now, weight, block.total[row]);
  }
  const Lanes dilution = ions_now / ions_before;
  block.ionic_strength = held_to(
      dilution * gather(starts, [](const WarmStart& start) { return start.ionic_strength; }), 1e-9, 5);
  block.solutes_mol_kg =
      dilution * gather(starts, [](const WarmStart& start) { return start.solutes_mol_kg; });
  if (block.system.options.solids.has(Solid::ferrihydrite)) {
    const Lanes oxide = gather(starts, [](const WarmStart& start) { return start.ferrihydrite_mol_kg; });
    const Lanes share = held_to(oxide / hn::Max(before[kFerric], all(kLeastTotal)), 0, 1);
    block.solid[kOxide] = only(block.is_saturated[kOxide], share * block.total[kFerric]);
  }
  block.ln_activity[kClay] = gather(starts, [](const WarmStart& start) { return start.ln_clay_activity; });
  block.ln_activity[kPotential] =
      gather(starts, [](const WarmStart& start) { return -start.surface_potential; });
  block.ln_activity[kStrongSite] = block.ln_activity[kWeakSite] = all(0);
}

/// Where each component is after the last step. Amounts move along their tangents, as in the step's own
/// equations, so that they add up to the totals however loose the tolerance.
struct Parts {
  Unknowns dissolved;
  Unknowns sorbed;
  Unknowns exchanged;
  Lanes h2co3;
};

HWY_INLINE void add_to(Unknowns& parts, const MassAction& law, Lanes amount) {
  for (const Term& term : law.terms) add_product(parts[term.index], all(term.coefficient), amount);
}

HWY_INLINE Lanes molality_after(const Block& block, const Balance& balance, const NewtonStep& step,
                                std::size_t solute) {
  const Lanes growth = sum_of(block.system.solutes[solute].terms, step.change.data(), all(1));
  return hn::ZeroIfNegative(
      hn::MulAdd(balance.molality_slope[solute], step.ln_strength_change, balance.molality[solute] * growth));
}

void share_out(const Block& block, const Balance& balance, const NewtonStep& step, Parts& parts) {
  const System& system = block.system;
  for (std::size_t row = 0; row < kMostUnknowns; ++row) {
    parts.dissolved[row] = block.total[row];
    parts.sorbed[row] = parts.exchanged[row] = all(0);
  }
  for (std::size_t index = 0; index < system.on_oxide.size(); ++index) {
    const MassAction& law = system.on_oxide[index];
    const Lanes oxide =
        hn::MulAdd(block.solid[kOxide], sum_of(law.terms, step.change.data(), all(0)), step.solid[kOxide]);
    add_to(parts.sorbed, law, hn::ZeroIfNegative(oxide) * balance.on_oxide[index]);
  }
  for (std::size_t index = 0; block.conditions.has_clay && index < system.on_clay.size(); ++index) {
    const MassAction& law = system.on_clay[index];
    const Lanes amount =
        balance.on_clay[index] * hn::ZeroIfNegative(sum_of(law.terms, step.change.data(), all(1)));
    add_to(parts.exchanged, law, only(block.clay_eq_kg > all(0), amount));
  }
  for (const std::size_t solid : system.allowed)
    add_to(parts.dissolved, system.solids[solid], hn::Neg(step.solid[solid]));
  add_to(parts.dissolved, system.co2_gas, hn::Neg(step.gas));

  for (std::size_t row = 0; row < kComponentCount; ++row) {
    parts.sorbed[row] = only(block.is_present[row], parts.sorbed[row]);
    parts.exchanged[row] = only(block.is_present[row], parts.exchanged[row]);
    parts.dissolved[row] -= parts.sorbed[row] + parts.exchanged[row];
    // What little is left of a total has lost its digits, and is summed from its species instead.
    const Mask is_summed = row == kProton ? every(block.conditions.ph.has_value())
                                          : parts.dissolved[row] < all(1e-6) * block.total[row];
    if (!any(is_summed)) continue;
    Lanes sum = all(0);
    for (const Share& share : system.shares[row])
      add_product(sum, all(share.count), molality_after(block, balance, step, share.solute));
    parts.dissolved[row] = choose(is_summed, sum, parts.dissolved[row]);
  }
  parts.h2co3 = system.h2co3
                    ? only(block.is_present[kCarbonate], molality_after(block, balance, step, *system.h2co3))
                    : all(0);
}

HWY_INLINE Lanes reported_log(Lanes ln) {
  return hn::Max(ln * all(std::numbers::log10e), all(kAbsentLog));
}

/// The block has taken its last step, whose amounts are the `parts`.
void store_results(const Block& block, const Parts& parts, const NewtonStep& step, Lanes ln_water,
                   std::span<Equilibrium> results) {
  const System& system = block.system;
  for (std::size_t row = 0; row < kComponentCount; ++row) {
    scatter(reported_log(block.ln_activity[row]), results,
            [&](Equilibrium& to) -> double& { return to.log_activity.values[row]; });
    scatter(parts.dissolved[row], results,
            [&](Equilibrium& to) -> double& { return to.dissolved.values[row]; });
    scatter(parts.sorbed[row], results, [&](Equilibrium& to) -> double& { return to.sorbed.values[row]; });
    scatter(parts.exchanged[row], results,
            [&](Equilibrium& to) -> double& { return to.exchanged.values[row]; });
  }
  for (Equilibrium& result : results) {
    result.ph = -result.log_activity[Component::h];
    result.solids = {};
    result.saturation_index.values.fill(kAbsentLog);
  }
  for (const std::size_t solid : system.allowed)
    scatter(step.solid[solid], results, [&](Equilibrium& to) -> double& { return to.solids.values[solid]; });
  for (std::size_t solid = 0; solid < system.solids.size(); ++solid) {
    scatter(reported_log(ln_quotient(system.solids[solid], block, ln_water)), results,
            [&](Equilibrium& to) -> double& { return to.saturation_index.values[solid]; });
  }
  scatter(reported_log(ln_quotient(system.co2_gas, block, ln_water)), results,
          [](Equilibrium& to) -> double& { return to.log_pco2_atm; });
  scatter(block.ionic_strength, results, [](Equilibrium& to) -> double& { return to.ionic_strength; });
  scatter(parts.h2co3, results, [](Equilibrium& to) -> double& { return to.h2co3; });
  scatter(all(0) - step.gas, results, [](Equilibrium& to) -> double& { return to.co2_uptake; });
  scatter(all(std::numbers::log10e) * step.proton_response(), results,
          [](Equilibrium& to) -> double& { return to.log_h_per_total_h; });
}

void store_starts(const Block& block, std::span<const Problem> problems, std::span<const Equilibrium> results,
                  std::span<WarmStart> starts) {
  for (std::size_t row = 0; row < kComponentCount; ++row)
    scatter(block.ln_activity[row], starts,
            [&](WarmStart& to) -> double& { return to.ln_activity.values[row]; });
  scatter(block.solutes_mol_kg, starts, [](WarmStart& to) -> double& { return to.solutes_mol_kg; });
  scatter(block.ln_activity[kClay], starts, [](WarmStart& to) -> double& { return to.ln_clay_activity; });
  scatter(hn::Neg(block.ln_activity[kPotential]), starts,
          [](WarmStart& to) -> double& { return to.surface_potential; });
  for (std::size_t lane = 0; lane < starts.size(); ++lane) {
    WarmStart& start = starts[lane];
    start.totals = problems[lane].totals;
    start.totals[Component::co3] += results[lane].co2_uptake;
    start.ionic_strength = results[lane].ionic_strength;
    start.ferrihydrite_mol_kg = results[lane].solids[Solid::ferrihydrite];
    start.solids = {};
    for (const std::size_t solid : block.system.allowed)
      start.solids.bits |= (results[lane].solids.values[solid] > 0 ? 1U : 0U) << solid;
  }
}

}  // namespace loadline::speciation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
