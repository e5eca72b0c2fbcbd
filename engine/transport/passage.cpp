#include "engine/transport/passage.hpp"

#include <algorithm>
#include <cmath>

#include "engine/transport/dispersion.hpp"

namespace loadline {
namespace {

double inverse(double flow_m3_day) {
  return 1 / std::max(flow_m3_day, 1e-100);
}

// Appends pieces to a passage.
class PieceWriter {
 public:
  PieceWriter(Passage& passage, double entered, double left, double tolerance)
      : passage_(passage), entered_(entered), left_(left), ramp_limit_(11 * tolerance) {
    reserve(std::max<std::size_t>(passage.parcel.capacity(), 256));
    passage.entered[0] = entered;
    passage.left[0] = left;
  }

  // Adds the piece that ends with water which came in at `entered` and leaves at `left`.
  // A day without inflow makes a piece of no width, which carries the time of entry across the gap.
  [[gnu::always_inline]] void add(std::size_t parcel, std::size_t day, double entered, double left) {
    entered = std::max(entered, entered_);
    // A piece is later treated as uniform. Where its stay runs from t0 to t1, first-order loss at any
    // rate varies through it by at most 0.37 |ln(t1 / t0)|, and an eighth of that times its width is the
    // mass misplaced. Where that is too much, it is cut.
    const double first_stay = left_ - entered_;
    const double last_stay = left - entered;
    const double ramp = std::abs(last_stay - first_stay) * (left - left_);
    const double allowed = ramp_limit_ * (first_stay + last_stay + 1e-6);
    if (ramp > allowed) [[unlikely]] {
      const auto parts = static_cast<int>(std::sqrt(ramp / allowed)) + 1;
      for (int part = 1; part < parts; ++part) {
        const double share = static_cast<double>(part) / parts;
        write(parcel, day, entered_ + share * (entered - entered_), left_ + share * (left - left_));
      }
    }
    write(parcel, day, entered, left);
    entered_ = entered;
    left_ = left;
  }

  // Returns when the last water came in.
  double finish() {
    reserve(count_);
    std::copy(passage_.left.begin() + 1, passage_.left.end(), passage_.timeline.end.begin());
    return entered_;
  }

 private:
  [[gnu::always_inline]] void reserve(std::size_t pieces) {
    room_ = pieces;
    passage_.timeline.resize(pieces);
    passage_.parcel.resize(pieces);
    passage_.entered.resize(pieces + 1);
    passage_.left.resize(pieces + 1);
    parcels_ = passage_.parcel.data();
    days_ = passage_.timeline.day.data();
    entries_ = passage_.entered.data() + 1;
    exits_ = passage_.left.data() + 1;
  }

  [[gnu::always_inline]] void write(std::size_t parcel, std::size_t day, double entered, double left) {
    if (count_ == room_) [[unlikely]]
      reserve(2 * room_);
    parcels_[count_] = static_cast<std::uint32_t>(parcel);
    days_[count_] = static_cast<std::uint32_t>(day);
    entries_[count_] = entered;
    exits_[count_] = left;
    ++count_;
  }

