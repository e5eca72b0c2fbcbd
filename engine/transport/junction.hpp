// Two streams of parcels mixing into one.
#pragma once

#include <span>

#include "engine/transport/parcels.hpp"

namespace loadline {

/// The mixed stream has a parcel boundary wherever either stream has one, so mixing loses nothing.
struct Junction {
  Timeline timeline;
  Buffer<std::uint32_t> left;  ///< For each mixed parcel, the parcel of each stream that it draws on.
  Buffer<std::uint32_t> right;
  Buffer<double> left_share;

  /// The flows are those of the block's days.
  void plan(const Timeline& left_timeline, std::span<const double> left_m3_day,
            const Timeline& right_timeline, std::span<const double> right_m3_day);
  void mix(PollutantSet pollutants, const Concentrations& left_mg_l, const Concentrations& right_mg_l,
           Concentrations& mixed_mg_l) const;
  std::size_t bytes() const { return bytes_of(timeline.end, timeline.day, left, right, left_share); }
};

/// One of the streams that meet at a confluence.
struct Inflow {
  const Timeline* timeline = nullptr;
  std::span<const double> m3_day;
};

/// Any number of streams mixing, two at a time in a balanced tree. With n streams, junction k mixes
/// streams 2k and 2k + 1 into stream n + k.
class Confluence {
 public:
  /// There is at least one inflow. Returns the mixed stream's timeline.
  const Timeline& plan(std::span<const Inflow> inflows);
  /// The result lasts until this thread next mixes.
  const Concentrations& mix(PollutantSet pollutants, std::span<const Concentrations* const> inflows) const;

  std::span<const Junction> junctions() const { return std::span(junctions_).first(used_); }
  std::size_t bytes() const;

 private:
  std::vector<Junction> junctions_;  // Kept at its greatest size, so that its buffers are reused.
  std::size_t used_ = 0;
};

}  // namespace loadline
