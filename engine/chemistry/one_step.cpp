#include "engine/chemistry/one_step.hpp"

#include <algorithm>
#include <cmath>

#include "engine/hydrology/cross_section.hpp"
#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

// As a channel dries, its depth goes to 0. A faster rate than this changes nothing but rounding.
constexpr double kFastestSettlingPerDay = 1e5;

}  // namespace

ExposureClock::ExposureClock(const Model& model, std::size_t segment)
    : model_(model), reach_(model.reach_of(segment)), segment_(segment) {
  for (Clock* clock : {&aluminum_, &manganese_, &settling_}) {
    clock->rate.resize(model.calendar.days() + 1);
    clock->total.resize(model.calendar.days() + 1);
    clock->total[0] = 0;
  }
}

void ExposureClock::Clock::read(const Buffer<double>& entered, const Buffer<double>& left, bool runs,
                                Buffer<double>& exposure) const {
  exposure.resize(runs ? entered.size() : 0);
  if (runs) vector_math::integrate_daily(rate, total, entered, left, exposure.data());
}

// Eq. 5: iron settles at Vs over the hydraulic depth, which is flow area over top width.
void ExposureClock::advance(Range days) {
  const double diameter_m2 = reach_.sediment_diameter_m * reach_.sediment_diameter_m;
  thread_local Buffer<double> per_depth;
  per_depth.resize(days.size());
  top_width_over_area(reach_.channel,
                      std::span(model_.flows[segment_].storage_m3).subspan(days.first, days.size()),
                      model_.network.segments[segment_].length_m, per_depth);
  const Climate& climate = model_.climate;
  double aluminum = aluminum_.total[days.first];
  double manganese = manganese_.total[days.first];
  double settling = settling_.total[days.first];
  for (std::size_t day = days.first; day < days.end; ++day) {
    const std::size_t month = model_.calendar.month_of(day);
    const double velocity_m_day = diameter_m2 * climate.settling_per_m_day[month];
    aluminum += aluminum_.rate[day] = reach_.al_rate * climate.aluminum[month];
    manganese += manganese_.rate[day] = reach_.mn_rate * climate.manganese[month];
    settling += settling_.rate[day] =
        std::min(kFastestSettlingPerDay, velocity_m_day * per_depth[day - days.first]);
    aluminum_.total[day + 1] = aluminum;
    manganese_.total[day + 1] = manganese;
    settling_.total[day + 1] = settling;
  }
  for (Clock* clock : {&aluminum_, &manganese_, &settling_}) clock->rate[days.end] = 0;
}

void ExposureClock::expose(const Buffer<double>& entered, const Buffer<double>& left,
                           Exposures& exposures) const {
  thread_local Buffer<double> settled;
  aluminum_.read(entered, left, reach_.al_rate > 0, exposures.aluminum);
  manganese_.read(entered, left, reach_.mn_rate > 0, exposures.manganese);
  settling_.read(entered, left, reach_.sediment_diameter_m > 0, settled);
  if (reach_.sediment_diameter_m == 0) return exposures.iron_survival.clear();

  exposures.iron_survival.resize(entered.size() - 1);
  vector_math::mean_survival(settled, std::span(settled).subspan(1), exposures.iron_survival);

  // Manganese oxidizes on iron that is settling all the while: on average (1 - e^-K) / K of it is there.
  vector_math::damp(settled, exposures.manganese);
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
