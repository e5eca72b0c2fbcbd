// Arithmetic on one sample in each lane of a vector. No lane's result depends on another's.
// Only iteration.cpp includes this and the headers built on it, once for each instruction set: hence no
// guard.

HWY_BEFORE_NAMESPACE();
namespace loadline::speciation::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, EquilibriumSolver::kLanes>;
using Lanes = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
using Unknowns = std::array<Lanes, kMostUnknowns>;
inline constexpr std::size_t kWidth = hn::MaxLanes(Tag());
using Scalars = std::array<double, kWidth>;

HWY_INLINE Lanes all(double value) {
  return hn::Set(Tag(), value);
}
HWY_INLINE Mask every(bool value) {
  return hn::FirstN(Tag(), value ? kWidth : 0);
}
HWY_INLINE bool any(Mask mask) {
  return !hn::AllFalse(Tag(), mask);
}
HWY_INLINE Mask but_not(Mask mask, Mask excluded) {
  return hn::AndNot(excluded, mask);
}
HWY_INLINE Lanes only(Mask mask, Lanes value) {
  return hn::IfThenElseZero(mask, value);
}
HWY_INLINE Lanes choose(Mask mask, Lanes yes, Lanes no) {
  return hn::IfThenElse(mask, yes, no);
}
HWY_INLINE Lanes held_to(Lanes value, double least, double most) {
  return hn::Min(hn::Max(value, all(least)), all(most));
}
HWY_INLINE void add_product(Lanes& sum, Lanes left, Lanes right) {
  sum = hn::MulAdd(left, right, sum);
}
HWY_INLINE void take_product(Lanes& sum, Lanes left, Lanes right) {
  sum = hn::NegMulAdd(left, right, sum);
}
HWY_INLINE Lanes lanes_of(const Scalars& values) {
  return hn::LoadU(Tag(), values.data());
}
HWY_INLINE Scalars scalars_of(Lanes lanes) {
  Scalars values;
  hn::StoreU(lanes, Tag(), values.data());
  return values;
}

HWY_NOINLINE Lanes ln_of(Lanes value) {
  return hn::Log(Tag(), held_to(value, 1e-300, 1e300));
}

/// e^x to 2e-13, for x held to the range from -150 to 50, in which no product overflows or is subnormal.
/// So bounded, it takes half the instructions of the library's.
HWY_INLINE Lanes exp_of(Lanes x) {
  x = held_to(x, -150, 50);
  // x = k ln 2 + r. Adding 1.5 x 2^52 rounds, and leaves k in the low bits.
  const Lanes shifted = hn::MulAdd(x, all(std::numbers::log2e), all(0x1.8p52));
  const Lanes r = hn::NegMulAdd(shifted - all(0x1.8p52), all(std::numbers::ln2), x);
  const Lanes r2 = r * r;
  Lanes even = hn::MulAdd(r2, all(1.0 / 3628800), all(1.0 / 40320));
  Lanes odd = hn::MulAdd(r2, all(1.0 / 362880), all(1.0 / 5040));
  even = hn::MulAdd(hn::MulAdd(hn::MulAdd(even, r2, all(1.0 / 720)), r2, all(1.0 / 24)), r2, all(0.5));
  odd = hn::MulAdd(hn::MulAdd(hn::MulAdd(odd, r2, all(1.0 / 120)), r2, all(1.0 / 6)), r2, all(1));
  const Lanes series = hn::MulAdd(odd, r, hn::MulAdd(even, r2, all(1)));
  const hn::RebindToUnsigned<Tag> bits;
  return hn::BitCast(Tag(), hn::BitCast(bits, series) + hn::ShiftLeft<52>(hn::BitCast(bits, shifted)));
}

/// `start` plus each term's coefficient times its value.
HWY_INLINE Lanes sum_of(const std::vector<Term>& terms, const Lanes* values, Lanes start) {
  for (const Term& term : terms) add_product(start, all(term.coefficient), values[term.index]);
  return start;
}

}  // namespace loadline::speciation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
