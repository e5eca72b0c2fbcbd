// A record of how one pollutant passed through a segment, which can be played backwards.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/transport/passage.hpp"

namespace loadline {

/// A value for each of a run of parcels: here, how much a result changes with the parcel's concentration.
struct ParcelWeights {
  std::size_t first = 0;
  std::vector<double> values;
};

/// With the parcel boundaries fixed, each parcel that leaves is a weighted sum of parcels that came in.
/// Parcels are numbered through the whole period.
class Tape {
 public:
  /// Blocks are recorded in order: the inlet, then each tube, then the block's end.
  void record_inlet(const Timeline& inlet);
  /// `passing` is d(concentration on leaving) / d(concentration on entry) of each piece, and `flow_share` the
  /// tube's part of each day's flow.
  void record_tube(const Passage& passage, std::span<const double> passing,
                   std::span<const double> flow_share, const Timeline& outlet);
  void end_block(const Timeline& outlet, std::size_t parcels_gone);
  void shrink_to_fit();

  /// When each parcel has passed.
  std::span<const double> inlet_ends() const { return inlet_ends_; }
  std::span<const double> outlet_ends() const { return outlet_ends_; }

  /// From weights on the outlet's parcels to those on the inlet's.
  ParcelWeights backward(const ParcelWeights& outlet) const;

 private:
  struct Link {
    std::uint32_t outlet;
    std::uint32_t inlet;
    float weight;
  };

  std::vector<double> inlet_ends_;
  std::vector<double> outlet_ends_;
  std::vector<Link> links_;  // In order of outlet.
  std::size_t block_links_ = 0;
  std::size_t parcels_gone_ = 0;
};

}  // namespace loadline
