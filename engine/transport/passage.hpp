// Which water leaves a segment when, and when it came in.
#pragma once

#include <span>
#include <vector>

#include "engine/simulation/model.hpp"
#include "engine/transport/parcels.hpp"
#include "engine/transport/residence_times.hpp"

namespace loadline {

/// What one stream tube lets out in a block of days. Within a tube, water leaves in the order it came.
/// Each piece is part of one parcel, and its times of entry and exit both run evenly through it.
struct Passage {
  Timeline timeline;             ///< When each piece has left.
  Buffer<std::uint32_t> parcel;  ///< Its parcel's place in the channel's queue.
  Buffer<double> entered;        ///< When the water at each boundary came in; one more than the pieces.
  Buffer<double> left;           ///< And when it leaves.
  Buffer<double> m3_day;         ///< The tube's outflow on each day.

  std::size_t bytes() const { return bytes_of(timeline.end, timeline.day, parcel, entered, left, m3_day); }
};

/// The parcels that are in a segment's channel, in order of the volume that has come in.
/// At first it holds one: the steady flow of the first day, from before the period.
class ChannelQueue {
 public:
  ChannelQueue(const Model& model, std::size_t segment);

  /// Takes in a block's parcels and fills one passage for each tube. Returns how many parcels at the
  /// front of the queue have now left in every tube; they are dropped, and places count from the next.
  std::size_t pass(Range days, const Timeline& inlet, std::span<Passage> passages);

  /// How much of each queued parcel is still in the channel.
  std::vector<double> volumes_m3() const;

 private:
  struct Tube {
    double released_m3 = 0;  // The inflow's running total at the water that is now leaving.
    double entered = 0;      // When that water came in.
    std::size_t parcel = 0;
  };
  struct Queued {
    double total_m3;  // The inflow's running total at the parcel's end.
    double end;
    double days_per_m3;
  };

  void take_in(Range days, const Timeline& inlet, std::span<double> totals_m3);
  void residence(std::size_t day, std::span<double> theta) const;
  void release(Range days, std::span<const double> totals_m3, std::span<double> released_m3) const;
  void trace(Range days, std::span<const double> released_m3, Tube& tube, Passage& passage) const;

  const SegmentFlow& flow_;
  const StreamTubes& stream_tubes_;
  double length_m_;
  double dispersion_m2_day_;
  double tolerance_;
  Buffer<Queued> queue_;
  std::vector<Tube> tubes_;
};

}  // namespace loadline
