// The transcendental work of the reaction step, over arrays, on the widest vector instructions that
// the processor has. Arguments must be finite.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "engine/numerics/buffer.hpp"

namespace loadline::vector_math {

/// x = e^x.
void exp(std::span<double> x);

/// x = x^power, or 0 where x is 0.
void pow(std::span<double> x, double power);

/// out = 10^pH, which is 1 / [H+], for pH = a x max(1, A^2)^(b x sign A) held to 14.
void inverse_proton_activity(double a, double b, std::span<const double> acidity, std::span<double> out);

/// out = the mean of e^-K as K runs evenly from `from` to `to`.
void mean_survival(std::span<const double> from, std::span<const double> to, std::span<double> out);

/// Multiplies amount[i] by the mean of e^-K as K runs from rate[i] x exposure[i] to rate[i] x exposure[i +
/// 1].
void decay(std::span<const double> rate, std::span<const double> exposure, std::span<double> amount);

/// Multiplies each amount by (1 - e^-K) / K.
void damp(std::span<const double> exposure, std::span<double> amount);

/// Raises jumps[i] to the step from value[i] to value[i + 1], over the lesser magnitude plus `negligible`.
void raise_to_relative_jumps(std::span<const double> value, double negligible, std::span<double> jumps);

/// The greatest value; minus infinity if there is none. Infinities are allowed.
double greatest(std::span<const double> values);

/// How many are above the limit.
std::size_t count_above(std::span<const double> values, double limit);

/// The sum of a[i] x b[i].
double dot(std::span<const double> a, std::span<const double> b);

// Parcels keep their order, so the indices that link them rise by 0 or 1 at a time. A vector of such indices
// points into one vector of values, which a load and a shuffle fetch many times faster than a gather.
// Each `out` runs to the end of a Buffer, whose slack may be written.
using Steps = Buffer<std::uint32_t>;

/// out[i] = values[index[i]].
void look_up(const Buffer<double>& values, const Steps& index, double* out);

/// out[i] = share[i] x left[left_index[i]] + (1 - share[i]) x right[right_index[i]].
void blend(const Buffer<double>& share, const Buffer<double>& left, const Steps& left_index,
           const Buffer<double>& right, const Steps& right_index, double* out);

/// out[i] = factor[index[i]] x values[i] + addend[index[i]].
void scale_and_add(const Buffer<double>& factor, const Buffer<double>& addend, const Steps& index,
                   const Buffer<double>& values, double* out);

/// out[i] = the integral of a daily rate from from[i] to to[i], given its total up to each day's start. Times
/// rise by no more than a day at a time; before 0, the first day's rate holds.
void integrate_daily(const Buffer<double>& rate, const Buffer<double>& total, const Buffer<double>& from,
                     const Buffer<double>& to, double* out);

/// The instructions in use, such as "AVX2".
std::string_view instruction_set();

/// Turns vector instructions off or on again, for comparison. Not while a simulation runs.
void use_vector_instructions(bool use);

}  // namespace loadline::vector_math
