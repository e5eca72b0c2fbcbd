// The water of every segment on every day. It does not depend on loads, so it is worked out once.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/numerics/buffer.hpp"
#include "engine/watershed/calendar.hpp"
#include "engine/watershed/network.hpp"

namespace loadline {

struct SegmentFlow {
  Buffer<double> inflow_m3_day;  ///< From the segments above and the sources at its head.
  Buffer<double> outflow_m3_day;
  Buffer<double> storage_m3;  ///< At the day's end.
  Buffer<std::uint8_t> fed;   ///< Whether any water enters the stream, here or above.
  /// In the first segment of a reach with a supplied flow: the part of the inflow that balances it.
  Buffer<double> gained_m3_day;
  /// In its last: what leaves the channel at the outlet besides the outflow, and goes no further.
  Buffer<double> lost_m3_day;
  double first_storage_m3 = 0;
  double mean_inflow_m3_day = 0;

  /// Sizes the daily values that every segment has.
  void resize(std::size_t days);
};

/// Without routing a segment lets out each day what it takes in, and its storage is that of normal depth.
enum class Routing : std::uint8_t { storage, none };

std::vector<SegmentFlow> route_water(const Scenario& scenario, const Network& network,
                                     const Calendar& calendar, Routing routing = Routing::storage);

}  // namespace loadline
