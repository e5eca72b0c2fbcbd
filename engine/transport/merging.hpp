// Merging neighbouring parcels that agree.
#pragma once

#include <span>

#include "engine/transport/parcels.hpp"

namespace loadline {

/// One bit for each parcel: whether a merged parcel ends with it.
class Boundaries {
 public:
  /// Keeps every midnight, and enough other boundaries that merging moves no more than `tolerance` of a
  /// day's mass of any pollutant past any moment.
  void choose(const Timeline& timeline, double start_day, PollutantSet pollutants, const Concentrations& mg_l,
              double tolerance);
  bool after(std::size_t parcel) const { return ((bits_[parcel / 8] >> (parcel % 8)) & 1) != 0; }

 private:
  Buffer<std::uint8_t> bits_;
};

/// The means of runs of neighbouring parcels, by volume.
struct Averaging {
  Buffer<std::uint32_t> into;  ///< For each parcel, the run that it belongs to.
  Buffer<double> weight;       ///< Its share of that run.
  std::size_t runs = 0;

  /// The runs between `boundaries`; `merged` gets their timeline.
  void plan_merge(const Timeline& timeline, double start_day, const Boundaries& boundaries, Timeline& merged);
  /// The runs are the days.
  void plan_days(const Timeline& timeline, double start_day);

  void apply(PollutantSet pollutants, const PerPollutant<const double*>& mg_l,
             const PerPollutant<double*>& means) const;
  std::size_t bytes() const { return bytes_of(into, weight); }
};

}  // namespace loadline
