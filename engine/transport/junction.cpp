#include "engine/transport/junction.hpp"

#include <algorithm>
#include <cstring>

#include "engine/numerics/vector_math.hpp"

namespace loadline {

void Junction::plan(const Timeline& left_timeline, std::span<const double> left_m3_day,
                    const Timeline& right_timeline, std::span<const double> right_m3_day) {
  const std::size_t most = left_timeline.size() + right_timeline.size();
  timeline.resize(most);
  left.resize(most);
  right.resize(most);
  struct Cursor {
    std::uint32_t a;
    std::uint32_t b;
    std::size_t out;
  };
  // Without branches: which stream comes next is as good as random.
  const auto step = [left_ends = left_timeline.end.data(), right_ends = right_timeline.end.data(),
                     ends = timeline.end.data(), lefts = left.data(), rights = right.data()](Cursor& at) {
    const double left_end = left_ends[at.a];
    const double right_end = right_ends[at.b];
    ends[at.out] = std::min(left_end, right_end);
    lefts[at.out] = at.a;
    rights[at.out] = at.b;
    at = {at.a + static_cast<std::uint32_t>(left_end <= right_end),
          at.b + static_cast<std::uint32_t>(right_end <= left_end), at.out + 1};
  };
  // Each step waits on the one before, so the two halves of the block go in step, and are then closed up.
  const std::uint32_t middle_day = left_timeline.day.back() / 2;
  const auto first_on_that_day = [&](const Timeline& stream) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(stream.day, middle_day) - stream.day.begin());
  };
  Cursor middle{first_on_that_day(left_timeline), first_on_that_day(right_timeline), 0};
  middle.out = middle.a + middle.b;
  Cursor early{0, 0, 0};
  Cursor late = middle;
  const std::size_t left_parcels = left_timeline.size();
  for (; early.a < middle.a && late.a < left_parcels; step(late)) step(early);
  while (early.a < middle.a) step(early);
  while (late.a < left_parcels) step(late);
  const auto close_up = [&](auto& values) {
    std::memmove(values.data() + early.out, values.data() + middle.out,
                 (late.out - middle.out) * sizeof(values[0]));
  };
  close_up(timeline.end);
  close_up(left);
  close_up(right);
  const std::size_t count = early.out + late.out - middle.out;
  for (std::size_t i = 0; i < count; ++i) timeline.day[i] = left_timeline.day[left[i]];
  timeline.resize(count);
  left.resize(count);
  right.resize(count);

  thread_local Buffer<double> share_on_day;
  share_on_day.resize(left_m3_day.size());
  for (std::size_t day = 0; day < left_m3_day.size(); ++day) {
    share_on_day[day] = left_m3_day[day] / (left_m3_day[day] + right_m3_day[day] + 1e-200);
  }
  left_share.resize(count);
  vector_math::look_up(share_on_day, timeline.day, left_share.data());
}

void Junction::mix(PollutantSet pollutants, const Concentrations& left_mg_l, const Concentrations& right_mg_l,
                   Concentrations& mixed_mg_l) const {
  for (const Pollutant pollutant : pollutants) {
    mixed_mg_l[pollutant].resize(left.size());
    vector_math::blend(left_share, left_mg_l[pollutant], left, right_mg_l[pollutant], right,
                       mixed_mg_l[pollutant].data());
  }
}

const Timeline& Confluence::plan(std::span<const Inflow> inflows) {
  used_ = inflows.size() - 1;
  if (used_ == 0) return *inflows.front().timeline;
  if (junctions_.size() < used_) junctions_.resize(used_);
  const std::size_t days = inflows.front().m3_day.size();
  thread_local Buffer<double> mixed_m3_day;
  mixed_m3_day.resize(used_ * days);
  const auto flow_of = [&](std::size_t junction) {
    return std::span(mixed_m3_day).subspan(junction * days, days);
  };
  const auto stream = [&](std::size_t index) {
    if (index < inflows.size()) return inflows[index];
    return Inflow{&junctions_[index - inflows.size()].timeline, flow_of(index - inflows.size())};
  };
  for (std::size_t k = 0; k < used_; ++k) {
    const Inflow left = stream(2 * k);
    const Inflow right = stream(2 * k + 1);
    junctions_[k].plan(*left.timeline, left.m3_day, *right.timeline, right.m3_day);
    std::ranges::transform(left.m3_day, right.m3_day, flow_of(k).begin(), std::plus{});
  }
  return junctions_[used_ - 1].timeline;
}

const Concentrations& Confluence::mix(PollutantSet pollutants,
                                      std::span<const Concentrations* const> inflows) const {
  if (used_ == 0) return *inflows.front();
  thread_local std::vector<Concentrations> mixed;
  if (mixed.size() < used_) mixed.resize(used_);
  const auto stream = [&](std::size_t index) -> const Concentrations& {
    return index < inflows.size() ? *inflows[index] : mixed[index - inflows.size()];
  };
  for (std::size_t k = 0; k < used_; ++k)
    junctions_[k].mix(pollutants, stream(2 * k), stream(2 * k + 1), mixed[k]);
  return mixed[used_ - 1];
}

std::size_t Confluence::bytes() const {
  std::size_t total = 0;
  for (const Junction& junction : junctions_) total += junction.bytes();
  return total;
}

}  // namespace loadline
