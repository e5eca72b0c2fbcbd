#include "engine/transport/junction.hpp"

#include <algorithm>

#include "engine/numerics/vector_math.hpp"

namespace loadline {

void Junction::plan(const Timeline& left_timeline, std::span<const double> left_m3_day,
                    const Timeline& right_timeline, std::span<const double> right_m3_day) {
  const std::size_t most = left_timeline.size() + right_timeline.size();
  timeline.resize(most);
  left.resize(most);
  right.resize(most);
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::size_t count = 0;
  // Without branches: which stream comes next is as good as random.
  for (; a < left_timeline.size() && b < right_timeline.size(); ++count) {
    const double left_end = left_timeline.end[a];
    const double right_end = right_timeline.end[b];
    timeline.end[count] = std::min(left_end, right_end);
    timeline.day[count] = left_timeline.day[a];
    left[count] = a;
    right[count] = b;
    a += static_cast<std::uint32_t>(left_end <= right_end);
    b += static_cast<std::uint32_t>(right_end <= left_end);
  }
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