  Passage& passage_;
  std::uint32_t* parcels_ = nullptr;
  std::uint32_t* days_ = nullptr;
  double* entries_ = nullptr;
  double* exits_ = nullptr;
  std::size_t count_ = 0;
  std::size_t room_ = 0;
  double entered_;
  double left_;
  double ramp_limit_;
};

}  // namespace

ChannelQueue::ChannelQueue(const Model& model, std::size_t segment)
    : flow_(model.flows[segment]),
      stream_tubes_(StreamTubes::of(model.tube_counts[segment])),
      length_m_(model.network.segments[segment].length_m),
      dispersion_m2_day_(model.reach_of(segment).dispersion_m2_day),
      tolerance_(model.scenario.solver.tolerance) {
  const double days_per_m3 = inverse(flow_.inflow_m3_day[0]);
  queue_.push_back({0, 0, days_per_m3});
  std::vector<double> theta(stream_tubes_.count());
  residence(0, theta);
  for (const double multiple : theta) {
    const double held_m3 = multiple * flow_.first_storage_m3;
    tubes_.push_back({.released_m3 = -held_m3, .entered = -held_m3 * days_per_m3});
  }
}

void ChannelQueue::residence(std::size_t day, std::span<double> theta) const {
  if (theta.size() == 1 || flow_.storage_m3[day] <= 0) return void(std::ranges::fill(theta, 1));
  stream_tubes_.residence(peclet_over_stay(flow_, day, length_m_, dispersion_m2_day_), theta);
}

// totals_m3 gets the inflow's running total at each midnight, the block's start first.
void ChannelQueue::take_in(Range days, const Timeline& inlet, std::span<double> totals_m3) {
  const double* inflow = flow_.inflow_m3_day.data() + days.first;
  thread_local Buffer<double> days_per_m3;
  days_per_m3.resize(days.size());
  for (std::size_t day = 0; day < days.size(); ++day) days_per_m3[day] = inverse(inflow[day]);
  totals_m3[0] = queue_.back().total_m3;
  for (std::size_t day = 0; day < days.size(); ++day) totals_m3[day + 1] = totals_m3[day] + inflow[day];

  const std::size_t held = queue_.size();
  queue_.resize(held + inlet.size());
  const auto start_day = static_cast<double>(days.first);
  for (std::size_t i = 0; i < inlet.size(); ++i) {
    const std::uint32_t day = inlet.day[i];
    const double part = inlet.end[i] - (start_day + day);
    queue_[held + i] = {totals_m3[day] + part * inflow[day], inlet.end[i], days_per_m3[day]};
  }
}

// How far through the inflow each tube has come by each day's end: all but theta times the storage.
// A tube cannot take water back, so where the flow changes too fast for one to keep to its theta it waits,
// and the others share the day's outflow. released_m3 holds the days of one tube after another.
void ChannelQueue::release(Range days, std::span<const double> totals_m3,
                           std::span<double> released_m3) const {
  const double* storage = flow_.storage_m3.data() + days.first;
  if (tubes_.size() == 1) {
    double released = tubes_[0].released_m3;
    for (std::size_t day = 0; day < days.size(); ++day) {
      released_m3[day] = released = std::max(released, totals_m3[day + 1] - storage[day]);
    }
    return;
  }
  const std::span<const double> shares = stream_tubes_.shares();
  std::vector<double> theta(tubes_.size());
  std::vector<double> step_m3(tubes_.size());
  std::vector<double> released(tubes_.size());
  std::ranges::transform(tubes_, released.begin(), &Tube::released_m3);
  for (std::size_t day = 0; day < days.size(); ++day) {
    residence(days.first + day, theta);
    double net_m3 = 0;
    double forward_m3 = 0;
    for (std::size_t tube = 0; tube < tubes_.size(); ++tube) {
      const double wanted_m3 = totals_m3[day + 1] - theta[tube] * storage[day] - released[tube];
      step_m3[tube] = std::max(0.0, wanted_m3);
      net_m3 += shares[tube] * wanted_m3;
      forward_m3 += shares[tube] * step_m3[tube];
    }
    const double granted = net_m3 >= forward_m3 ? 1 : std::max(0.0, net_m3) * inverse(forward_m3);
    for (std::size_t tube = 0; tube < tubes_.size(); ++tube) {
      released[tube] = std::min(totals_m3[day + 1], released[tube] + granted * step_m3[tube]);
      released_m3[tube * days.size() + day] = released[tube];
    }
  }
}

void ChannelQueue::trace(Range days, std::span<const double> released_m3, Tube& tube,
                         Passage& passage) const {
  PieceWriter pieces(passage, tube.entered, static_cast<double>(days.first), tolerance_);
  passage.m3_day.resize(days.size());
  std::size_t parcel = tube.parcel;
  double from_m3 = tube.released_m3;
  for (std::size_t day = 0; day < days.size(); ++day) {
    const double to_m3 = released_m3[day];
    const auto morning = static_cast<double>(days.first + day);
    const double days_per_m3 = inverse(to_m3 - from_m3);
    for (; queue_[parcel].total_m3 < to_m3; ++parcel) {
      // Each boundary is kept clear of both midnights, so that the days of two streams always pair up.
      const double part = std::clamp((queue_[parcel].total_m3 - from_m3) * days_per_m3, 1e-10, 1 - 1e-10);
      pieces.add(parcel, day, queue_[parcel].end, morning + part);
    }
    const Queued& leaving = queue_[parcel];
    pieces.add(parcel, day, leaving.end - (leaving.total_m3 - to_m3) * leaving.days_per_m3, morning + 1);
    passage.m3_day[day] = to_m3 - from_m3;
    from_m3 = to_m3;
  }
  tube = {from_m3, pieces.finish(), parcel};
}

std::size_t ChannelQueue::pass(Range days, const Timeline& inlet, std::span<Passage> passages) {
  thread_local Buffer<double> totals_m3;
  thread_local Buffer<double> released_m3;
  totals_m3.resize(days.size() + 1);
  released_m3.resize(days.size() * tubes_.size());
  take_in(days, inlet, totals_m3);
  release(days, totals_m3, released_m3);
  for (std::size_t tube = 0; tube < tubes_.size(); ++tube) {
    trace(days, std::span(released_m3).subspan(tube * days.size(), days.size()), tubes_[tube],
          passages[tube]);
    const double share = stream_tubes_.shares()[tube];
    for (double& flow : passages[tube].m3_day) flow *= share;
  }

  const std::size_t gone = std::ranges::min(tubes_, {}, &Tube::parcel).parcel;
  queue_.erase(queue_.begin(), queue_.begin() + static_cast<std::ptrdiff_t>(gone));
  for (Tube& tube : tubes_) tube.parcel -= gone;
  return gone;
}

std::vector<double> ChannelQueue::volumes_m3() const {
  std::vector<double> volumes(queue_.size());
  for (std::size_t tube = 0; tube < tubes_.size(); ++tube) {
    double from_m3 = tubes_[tube].released_m3;
    for (std::size_t parcel = tubes_[tube].parcel; parcel < queue_.size(); ++parcel) {
      volumes[parcel] += stream_tubes_.shares()[tube] * (queue_[parcel].total_m3 - from_m3);
      from_m3 = queue_[parcel].total_m3;
    }
  }
  return volumes;
}

}  // namespace loadline
