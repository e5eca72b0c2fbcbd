#include "engine/numerics/vector_math.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <numbers>

// Highway compiles this file once for each instruction set. These add build time and no speed.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/numerics/vector_math.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace loadline::vector_math::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<double>;
using Vector = hn::Vec<Tag>;

HWY_INLINE Vector all(double value) {
  return hn::Set(Tag(), value);
}

// out[i] = Formula(inputs[i]...). The last few values go through a padded copy.
template <class Formula, class... Input>
HWY_INLINE void map(const Formula& formula, std::size_t count, double* out, const Input*... inputs) {
  const std::size_t lanes = hn::Lanes(Tag());
  std::size_t i = 0;
  for (; i + lanes <= count; i += lanes) hn::StoreU(formula(hn::LoadU(Tag(), inputs + i)...), Tag(), out + i);
  if (i == count) return;
  using Padded = std::array<double, hn::MaxLanes(Tag())>;
  const auto pad = [&](const double* input) {
    Padded padded{};
    std::copy(input + i, input + count, padded.begin());
    return padded;
  };
  Padded result{};
  hn::StoreU(formula(hn::LoadU(Tag(), pad(inputs).data())...), Tag(), result.data());
  std::copy_n(result.begin(), count - i, out + i);
}

// Below e^-200 nothing is left; stopping there keeps slow subnormal numbers out of the stream.
HWY_INLINE Vector bounded_exp(Vector x) {
  const Vector value = hn::Exp(Tag(), hn::Min(hn::Max(x, all(-200)), all(700)));
  return hn::IfThenZeroElse(x < all(-200), value);
}

// (e^-from - e^-to) / (to - from), which is e^-mid x sinh(y) / y for y = (to - from) / 2.
HWY_INLINE Vector survival(Vector from, Vector to) {
  const Vector y = all(0.5) * (to - from);
  const Vector y2 = y * y;
  const auto is_wide = y2 > all(1);
  const Vector x = hn::Min(y2, all(1));
  Vector series = hn::MulAdd(x, all(1.0 / 6227020800), all(1.0 / 39916800));
  for (const double term : {1.0 / 362880, 1.0 / 5040, 1.0 / 120, 1.0 / 6, 1.0})
    series = hn::MulAdd(x, series, all(term));
  const Vector narrow = bounded_exp(hn::Neg(from + y)) * series;
  if (hn::AllFalse(Tag(), is_wide)) return narrow;
  const Vector span = hn::IfThenElse(is_wide, to - from, all(1));
  return hn::IfThenElse(is_wide, (bounded_exp(hn::Neg(from)) - bounded_exp(hn::Neg(to))) / span, narrow);
}

struct Exp {
  HWY_INLINE Vector operator()(Vector x) const { return bounded_exp(x); }
};
struct Pow {
  double power;
  HWY_INLINE Vector operator()(Vector x) const {
    const Vector log = hn::Log(Tag(), hn::Max(x, all(1e-300)));
    return hn::IfThenElseZero(x > all(0), bounded_exp(all(power) * log));
  }
};
struct LogOfPhRatio {
  double b;
  HWY_INLINE Vector operator()(Vector acidity) const {
    return all(2 * b) * hn::CopySign(hn::Log(Tag(), hn::Max(hn::Abs(acidity), all(1))), acidity);
  }
};
struct LogOfInverseProtons {
  double a;
  HWY_INLINE Vector operator()(Vector log_ratio) const {
    return all(std::numbers::ln10) * hn::Min(all(a) * bounded_exp(log_ratio), all(14));
  }
};
struct Damp {
  HWY_INLINE Vector operator()(Vector amount, Vector exposure) const {
    return amount * survival(all(0), exposure);
  }
};
struct RelativeJump {
  double negligible;
  HWY_INLINE Vector operator()(Vector jump, Vector from, Vector to) const {
    return hn::Max(jump, hn::Abs(to - from) / (hn::Min(hn::Abs(from), hn::Abs(to)) + all(negligible)));
  }
};
struct MeanSurvival {
  HWY_INLINE Vector operator()(Vector from, Vector to) const { return survival(from, to); }
};
struct Decay {
  HWY_INLINE Vector operator()(Vector amount, Vector rate, Vector from, Vector to) const {
    return amount * survival(rate * from, rate * to);
  }
};

