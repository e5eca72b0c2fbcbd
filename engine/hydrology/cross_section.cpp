#include "engine/hydrology/cross_section.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace loadline {
namespace {

// Eq. 27. `perimeter_per_depth` is d(perimeter) / d(depth).
CrossSection at_normal_depth(const Channel& channel, double area_m2, double top_width_m, double perimeter_m,
                             double perimeter_per_depth) {
  const double radius_m = area_m2 / perimeter_m;
  const double velocity_m_s = std::cbrt(radius_m * radius_m) * std::sqrt(channel.slope) / channel.manning_n;
  return {.area_m2 = area_m2,
          .top_width_m = top_width_m,
          .hydraulic_radius_m = radius_m,
          .flow_m3_s = velocity_m_s * area_m2,
          .celerity_m_s = velocity_m_s * (5.0 / 3 - 2.0 / 3 * radius_m * perimeter_per_depth / top_width_m)};
}

CrossSection within_banks(const Channel& channel, double area_m2) {
  const double b = channel.bottom_width_m;
  const double z = channel.side_slope;
  // A = (b + z h) h and T = b + 2 z h give T^2 = b^2 + 4 z A.
  const double top_width_m = std::sqrt(b * b + 4 * z * area_m2);
  const double depth_m = 2 * area_m2 / (b + top_width_m);
  const double banks = 2 * std::sqrt(1 + z * z);
  return at_normal_depth(channel, area_m2, top_width_m, b + banks * depth_m, banks);
}

// Eq. 28-29. The whole plain is wetted at once, so just over the banks they give less flow than a full
// channel carries. The flow is held at that of the full channel until they give more.
CrossSection over_banks(const Channel& channel, double area_m2) {
  const CrossSection full = within_banks(channel, channel.bank_full_area_m2());
  const double width_m = channel.flood_plain_width_m;
  const double perimeter_m = full.area_m2 / full.hydraulic_radius_m + (width_m - full.top_width_m) +
                             2 * (area_m2 - full.area_m2) / width_m;
  CrossSection section = at_normal_depth(channel, area_m2, width_m, perimeter_m, 2);
  section.piece = 2;
  if (section.flow_m3_s < full.flow_m3_s) {
    section.flow_m3_s = full.flow_m3_s;
    section.celerity_m_s = 0;
    section.piece = 1;
  }
  return section;
}

CrossSection from_rating(const Rating& rating, double area_m2) {
  const std::size_t index = rating.piece_with(area_m2);
  const Rating::Piece& piece = rating.pieces()[index];
  const double log_ratio = std::log(area_m2 / piece.from.area_m2);
  const double flow_m3_s = piece.from.flow_m3_s * std::exp(piece.flow_power * log_ratio);
  return {
      .area_m2 = area_m2,
      .top_width_m = piece.from.top_width_m * std::exp(piece.width_power * log_ratio),
      .hydraulic_radius_m = area_m2 / piece.from.perimeter_m * std::exp(-piece.perimeter_power * log_ratio),
      .flow_m3_s = flow_m3_s,
      .celerity_m_s = piece.flow_power * flow_m3_s / area_m2,
      .piece = index};
}

// Halfway on a log scale, or a long stride towards an open end.
double midway(double low, double high) {
  if (low == 0) return high / 16;
  return std::isinf(high) ? 16 * low : std::sqrt(low) * std::sqrt(high);
}

}  // namespace

CrossSection section_with_area(const Channel& channel, double area_m2) {
  if (area_m2 <= 0) return {.top_width_m = channel.bottom_width_m};
  if (!channel.rating.empty()) return from_rating(channel.rating, area_m2);
  if (channel.has_flood_plain() && area_m2 > channel.bank_full_area_m2()) return over_banks(channel, area_m2);
  return within_banks(channel, area_m2);
}

CrossSection section_where(const Channel& channel, double area_weight, double flow_weight, double total,
                           double guess_m2) {
  if (total <= 0) return section_with_area(channel, 0);
  // The sum is nearly a power of the area, so Newton's method on logarithms needs two or three steps.
  // At a kink it can overshoot or circle, so it is kept within a bracket, which is halved if need be.
  constexpr int kTrustedSteps = 8;
  double low_m2 = 0;
  double high_m2 = std::numeric_limits<double>::infinity();
  CrossSection section = section_with_area(channel, guess_m2);
  for (int step = 0; step < 200; ++step) {
    const double sum = area_weight * section.area_m2 + flow_weight * section.flow_m3_s;
    if (std::abs(sum - total) <= 1e-12 * total) break;
    (sum < total ? low_m2 : high_m2) = section.area_m2;
    const double power = (area_weight + flow_weight * section.celerity_m_s) * section.area_m2 / sum;
    const double newton_m2 = power > 0 ? section.area_m2 * std::pow(total / sum, 1 / power) : 0;
    const bool trusted = newton_m2 > low_m2 && newton_m2 < high_m2 && (step < kTrustedSteps || step % 2 == 0);
    section = section_with_area(channel, trusted ? newton_m2 : midway(low_m2, high_m2));
  }
  return section;
}

void top_width_over_area(const Channel& channel, std::span<const double> storage_m3, double length_m,
                         std::span<double> per_m) {
  const double per_length = 1 / std::max(length_m, 1e-100);
  const auto fill = [&](auto top_width_m) {
    std::ranges::transform(storage_m3, per_m.begin(), [=](double volume_m3) {
      const double area_m2 = volume_m3 * per_length + 1e-100;
      return top_width_m(area_m2) / area_m2;
    });
  };
  const auto between_banks = [b = channel.bottom_width_m, z = channel.side_slope](double area_m2) {
    return std::sqrt(b * b + 4 * z * area_m2);
  };
  if (channel.is_trapezoid()) {
    fill(between_banks);
  } else if (channel.rating.empty()) {
    fill([&, full_m2 = channel.bank_full_area_m2()](double area_m2) {
      return area_m2 > full_m2 ? channel.flood_plain_width_m : between_banks(area_m2);
    });
  } else {
    fill([&](double area_m2) {
      const Rating::Piece& piece = channel.rating.pieces()[channel.rating.piece_with(area_m2)];
      return piece.from.top_width_m * std::pow(area_m2 / piece.from.area_m2, piece.width_power);
    });
  }
}

}  // namespace loadline
