#include "engine/tamdl/outflow.hpp"

#include <algorithm>

namespace loadline::tamdl {

void Outflow::add_mean(double from, double to, double share, PerPollutant<double>& mg_l) const {
  const double weight_per_day = share / (to - from);
  auto step = static_cast<std::size_t>(std::ranges::upper_bound(ends_, from) - ends_.begin());
  for (double now = from; now < to; ++step) {
    const double end = std::min(ends_[step], to);
    for (std::size_t i = 0; i < kPollutantCount; ++i)
      mg_l.values[i] += weight_per_day * (end - now) * mg_l_[step].values[i];
    now = end;
  }
}

}  // namespace loadline::tamdl
