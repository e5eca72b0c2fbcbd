// One step of Newton's method. With J the Jacobian of the mass balances, it solves
//   J dx + the sum of column[k] z[k] = what is missing,     row[k] . dx + diagonal[k] z[k] = target[k],
// where each border k is the ionic strength, the gas or a saturated solid. J is sparse and positive definite,
// and the borders leave a system of three or four unknowns. See lanes.hpp for the lack of a guard.
#include "engine/speciation/balance.hpp"

HWY_BEFORE_NAMESPACE();
namespace loadline::speciation::HWY_NAMESPACE {

class NewtonStep {
 public:
  /// Also settles which solids are saturated after the step, for the `moving` lanes. Factors the Jacobian in
  /// place.
  void take(Block& block, Balance& balance, Mask moving);
  /// d ln(H+ activity) / d(total H).
  Lanes proton_response() const;

  Unknowns change;
  Lanes ln_strength_change;
  std::array<Lanes, kMostSolids> solid;  ///< After the step.
  Lanes gas;                             ///< Lost to the air.
  Mask is_settled;                       ///< No solid is negative or supersaturated after it.

 private:
  // Borders are numbered as the solids, and then:
  static constexpr std::size_t kStrength = kMostSolids;
  static constexpr std::size_t kGas = kMostSolids + 1;
  static constexpr std::size_t kMostBorders = kMostSolids + 2;
  using Small = std::array<Lanes, kMostBorders>;

  struct Border {
    Unknowns column;  // Both are reduced by J's factor, and the row is divided by its pivots.
    Unknowns row;
    Lanes target;
    Mask is_on;
  };

  void factor(Balance& balance);
  void reduce(Unknowns& values) const;
  void substitute_back(Unknowns& values) const;
  Lanes dot(const Unknowns& left, const Unknowns& right) const;
  void set_strength_border(const Block& block, const Balance& balance);
  void set_border(std::size_t border, const MassAction& law, Lanes ln_excess, const Unknowns* sorbed);
  void factor_borders();
  void solve_borders(Small& values) const;
  void solve(const Block& block, const Balance& balance);
  Mask switch_one_solid(Block& block, const Balance& balance, Mask moving) const;

