// Water passing a point, as a run of parcels.
#pragma once

#include <cstdint>

#include "engine/numerics/buffer.hpp"
#include "engine/watershed/pollutant.hpp"

namespace loadline {

/// When each parcel of a block of days has passed. No parcel spans a midnight, and flow is constant within
/// a day, so a parcel's share of its day is also its share of that day's water.
struct Timeline {
  Buffer<double> end;         ///< In days from the period's start. Every midnight is among them.
  Buffer<std::uint32_t> day;  ///< Counted from the block's first.

  std::size_t size() const { return end.size(); }
  void resize(std::size_t parcels) {
    end.resize(parcels);
    day.resize(parcels);
  }
};

/// mg/L in each parcel, one array for each pollutant. Those that are not being carried are left alone.
using Concentrations = PerPollutant<Buffer<double>>;

struct Parcels {
  Timeline timeline;
  Concentrations mg_l;
};

}  // namespace loadline
