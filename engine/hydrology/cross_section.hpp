// A channel's shape and its flow at normal depth.
#pragma once

#include <cstddef>
#include <span>

#include "engine/watershed/reach.hpp"

namespace loadline {

struct CrossSection {
  double area_m2 = 0;
  double top_width_m = 0;
  double hydraulic_radius_m = 0;
  double flow_m3_s = 0;
  double celerity_m_s = 0;  ///< d(flow) / d(area).
  std::size_t piece = 0;    ///< Counts the kinks below it. Within a piece, flow is smooth in area.
};

/// The section that holds this flow area, with Manning's flow Q = A R^(2/3) S^(1/2) / n (eq. 27-29)
/// or the rating's. Flow is continuous, and never falls as area rises.
CrossSection section_with_area(const Channel& channel, double area_m2);

/// The section for which area_weight x area + flow_weight x flow = total. `guess_m2` is above 0.
CrossSection section_where(const Channel& channel, double area_weight, double flow_weight, double total,
                           double guess_m2 = 1);

/// Top width over flow area, which is 1 / hydraulic depth, for each volume in this length of channel.
/// It is huge, but finite, where the channel is dry.
void top_width_over_area(const Channel& channel, std::span<const double> storage_m3, double length_m,
                         std::span<double> per_m);

inline CrossSection section_at_flow(const Channel& channel, double flow_m3_s) {
  return section_where(channel, 0, 1, flow_m3_s);
}

}  // namespace loadline