  const Pattern* pattern_ = nullptr;
  const std::array<Unknowns, kMostUnknowns>* factor_ = nullptr;
  Unknowns inverse_pivot_;
  std::array<Border, kMostBorders> borders_;
  std::uint32_t prepared_ = 0;  // The solids whose borders are set.
  Lanes strength_diagonal_;
  std::array<std::size_t, kMostBorders> in_use_;
  std::size_t used_ = 0;
  std::array<Small, kMostBorders> small_;  // Its LU factors, with the inverse of each pivot.
};

// J = L D L', from the last unknown to the first.
void NewtonStep::factor(Balance& balance) {
  std::array<Unknowns, kMostUnknowns>& matrix = balance.jacobian;
  for (std::size_t row = 0; row < pattern_->unknowns; ++row)
    inverse_pivot_[row] = all(1e-14) * matrix[row][row];
  for (std::size_t last = pattern_->unknowns; last-- > 0;) {
    const Lanes inverse = inverse_pivot_[last] = all(1) / hn::Max(matrix[last][last], inverse_pivot_[last]);
    const std::vector<std::size_t>& links = pattern_->links[last];
    for (std::size_t link = links.size(); link-- > 0;) {
      const std::size_t row = links[link];
      const Lanes ratio = matrix[last][row] * inverse;
      for (std::size_t other = 0; other <= link; ++other)
        take_product(matrix[row][links[other]], ratio, matrix[last][links[other]]);
      matrix[last][row] = ratio;
    }
  }
  factor_ = &matrix;
}

void NewtonStep::reduce(Unknowns& values) const {
  for (std::size_t last = pattern_->unknowns; last-- > 1;) {
    const Lanes value = values[last];
    for (const std::size_t row : pattern_->links[last])
      take_product(values[row], (*factor_)[last][row], value);
  }
}

void NewtonStep::substitute_back(Unknowns& values) const {
  for (std::size_t row = 0; row < pattern_->unknowns; ++row) {
    Lanes value = values[row] * inverse_pivot_[row];
    for (const std::size_t earlier : pattern_->links[row])
      take_product(value, (*factor_)[row][earlier], values[earlier]);
    values[row] = value;
  }
}

HWY_INLINE Lanes NewtonStep::dot(const Unknowns& left, const Unknowns& right) const {
  Lanes sum = all(0);
  for (std::size_t row = 0; row < pattern_->unknowns; ++row) add_product(sum, left[row], right[row]);
  return sum;
}

// Far from the solution the ionic strength only follows the molalities, a step behind.
void NewtonStep::set_strength_border(const Block& block, const Balance& balance) {
  Border& border = borders_[kStrength];
  for (std::size_t row = 0; row < pattern_->unknowns; ++row) {
    border.column[row] = only(block.is_near, balance.slope[row]);
    border.row[row] = only(block.is_near, balance.strength_by_unknown[row]);
  }
  reduce(border.column);
  reduce(border.row);
  for (std::size_t row = 0; row < pattern_->unknowns; ++row) border.row[row] *= inverse_pivot_[row];
  // The log of a ratio near 1 is twice the difference over the sum.
  const Lanes found = balance.ionic_strength;
  border.target = all(2) * found * (block.ionic_strength - found) / (block.ionic_strength + found);
  border.is_on = every(true);
  strength_diagonal_ = only(block.is_near, balance.strength_slope) - found;
}

// A mole of ferrihydrite takes from the water what is `sorbed` on it, too.
void NewtonStep::set_border(std::size_t index, const MassAction& law, Lanes ln_excess,
                            const Unknowns* sorbed) {
  Border& border = borders_[index];
  for (Lanes& value : border.column) value = all(0);
  for (const Term& term : law.terms) border.column[term.index] = all(term.coefficient);
  reduce(border.column);
  for (std::size_t row = 0; row < pattern_->unknowns; ++row)
    border.row[row] = border.column[row] * inverse_pivot_[row];
  if (sorbed != nullptr) {
    Unknowns more;
    for (std::size_t row = 0; row < pattern_->unknowns; ++row) more[row] = (*sorbed)[row];
    reduce(more);
    for (std::size_t row = 0; row < pattern_->unknowns; ++row) border.column[row] += more[row];
  }
  border.target = hn::Neg(ln_excess);
  border.is_on = every(true);
}

// A border that is off in a lane is a row and column of the identity there, and so changes no bit of the
// rest.
void NewtonStep::factor_borders() {
  Small least;
  for (std::size_t i = 0; i < used_; ++i) {
    const Border& border = borders_[in_use_[i]];
    for (std::size_t j = 0; j < used_; ++j) {
      const Border& other = borders_[in_use_[j]];
      small_[i][j] =
          choose(hn::And(border.is_on, other.is_on), dot(border.row, other.column), all(i == j ? 1 : 0));
    }
    least[i] = all(1e-13) * hn::Abs(small_[i][i]);
  }
  small_[0][0] -= strength_diagonal_;
  for (std::size_t k = 0; k < used_; ++k) {
    // Solids that the phase rule keeps apart leave no pivot. With a tiny one, one of them turns negative, and
    // goes.
    small_[k][k] = all(1) / choose(hn::Abs(small_[k][k]) > least[k], small_[k][k], least[k]);
    for (std::size_t i = k + 1; i < used_; ++i) {
      small_[i][k] *= small_[k][k];
      for (std::size_t j = k + 1; j < used_; ++j) take_product(small_[i][j], small_[i][k], small_[k][j]);
    }
  }
}

void NewtonStep::solve_borders(Small& values) const {
  for (std::size_t i = 0; i < used_; ++i) {
    for (std::size_t j = 0; j < i; ++j) take_product(values[i], small_[i][j], values[j]);
  }
  for (std::size_t i = used_; i-- > 0;) {
    for (std::size_t j = i + 1; j < used_; ++j) take_product(values[i], small_[i][j], values[j]);
    values[i] *= small_[i][i];
  }
}

// With the solids that are now taken as saturated.
void NewtonStep::solve(const Block& block, const Balance& balance) {
  const System& system = block.system;
  used_ = 0;
  in_use_[used_++] = kStrength;
  if (block.conditions.log_pco2_atm) in_use_[used_++] = kGas;
  const std::size_t first_solid = used_;
  for (std::size_t row = 0; row < pattern_->unknowns; ++row) change[row] = balance.missing[row];
  for (const std::size_t index : system.allowed) {
    solid[index] = only(block.is_saturated[index], block.solid[index]);
    if (!any(block.is_saturated[index])) continue;
    const bool sorbs = index == kOxide && !system.on_oxide.empty();
    if ((prepared_ >> index & 1U) == 0)
      set_border(index, system.solids[index], balance.ln_saturation[index],
                 sorbs ? &balance.held_by_oxide : nullptr);
    prepared_ |= 1U << index;
    borders_[index].is_on = block.is_saturated[index];
    in_use_[used_++] = index;
    for (const Term& term : system.solids[index].terms)
      take_product(change[term.index], all(term.coefficient), solid[index]);
    for (std::size_t row = 0; sorbs && row < kComponentCount; ++row)
      take_product(change[row], balance.held_by_oxide[row], solid[index]);
  }
  reduce(change);
  factor_borders();

  Small amounts;
  for (std::size_t i = 0; i < used_; ++i) {
    const Border& border = borders_[in_use_[i]];
    amounts[i] = only(border.is_on, dot(border.row, change) - border.target);
  }
  solve_borders(amounts);
  for (std::size_t i = 0; i < used_; ++i) {
    const Unknowns& column = borders_[in_use_[i]].column;
    for (std::size_t row = 0; row < pattern_->unknowns; ++row)
      take_product(change[row], column[row], amounts[i]);
    if (i >= first_solid) solid[in_use_[i]] += amounts[i];
  }
  substitute_back(change);
  ln_strength_change = amounts[0];
  gas = block.conditions.log_pco2_atm ? amounts[1] : all(0);
}

// Murty's rule, which cannot cycle: switch the first solid that the step would leave negative or
// supersaturated.
Mask NewtonStep::switch_one_solid(Block& block, const Balance& balance, Mask moving) const {
  Mask switched = every(false);
  for (const std::size_t index : block.system.allowed) {
    Mask& is_saturated = block.is_saturated[index];
    const Lanes ln_saturation =
        sum_of(block.system.solids[index].terms, change.data(), balance.ln_saturation[index]);
    const Mask forms = but_not(hn::And(block.can_form[index], ln_saturation > all(1e-10)), is_saturated);
    const Mask switches = hn::And(but_not(moving, switched), hn::Or(forms, solid[index] < all(0)));
    is_saturated = hn::Xor(is_saturated, switches);
    switched = hn::Or(switched, switches);
  }
  return switched;
}

void NewtonStep::take(Block& block, Balance& balance, Mask moving) {
  constexpr int kMostSwitches = 40;
  pattern_ = &block.pattern;
  prepared_ = 0;
  factor(balance);
  set_strength_border(block, balance);
  if (block.conditions.log_pco2_atm) set_border(kGas, block.system.co2_gas, balance.ln_gas_excess, nullptr);
  for (int round = 0; round < kMostSwitches; ++round) {
    solve(block, balance);
    const Mask switched = switch_one_solid(block, balance, moving);
    is_settled = hn::Not(switched);
    if (!any(switched)) return;
  }
}

// H is eliminated last, so a unit of it needs no reduction and no substitution.
Lanes NewtonStep::proton_response() const {
  Small amounts;
  for (std::size_t i = 0; i < used_; ++i)
    amounts[i] = only(borders_[in_use_[i]].is_on, borders_[in_use_[i]].row[kProton]);
  solve_borders(amounts);
  Lanes left = all(1);
  for (std::size_t i = 0; i < used_; ++i)
    take_product(left, borders_[in_use_[i]].column[kProton], amounts[i]);
  return left * inverse_pivot_[kProton];
}

}  // namespace loadline::speciation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
