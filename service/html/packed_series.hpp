// Daily values in one or two letters each. page/data.js unpacks them.
#pragma once

#include <span>
#include <string>

namespace loadline {

/// A value is kept as round(asinh(value / scale) / step): within 0.1% of hypot(value, scale), of either sign.
inline constexpr double kPackingStep = 0.002;

/// Each day's change in that whole number, with its sign as the lowest bit, in base 64 digits: five bits
/// each, lowest first, and a sixth that says more follow. A value that is not finite is a full stop.
std::string packed_series(std::span<const double> values, double scale);

}  // namespace loadline
