#include "engine/pollutants/loss_clock.hpp"

#include <algorithm>

#include "engine/hydrology/cross_section.hpp"
#include "engine/numerics/vector_math.hpp"

namespace loadline {

LossClock::LossClock(std::span<const double> per_day) {
  // As a channel dries, its depth goes to 0. A faster rate than this changes nothing but rounding.
  constexpr double kFastestPerDay = 1e5;
  rate_.assign(per_day.size() + 1, 0);
  total_.assign(per_day.size() + 1, 0);
  for (std::size_t day = 0; day < per_day.size(); ++day) {
    rate_[day] = std::min(per_day[day], kFastestPerDay);
    total_[day + 1] = total_[day] + rate_[day];
  }
}

void LossClock::expose(const Passage& passage, Buffer<double>& exposure) const {
  exposure.resize(passage.entered.size());
  vector_math::integrate_daily(rate_, total_, passage.entered, passage.left, exposure.data());
}

void LossClock::survive(const Passage& passage, Buffer<double>& survival) const {
  thread_local Buffer<double> exposure;
  expose(passage, exposure);
  survival.resize(exposure.size() - 1);
  vector_math::mean_survival(exposure, std::span(exposure).subspan(1), survival);
  for (double& share : survival) share = std::min(share, 1.0);
}

Buffer<double> daily_per_depth_m(const Model& model, std::size_t segment) {
  Buffer<double> per_m;
  per_m.resize(model.calendar.days());
  top_width_over_area(model.reach_of(segment).channel,
                      std::span(model.flows[segment].storage_m3).first(per_m.size()),
                      model.network.segments[segment].length_m, per_m);
  return per_m;
}

}  // namespace loadline
