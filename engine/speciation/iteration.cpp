#include "engine/speciation/iteration.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>

// Highway compiles this file once for each instruction set. With four lanes, these would add no speed.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3 | HWY_AVX3_DL)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/speciation/iteration.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include "engine/speciation/transfer.hpp"

HWY_BEFORE_NAMESPACE();
namespace loadline::speciation::HWY_NAMESPACE {

// Newton's method gains only a factor of e a step on an amount that is far too high. So where a component is
// out by more than a factor of 4, each is instead scaled to its own total, or to saturation if that comes
// first. Returns the lanes that were.
Mask rescale(Block& block, const Balance& balance, Mask moving, Mask may_rise) {
  constexpr double kGross = 4;
  constexpr double kLnGross = 2 * std::numbers::ln2;
  const System& system = block.system;
  const bool is_open = block.conditions.log_pco2_atm.has_value();
  Unknowns room;  // How far each log activity may rise.
  for (std::size_t row = 0; row < kComponentCount; ++row) room[row] = only(may_rise, all(100));
  for (const std::size_t solid : system.allowed) {
    const SolidLaw& law = system.solids[solid];
    room[law.metal.index] =
        hn::Min(room[law.metal.index], balance.ln_saturation[solid] * all(-1 / law.metal.coefficient));
    for (const Term& term : law.terms)
      room[term.index] =
          choose(block.is_saturated[solid], hn::Min(room[term.index], all(0)), room[term.index]);
  }

  Unknowns found;
  Mask is_gross = is_open ? hn::Abs(balance.ln_gas_excess) > all(kLnGross) : every(false);
  const std::size_t first = is_open ? kCarbonate + 1 : kCarbonate;
  for (std::size_t row = first; row < kComponentCount; ++row) {
    const Lanes total = block.total[row];
    // Written so that it is exactly what is dissolved, unless there is a surface.
    found[row] = hn::MulAdd(block.solid[kOxide], balance.held_by_oxide[row], balance.dissolved[row]) +
                 hn::ZeroIfNegative(total - balance.dissolved[row] - balance.missing[row]);
    const Mask is_high = hn::Or(found[row] > all(kGross) * total, room[row] < all(-kLnGross));
    const Mask is_low = hn::And(all(kGross) * found[row]<total, room[row]> all(kLnGross));
    is_gross = hn::Or(is_gross, hn::And(block.is_present[row], hn::Or(is_high, is_low)));
  }
  is_gross = hn::And(is_gross, moving);
  if (!any(is_gross)) return is_gross;

  if (is_open) block.ln_activity[kCarbonate] -= only(is_gross, balance.ln_gas_excess);
  for (std::size_t row = first; row < kComponentCount; ++row) {
    const Lanes to_total =
        ln_of(block.total[row] / found[row]) * hn::Min(found[row] / balance.jacobian[row][row], all(1));
    block.ln_activity[row] += only(hn::And(is_gross, block.is_present[row]), hn::Min(to_total, room[row]));
  }
  block.is_near = but_not(block.is_near, is_gross);
  return is_gross;
}

// The greatest change in a log activity; not a number if any is not. A surface counts only where there is
// one.
Lanes length_of(const Block& block, const NewtonStep& step) {
  Lanes length = only(block.is_near, hn::Abs(step.ln_strength_change));
  Lanes sum = step.ln_strength_change;
  for (std::size_t row = 0; row < block.pattern.unknowns; ++row) {
    sum += step.change[row];
    const Mask counts =
        row < kClay ? every(true) : (row == kClay ? block.clay_eq_kg : block.solid[kOxide]) > all(0);
    length = hn::Max(length, only(counts, hn::Abs(step.change[row])));
  }
  return hn::MulAdd(sum, all(0), length);
}

// The molality of all solutes after a share of the step.
Lanes solutes_after(const Block& block, const Balance& balance, const NewtonStep& step, Lanes share) {
  Lanes change = only(block.is_near, balance.solutes_slope * step.ln_strength_change);
  for (std::size_t row = 0; row < kComponentCount; ++row)
    add_product(change, balance.dissolved[row], step.change[row]);
  return held_to(hn::MulAdd(share, change, balance.solutes_mol_kg), 0, 10);
}

// The activity of water lags a step behind, so its error is not squared by the last step.
Mask has_converged(const Block& block, const Balance& balance, const NewtonStep& step, Lanes length) {
  const double tolerance = block.system.options.tolerance;
  const Lanes water_change =
      all(0.017) * hn::Abs(solutes_after(block, balance, step, all(1)) - block.solutes_mol_kg);
  Mask converged = hn::And(hn::And(block.is_near, step.is_settled),
                           hn::And(length < all(tolerance), water_change < all(0.01 * tolerance)));
  if (!block.system.on_oxide.empty()) {
    const Lanes allowed =
        hn::MulAdd(all(10 * tolerance), step.solid[kOxide], all(1e-12) * block.total[kFerric]);
    converged = but_not(converged, hn::Abs(step.solid[kOxide] - block.solid[kOxide]) > allowed);
  }
  return converged;
}

// A long step is cut to its logarithm, which is the exact step for one species alone. In careful steps the
// cut is that which is sure to descend for a species of four components.
Lanes share_to_take(const Block& block, const NewtonStep& step, Lanes length) {
  constexpr double kMostPhStep = 1.5 * std::numbers::ln10;
  if (block.conditions.is_careful) {
    const Lanes reach = all(4) * length;
    return choose(reach > all(0.1), ln_of(all(1) + reach) / reach, all(1));
  }
  if (!any(length > all(1))) return all(1);
  const Lanes share =
      hn::Min((all(1) + ln_of(length)) / length, all(kMostPhStep) / hn::Abs(step.change[kProton]));
  return choose(length > all(1), share, all(1));
}

void advance(Block& block, const Balance& balance, const NewtonStep& step, Lanes length, Mask moving) {
  const bool is_careful = block.conditions.is_careful;
  const Lanes share = share_to_take(block, step, length);
  for (std::size_t row = 0; row < std::min(block.pattern.unknowns, kStrongSite); ++row) {
    const Lanes change = only(moving, share * step.change[row]);
    block.ln_activity[row] += row < kClay ? change : held_to(change, -2, 2);
  }
  for (const std::size_t solid : block.system.allowed) {
    const Lanes most = block.total[block.system.solids[solid].metal.index] *
                       all(1 / block.system.solids[solid].metal.coefficient);
    const Lanes amount = hn::MulAdd(share, step.solid[solid] - block.solid[solid], block.solid[solid]);
    block.solid[solid] = choose(moving, hn::Min(hn::ZeroIfNegative(amount), most), block.solid[solid]);
  }
  // In careful steps the activity coefficients wait until the balances are nearly met.
  const Mask follows = is_careful ? hn::And(moving, length < all(0.1)) : moving;
  const Lanes ln_change = choose(block.is_near, share, all(is_careful ? 0.5 : 1)) * step.ln_strength_change;
  block.solutes_mol_kg = choose(follows, solutes_after(block, balance, step, share), block.solutes_mol_kg);
  block.ionic_strength =
      choose(follows, held_to(block.ionic_strength * exp_of(ln_change), 1e-9, 5), block.ionic_strength);
  const Mask is_near = hn::Max(length, hn::Abs(step.ln_strength_change)) < all(is_careful ? 0.01 : 1);
  block.is_near = hn::Or(hn::And(moving, is_near), but_not(block.is_near, moving));
}

// A lane that has converged stands still, so later rounds find the same step for it, which is taken at the
// end.
void solve_block(Block& block, std::span<const Problem> problems, std::span<WarmStart> starts,
                 std::span<Equilibrium> results) {
  const int most_rounds = block.conditions.is_careful ? 1000 : 40;
  load_problems(problems, block);
  load_starts(starts, block);
  Balance balance;
  NewtonStep step;
  Mask moving = every(true);
  Mask solved = every(false);
  Lanes rounds = all(0);
  Lanes rescales = all(0);  // In a row.
  Lanes length = all(0);
  for (int round = 0; round < most_rounds && any(moving); ++round) {
    rounds += only(moving, all(1));
    find_balance(block, balance);
    const bool may_rescale = !block.conditions.is_careful || round < 5;
    const Mask rescaled = may_rescale ? rescale(block, balance, moving, rescales < all(2)) : every(false);
    rescales = only(rescaled, rescales + all(1));
    const Mask stepping = but_not(moving, rescaled);
    if (!any(hn::Or(stepping, solved))) continue;
    step.take(block, balance, stepping);
    length = length_of(block, step);
    solved = hn::Or(solved, hn::And(stepping, has_converged(block, balance, step, length)));
    moving = but_not(but_not(moving, solved), but_not(stepping, hn::IsFinite(length)));
    if (any(hn::And(stepping, moving))) advance(block, balance, step, length, hn::And(stepping, moving));
  }

  const Scalars rounds_taken = scalars_of(rounds);
  const Scalars is_solved = scalars_of(only(solved, all(1)));
  for (std::size_t lane = 0; lane < results.size(); ++lane) {
    results[lane].solved = is_solved[lane] > 0;
    results[lane].iterations = static_cast<std::uint16_t>(rounds_taken[lane]);
  }
  if (!any(solved)) return;
  Parts parts;
  share_out(block, balance, step, parts);
  advance(block, balance, step, all(0), solved);
  store_results(block, parts, step, balance.ln_water, results);
  store_starts(block, problems, results, starts);
}

void iterate_on(const System& system, const Conditions& conditions, std::span<const Problem> problems,
                std::span<WarmStart> starts, std::span<Equilibrium> results) {
  Block block{system, conditions, conditions.has_clay ? system.with_clay : system.without_clay};
  for (std::size_t first = 0; first < problems.size(); first += kWidth) {
    const std::size_t count = std::min(kWidth, problems.size() - first);
    solve_block(block, problems.subspan(first, count), starts.subspan(first, count),
                results.subspan(first, count));
  }
}

}  // namespace loadline::speciation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace loadline::speciation {

HWY_EXPORT(iterate_on);

void iterate(const System& system, const Conditions& conditions, std::span<const Problem> problems,
             std::span<WarmStart> starts, std::span<Equilibrium> results) {
  HWY_DYNAMIC_DISPATCH(iterate_on)(system, conditions, problems, starts, results);
}

}  // namespace loadline::speciation
#endif
