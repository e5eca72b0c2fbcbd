#include "engine/chemistry/one_step.hpp"

#include <algorithm>
#include <cmath>

#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

// As a channel dries, its depth goes to 0. A faster rate than this changes nothing but rounding.
constexpr double kFastestSettlingPerDay = 1e5;

void integrate(const RunningIntegral& rate, double factor, std::span<const double> entered,
               std::span<const double> left, Buffer<double>& exposure) {
  exposure.resize(factor > 0 ? entered.size() : 0);
  for (std::size_t i = 0; i < exposure.size(); ++i) exposure[i] = factor * rate.between(entered[i], left[i]);
}

}  // namespace

ExposureClock::ExposureClock(const Model& model, std::size_t segment)
    : model_(model), reach_(model.reach_of(segment)), segment_(segment) {
  if (reach_.sediment_diameter_m > 0) settling_.reserve(model.calendar.days());
}

// Eq. 5: iron settles at Vs over the hydraulic depth, which is flow area over top width.
void ExposureClock::advance(Range days) {
  if (reach_.sediment_diameter_m == 0) return;
  const double per_m = 1 / std::max(model_.network.segments[segment_].length_m, 1e-100);
  const double diameter_m2 = reach_.sediment_diameter_m * reach_.sediment_diameter_m;
  const double b = reach_.channel.bottom_width_m;
  const double z = reach_.channel.side_slope;
  const Buffer<double>& storage_m3 = model_.flows[segment_].storage_m3;
  for (std::size_t day = days.first; day < days.end; ++day) {
    const double area_m2 = std::max(storage_m3[day] * per_m, 1e-100);
    const double velocity_m_day =
        diameter_m2 * model_.climate.settling_per_m_day[model_.calendar.month_of(day)];
    settling_.add_day(
        std::min(kFastestSettlingPerDay, velocity_m_day * std::sqrt(b * b + 4 * z * area_m2) / area_m2));
  }
}

void ExposureClock::expose(std::span<const double> entered, std::span<const double> left,
                           Exposures& exposures) const {
  integrate(model_.climate.aluminum, reach_.al_rate, entered, left, exposures.aluminum);
  integrate(model_.climate.manganese, reach_.mn_rate, entered, left, exposures.manganese);
  if (reach_.sediment_diameter_m == 0) return exposures.iron_survival.clear();

  thread_local Buffer<double> settled;
  integrate(settling_, 1, entered, left, settled);
  exposures.iron_survival.resize(entered.size() - 1);
  vector_math::mean_survival(settled, std::span(settled).subspan(1), exposures.iron_survival);

  // Manganese oxidizes on iron that is settling all the while: on average (1 - e^-K) / K of it is there.
  thread_local Buffer<double> mean_iron;
  mean_iron.assign(exposures.manganese.size(), 0);
  vector_math::mean_survival(mean_iron, settled, mean_iron);
  for (std::size_t i = 0; i < mean_iron.size(); ++i) exposures.manganese[i] *= mean_iron[i];
}

void react_in_one_step(const PhCurve& curve, const Exposures& exposures, PollutantSet pollutants,
                       Concentrations& mg_l) {
  const bool aluminum = pollutants.has(Pollutant::al) && !exposures.aluminum.empty();
  const bool manganese = pollutants.has(Pollutant::mn) && !exposures.manganese.empty();
  Buffer<double>& iron = mg_l[Pollutant::fe];
  if (aluminum || manganese) {
    thread_local Buffer<double> per_proton;
    thread_local Buffer<double> factor;
    const std::size_t pieces = mg_l[Pollutant::net_acidity].size();
    per_proton.resize(pieces);
    factor.resize(pieces);
    curve.inverse_proton_activity(mg_l[Pollutant::net_acidity], per_proton);
    if (aluminum) {  // Eq. 11.
      std::ranges::transform(per_proton, factor.begin(), [](double x) { return x * x * x; });
      vector_math::decay(factor, exposures.aluminum, mg_l[Pollutant::al]);
    }
    if (manganese) {  // Eq. 9.
      std::ranges::transform(per_proton, iron, factor.begin(),
                             [](double x, double fe) { return x * x * fe; });
      vector_math::decay(factor, exposures.manganese, mg_l[Pollutant::mn]);
    }
  }
  if (pollutants.has(Pollutant::fe) && !exposures.iron_survival.empty()) {
    std::ranges::transform(iron, exposures.iron_survival, iron.begin(), std::multiplies{});
  }
}

}  // namespace loadline
