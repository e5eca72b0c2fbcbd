#include "engine/transport/tape.hpp"

#include <algorithm>

namespace loadline {

void Tape::record_inlet(const Timeline& inlet) {
  inlet_ends_.insert(inlet_ends_.end(), inlet.end.begin(), inlet.end.end());
}

void Tape::record_tube(const Passage& passage, std::span<const double> passing,
                       std::span<const double> flow_share, const Timeline& outlet) {
  std::size_t out = 0;
  double out_start = passage.left[0];
  for (std::size_t piece = 0; piece < passing.size(); ++piece) {
    // The queue's first parcel, from before the period, is a copy of the first that comes in.
    const std::size_t inlet = std::max<std::size_t>(parcels_gone_ + passage.parcel[piece], 1) - 1;
    const double weight = passing[piece] * flow_share[passage.timeline.day[piece]];
    for (double from = passage.left[piece]; from < passage.left[piece + 1];) {
      while (outlet.end[out] <= from) out_start = outlet.end[out++];
      const double to = std::min(passage.left[piece + 1], outlet.end[out]);
      links_.push_back({static_cast<std::uint32_t>(outlet_ends_.size() + out),
                        static_cast<std::uint32_t>(inlet),
                        static_cast<float>(weight * (to - from) / (outlet.end[out] - out_start))});
      from = to;
    }
  }
}

void Tape::end_block(const Timeline& outlet, std::size_t parcels_gone) {
  const std::span<Link> block = std::span(links_).subspan(block_links_);
  if (!std::ranges::is_sorted(block, {}, &Link::outlet)) std::ranges::stable_sort(block, {}, &Link::outlet);
  block_links_ = links_.size();
  outlet_ends_.insert(outlet_ends_.end(), outlet.end.begin(), outlet.end.end());
  parcels_gone_ += parcels_gone;
}

void Tape::shrink_to_fit() {
  inlet_ends_.shrink_to_fit();
  outlet_ends_.shrink_to_fit();
  links_.shrink_to_fit();
}

ParcelWeights Tape::backward(const ParcelWeights& outlet) const {
  const auto first = std::ranges::lower_bound(links_, outlet.first, {}, &Link::outlet);
  const auto end = std::find_if(first, links_.end(), [&](const Link& link) {
    return link.outlet >= outlet.first + outlet.values.size();
  });
  if (first == end) return {};
  const auto [least, most] = std::ranges::minmax(std::ranges::subrange(first, end), {}, &Link::inlet);
  ParcelWeights inlet{least.inlet, std::vector<double>(most.inlet - least.inlet + 1)};
  for (auto link = first; link != end; ++link) {
    inlet.values[link->inlet - inlet.first] += link->weight * outlet.values[link->outlet - outlet.first];
  }
  return inlet;
}

}  // namespace loadline
