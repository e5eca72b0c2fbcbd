#include "engine/hydrology/router.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "engine/hydrology/cross_section.hpp"
#include "engine/watershed/period.hpp"

namespace loadline {

double Router::start(double inflow_m3_day) {
  outflow_m3_day_ = inflow_m3_day;
  storage_m3_ = length_m_ * section_at_flow(channel_, inflow_m3_day / kSecondsPerDay).area_m2;
  return storage_m3_;
}

void Router::solve_node(std::size_t index, double water_m3) {
  const CrossSection section = section_where(channel_, length_m_, kSecondsPerDay, water_m3, last_area_m2_);
  last_area_m2_ = section.area_m2;
  nodes_[index] = {length_m_ * section.area_m2,
                   length_m_ / (length_m_ + kSecondsPerDay * section.celerity_m_s)};
}

double Router::solved_storage(double water_m3) {
  last_area_m2_ = section_where(channel_, length_m_, kSecondsPerDay, water_m3, last_area_m2_).area_m2;
  return std::min(length_m_ * last_area_m2_, water_m3);
}

// Hermite's cubic, at the share `t` of an interval.
inline double Router::interpolated(std::size_t index, double t, double width_m3) const {
  const Node& low = nodes_[index];
  const Node& high = nodes_[index + 1];
  const double rise = high.storage_m3 - low.storage_m3;
  const double start = low.slope * width_m3;
  const double cubic = start + high.slope * width_m3 - 2 * rise;
  return (low.storage_m3 + t * start) + (t * t) * ((rise - start - cubic) + t * cubic);
}

bool Router::cubic_fits(std::size_t index, double low_m3, double high_m3) {
  if (fits_[index] == Fit::untried) {
    const auto piece_at = [&](std::size_t node) {
      return section_with_area(channel_, nodes_[node].storage_m3 / length_m_).piece;
    };
    const double water_m3 = (low_m3 + high_m3) / 2;
    const double storage_m3 = solved_storage(water_m3);
    const double error_m3 = std::abs(interpolated(index, 0.5, high_m3 - low_m3) - storage_m3);
    const bool good = piece_at(index) == piece_at(index + 1) &&
                      error_m3 <= 2e-6 * std::min(storage_m3, water_m3 - storage_m3);
    fits_[index] = good ? Fit::good : Fit::bad;
  }
  return fits_[index] == Fit::good;
}

inline double Router::storage_for(double water_m3) {
  // A double's exponent and first bits number its interval, with no logarithm and no search.
  constexpr int kShift = 52 - kNodeBits;
  constexpr std::uint64_t kFirst = std::uint64_t{1023 + kLeastExponent} << kNodeBits;
  const std::uint64_t interval = std::bit_cast<std::uint64_t>(water_m3) >> kShift;
  if (interval < kFirst) return water_m3;
  const std::size_t index = interval - kFirst;
  if (index + 1 >= nodes_.size()) return solved_storage(water_m3);
  const auto low_m3 = std::bit_cast<double>(interval << kShift);
  const auto high_m3 = std::bit_cast<double>((interval + 1) << kShift);
  if (nodes_[index].storage_m3 == 0) solve_node(index, low_m3);
  if (nodes_[index + 1].storage_m3 == 0) solve_node(index + 1, high_m3);
  if (!fits_.empty() && !cubic_fits(index, low_m3, high_m3)) return solved_storage(water_m3);
  // The bits that are left give the place within the interval.
  const std::uint64_t place = (std::bit_cast<std::uint64_t>(water_m3) << (64 - kShift)) >> 12;
  const double t = std::bit_cast<double>(place | std::bit_cast<std::uint64_t>(1.0)) - 1;
  return std::min(interpolated(index, t, high_m3 - low_m3), water_m3);
}

void Router::route(std::span<const double> inflow_m3_day, std::span<double> outflow_m3_day,
                   std::span<double> storage_m3) {
  for (std::size_t day = 0; day < inflow_m3_day.size(); ++day) {
    if (length_m_ == 0) {
      outflow_m3_day_ = inflow_m3_day[day];
    } else if (inflow_m3_day[day] != outflow_m3_day_) {  // Steady flow stays exactly steady.
      const double water_m3 = storage_m3_ + inflow_m3_day[day];
      storage_m3_ = storage_for(water_m3);
      outflow_m3_day_ = water_m3 - storage_m3_;
    }
    outflow_m3_day[day] = outflow_m3_day_;
    storage_m3[day] = storage_m3_;
  }
}

}  // namespace loadline