void exp_of(double* x, std::size_t count) {
  map(Exp{}, count, x, x);
}
void pow_of(double* x, std::size_t count, double power) {
  map(Pow{power}, count, x, x);
}
void inverse_proton_activity_of(double a, double b, const double* acidity, std::size_t count, double* out) {
  // In three passes: as one, its chain of dependent instructions is too long for the processor to overlap.
  map(LogOfPhRatio{b}, count, out, acidity);
  map(LogOfInverseProtons{a}, count, out, out);
  map(Exp{}, count, out, out);
}
void damp_of(const double* exposure, std::size_t count, double* amount) {
  map(Damp{}, count, amount, amount, exposure);
}
void relative_jumps_of(const double* value, double negligible, std::size_t count, double* jumps) {
  map(RelativeJump{negligible}, count, jumps, jumps, value, value + 1);
}
double greatest_of(const double* values, std::size_t count) {
  Vector most = all(-std::numeric_limits<double>::infinity());
  std::size_t i = 0;
  for (; i + hn::Lanes(Tag()) <= count; i += hn::Lanes(Tag()))
    most = hn::Max(most, hn::LoadU(Tag(), values + i));
  double found = hn::GetLane(hn::MaxOfLanes(Tag(), most));
  for (; i < count; ++i) found = std::max(found, values[i]);
  return found;
}
std::size_t count_above_of(const double* values, std::size_t count, double limit) {
  std::size_t above = 0;
  std::size_t i = 0;
  for (; i + hn::Lanes(Tag()) <= count; i += hn::Lanes(Tag()))
    above += hn::CountTrue(Tag(), hn::LoadU(Tag(), values + i) > all(limit));
  for (; i < count; ++i) above += values[i] > limit ? 1 : 0;
  return above;
}
double dot_of(const double* a, const double* b, std::size_t count) {
  // Four sums, since each addition waits on the last.
  const std::size_t lanes = hn::Lanes(Tag());
  const auto add = [&](Vector sum, std::size_t at) HWY_ATTR {
    return hn::MulAdd(hn::LoadU(Tag(), a + at), hn::LoadU(Tag(), b + at), sum);
  };
  Vector first = all(0);
  Vector second = first;
  Vector third = first;
  Vector fourth = first;
  std::size_t i = 0;
  for (; i + 4 * lanes <= count; i += 4 * lanes) {
    first = add(first, i);
    second = add(second, i + lanes);
    third = add(third, i + 2 * lanes);
    fourth = add(fourth, i + 3 * lanes);
  }
  for (; i + lanes <= count; i += lanes) first = add(first, i);
  double sum = hn::GetLane(hn::SumOfLanes(Tag(), (first + second) + (third + fourth)));
  for (; i < count; ++i) sum += a[i] * b[i];
  return sum;
}
void mean_survival_of(const double* from, const double* to, std::size_t count, double* out) {
  map(MeanSurvival{}, count, out, from, to);
}
void decay_of(const double* rate, const double* exposure, std::size_t count, double* amount) {
  map(Decay{}, count, amount, amount, rate, exposure, exposure + 1);
}
// Where a vector of steps points, as the first value and each lane's offset from it.
struct Window {
  std::size_t first;
  decltype(hn::IndicesFromVec(Tag(), hn::Zero(hn::RebindToUnsigned<Tag>()))) offsets;

  HWY_INLINE Vector of(const double* values) const {
    return hn::TableLookupLanes(hn::LoadU(Tag(), values + first), offsets);
  }
};

// Lanes past the end hold anything, so offsets are masked to stay within the vector.
HWY_INLINE Window window_at(std::size_t first, hn::Vec<hn::RebindToUnsigned<Tag>> indices) {
  const hn::RebindToUnsigned<Tag> wide;
  return {first, hn::IndicesFromVec(
                     Tag(), hn::And(indices - hn::Set(wide, first), hn::Set(wide, hn::Lanes(wide) - 1)))};
}
HWY_INLINE Window window_at(const std::uint32_t* index) {
  return window_at(
      *index, hn::PromoteTo(hn::RebindToUnsigned<Tag>(), hn::LoadU(hn::Rebind<std::uint32_t, Tag>(), index)));
}

// These write whole vectors, into the slack of a Buffer.
void look_up_of(const double* values, const std::uint32_t* index, std::size_t count, double* out) {
  for (std::size_t i = 0; i < count; i += hn::Lanes(Tag()))
    hn::StoreU(window_at(index + i).of(values), Tag(), out + i);
}
void blend_of(const double* share, const double* left, const std::uint32_t* left_index, const double* right,
              const std::uint32_t* right_index, std::size_t count, double* out) {
  for (std::size_t i = 0; i < count; i += hn::Lanes(Tag())) {
    const Vector part = hn::LoadU(Tag(), share + i);
    const Vector from_right = (all(1) - part) * window_at(right_index + i).of(right);
    hn::StoreU(hn::MulAdd(part, window_at(left_index + i).of(left), from_right), Tag(), out + i);
  }
}
void scale_and_add_of(const double* factor, const double* addend, const std::uint32_t* index,
                      const double* values, std::size_t count, double* out) {
  for (std::size_t i = 0; i < count; i += hn::Lanes(Tag())) {
    const Window window = window_at(index + i);
    hn::StoreU(hn::MulAdd(window.of(factor), hn::LoadU(Tag(), values + i), window.of(addend)), Tag(),
               out + i);
  }
}
struct Moment {
  Window day;
  Vector part;
};
HWY_INLINE Moment moment_at(const double* times) {
  const Vector time = hn::LoadU(Tag(), times);
  const Vector day = hn::Floor(hn::Max(time, all(0)));
  // Adding 2^52 leaves a whole number in a double's low bits.
  const auto index = hn::BitCast(hn::RebindToUnsigned<Tag>(), day + all(0x1p52));
  return {window_at(static_cast<std::size_t>(std::max(*times, 0.0)), index), time - day};
}
void integrate_daily_of(const double* rate, const double* total, const double* from, const double* to,
                        std::size_t count, double* out) {
  for (std::size_t i = 0; i < count; i += hn::Lanes(Tag())) {
    const Moment first = moment_at(from + i);
    const Moment last = moment_at(to + i);
    const Vector within_days = last.part * last.day.of(rate) - first.part * first.day.of(rate);
    hn::StoreU(hn::Abs(last.day.of(total) - first.day.of(total) + within_days), Tag(), out + i);
  }
}

