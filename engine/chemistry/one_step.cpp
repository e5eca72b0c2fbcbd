#include "engine/chemistry/one_step.hpp"

#include <algorithm>
#include <cmath>

#include "engine/hydrology/cross_section.hpp"
#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

// As a channel dries, its depth goes to 0. A faster rate than this changes nothing but rounding.
constexpr double kFastestSettlingPerDay = 1e5;

enum Process : std::uint8_t { kAluminum, kManganese, kSettling };

}  // namespace

ExposureClock::ExposureClock(const Model& model, std::size_t segment)
    : model_(model), reach_(model.reach_of(segment)), segment_(segment) {
  days_.reserve(model.calendar.days() + 1);
  days_.push_back(Day{});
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
  days_.resize(days.end + 1);
  std::array<double, 3> total = days_[days.first].total;
  for (std::size_t day = days.first; day < days.end; ++day) {
    const std::size_t month = model_.calendar.month_of(day);
    const double settling = diameter_m2 * climate.settling_per_m_day[month] * per_depth[day - days.first];
    const std::array rate{reach_.al_rate * climate.aluminum[month], reach_.mn_rate * climate.manganese[month],
                          std::min(kFastestSettlingPerDay, settling)};
    days_[day] = {total, rate};
    for (std::size_t process = 0; process < 3; ++process) total[process] += rate[process];
  }
  days_.back() = {total, {}};
}

void ExposureClock::expose(std::span<const double> entered, std::span<const double> left,
                           Exposures& exposures) const {
  thread_local Buffer<double> settled;
  settled.resize(entered.size());
  exposures.aluminum.resize(entered.size());
  exposures.manganese.resize(entered.size());
  const std::array exposure{exposures.aluminum.data(), exposures.manganese.data(), settled.data()};
  for (std::size_t i = 0; i < entered.size(); ++i) {
    // Before the period, the first day's rates hold.
    const auto first = std::max<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(entered[i]), 0);
    const auto last = static_cast<std::ptrdiff_t>(left[i]);
    const double into_first = entered[i] - static_cast<double>(first);
    const double into_last = left[i] - static_cast<double>(last);
    const Day from = days_[static_cast<std::size_t>(first)];
    const Day to = days_[static_cast<std::size_t>(last)];
    for (const Process process : {kAluminum, kManganese, kSettling}) {
      exposure[process][i] = std::abs((to.total[process] - from.total[process]) +
                                      (into_last * to.rate[process] - into_first * from.rate[process]));
    }
  }
  if (reach_.al_rate == 0) exposures.aluminum.clear();
  if (reach_.mn_rate == 0) exposures.manganese.clear();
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
