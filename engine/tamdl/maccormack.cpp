#include "engine/tamdl/maccormack.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/numerics/buffer.hpp"

namespace loadline::tamdl {

Grid Grid::along(double length_m, double most_spacing_m) {
  const double gaps = std::max(4.0, std::ceil(length_m / most_spacing_m));
  return {static_cast<std::size_t>(gaps) + 1, length_m / gaps};
}

// The last of the three limits in eq. 41 is never above the other two.
double Grid::step_limit_days(double velocity_m_day, double dispersion_m2_day) const {
  const double spreading_m2_day = 2 * dispersion_m2_day + velocity_m_day * spacing_m;
  if (spacing_m == 0 || spreading_m2_day == 0) return std::numeric_limits<double>::infinity();
  return spacing_m * spacing_m / spreading_m2_day;
}

void maccormack_step(double courant, double diffusion, std::span<const double> mg_l, std::span<double> next) {
  thread_local Buffer<double> predicted;
  predicted.resize(mg_l.size());
  const std::size_t last = mg_l.size() - 1;
  const double* c = mg_l.data();
  double* p = predicted.data();

  // Eq. 33. The inlet is predicted too, so that the corrector keeps its second order at node 1.
  p[0] = c[0] - courant * (c[1] - c[0]);
  for (std::size_t i = 1; i < last; ++i)
    p[i] = c[i] - courant * (c[i + 1] - c[i]) + diffusion * (c[i + 1] - 2 * c[i] + c[i - 1]);
  p[last] = c[last] - (courant + 2 * diffusion) * (c[last] - c[last - 1]);

  // Eq. 35.
  for (std::size_t i = 0; i + 1 < last; ++i) {
    const double curvature = p[i + 2] - 2 * p[i + 1] + p[i];
    next[i] = 0.5 * (c[i + 1] + p[i + 1] - courant * (p[i + 1] - p[i]) + diffusion * curvature);
  }
  // The outlet is half a cell: it takes what the cell above lets go, and lets out V C and no more.
  const double gradients = (c[last] - c[last - 1]) + (p[last] - p[last - 1]);
  next[last - 1] = c[last] - courant * (p[last] - p[last - 1]) - diffusion * gradients;
}

}  // namespace loadline::tamdl
