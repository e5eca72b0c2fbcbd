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

/// Where each pollutant's values start, `offset` into its array.
template <class Arrays>
auto starts_of(PollutantSet pollutants, Arrays& arrays, std::size_t offset = 0) {
  PerPollutant<decltype(arrays[Pollutant::fe].data())> starts;
  for (const Pollutant pollutant : pollutants) starts[pollutant] = arrays[pollutant].data() + offset;
  return starts;
}

/// Calls `work` with the pollutants as arrays of four, then of one. A loop that handles four at once
/// reads its indices and weights once, and has four sums in flight.
template <class Work>
void in_groups(PollutantSet pollutants, const Work& work) {
  const Pollutant* next = pollutants.begin();
  for (; pollutants.end() - next >= 4; next += 4) work(std::array{next[0], next[1], next[2], next[3]});
  for (; next != pollutants.end(); ++next) work(std::array{*next});
}

template <class T, std::size_t kCount>
std::array<T, kCount> pick(const std::array<Pollutant, kCount>& group, const PerPollutant<T>& values) {
  std::array<T, kCount> picked{};
  for (std::size_t k = 0; k < kCount; ++k) picked[k] = values[group[k]];
  return picked;
}

struct Parcels {
  Timeline timeline;
  Concentrations mg_l;
};

}  // namespace loadline