const char* target_name() {
  return hwy::TargetName(HWY_TARGET);
}

}  // namespace loadline::vector_math::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace loadline::vector_math {

HWY_EXPORT(exp_of);
HWY_EXPORT(pow_of);
HWY_EXPORT(inverse_proton_activity_of);
HWY_EXPORT(mean_survival_of);
HWY_EXPORT(decay_of);
HWY_EXPORT(damp_of);
HWY_EXPORT(relative_jumps_of);
HWY_EXPORT(greatest_of);
HWY_EXPORT(count_above_of);
HWY_EXPORT(dot_of);
HWY_EXPORT(look_up_of);
HWY_EXPORT(blend_of);
HWY_EXPORT(scale_and_add_of);
HWY_EXPORT(integrate_daily_of);
HWY_EXPORT(target_name);

void exp(std::span<double> x) {
  HWY_DYNAMIC_DISPATCH(exp_of)(x.data(), x.size());
}

void pow(std::span<double> x, double power) {
  HWY_DYNAMIC_DISPATCH(pow_of)(x.data(), x.size(), power);
}

void inverse_proton_activity(double a, double b, std::span<const double> acidity, std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(inverse_proton_activity_of)(a, b, acidity.data(), out.size(), out.data());
}

void mean_survival(std::span<const double> from, std::span<const double> to, std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(mean_survival_of)(from.data(), to.data(), out.size(), out.data());
}

void decay(std::span<const double> rate, std::span<const double> exposure, std::span<double> amount) {
  HWY_DYNAMIC_DISPATCH(decay_of)(rate.data(), exposure.data(), amount.size(), amount.data());
}

void damp(std::span<const double> exposure, std::span<double> amount) {
  HWY_DYNAMIC_DISPATCH(damp_of)(exposure.data(), amount.size(), amount.data());
}

void raise_to_relative_jumps(std::span<const double> value, double negligible, std::span<double> jumps) {
  HWY_DYNAMIC_DISPATCH(relative_jumps_of)(value.data(), negligible, jumps.size(), jumps.data());
}

double greatest(std::span<const double> values) {
  return HWY_DYNAMIC_DISPATCH(greatest_of)(values.data(), values.size());
}

std::size_t count_above(std::span<const double> values, double limit) {
  return HWY_DYNAMIC_DISPATCH(count_above_of)(values.data(), values.size(), limit);
}

double dot(std::span<const double> a, std::span<const double> b) {
  return HWY_DYNAMIC_DISPATCH(dot_of)(a.data(), b.data(), a.size());
}

void look_up(const Buffer<double>& values, const Steps& index, double* out) {
  HWY_DYNAMIC_DISPATCH(look_up_of)(values.data(), index.data(), index.size(), out);
}

void blend(const Buffer<double>& share, const Buffer<double>& left, const Steps& left_index,
           const Buffer<double>& right, const Steps& right_index, double* out) {
  HWY_DYNAMIC_DISPATCH(blend_of)
  (share.data(), left.data(), left_index.data(), right.data(), right_index.data(), share.size(), out);
}

void scale_and_add(const Buffer<double>& factor, const Buffer<double>& addend, const Steps& index,
                   const Buffer<double>& values, double* out) {
  HWY_DYNAMIC_DISPATCH(scale_and_add_of)
  (factor.data(), addend.data(), index.data(), values.data(), index.size(), out);
}

void integrate_daily(const Buffer<double>& rate, const Buffer<double>& total, const Buffer<double>& from,
                     const Buffer<double>& to, double* out) {
  HWY_DYNAMIC_DISPATCH(integrate_daily_of)
  (rate.data(), total.data(), from.data(), to.data(), from.size(), out);
}

std::string_view instruction_set() {
  return HWY_DYNAMIC_DISPATCH(target_name)();
}

void use_vector_instructions(bool use) {
  hwy::DisableTargets(use ? 0 : ~HWY_STATIC_TARGET);
}

}  // namespace loadline::vector_math
#endif
