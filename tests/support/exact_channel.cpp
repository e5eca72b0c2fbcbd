#include "tests/support/exact_channel.hpp"

#include <cmath>
#include <numbers>

#include "tests/support/builders.hpp"
#include "tests/support/reference.hpp"

namespace loadline::test {

std::complex<double> ExactChannel::transfer(std::complex<double> s) const {
  const std::complex<double> a = std::sqrt(1.0 + 4.0 * (s + loss_per_day) * travel_days / peclet);
  return 4.0 * a * std::exp((1.0 - a) * peclet / 2.0) /
         ((1.0 + a) * (1.0 + a) - (1.0 - a) * (1.0 - a) * std::exp(-a * peclet));
}

// The trapezoid rule along Bromwich's line. Its error is near exp(-2 x kDamping x kHalfPeriodDays), and
// cutting it off adds at most 0.001, on the day when a sharp front arrives.
DailySeries ExactChannel::step_means(std::size_t days) const {
  constexpr double kHalfPeriodDays = 40;
  constexpr double kDamping = 0.12;
  DailySeries means(days);
  for (int term = 0; term < 6000; ++term) {
    const std::complex<double> s(kDamping, term * std::numbers::pi / kHalfPeriodDays);
    const std::complex<double> each_day = std::exp(s);
    std::complex<double> value =
        (term == 0 ? 0.5 : 1) * transfer(s) * (1.0 - 1.0 / each_day) / (s * s * kHalfPeriodDays);
    if (std::abs(value) < 1e-12) break;
    for (double& mean : means) {
      mean += value.real();
      value *= each_day;
    }
  }
  return means;
}

ExactChannel add_dispersive_reach(Scenario& scenario, double length_m, double peclet, double diameter_m) {
  Reach& reach = scenario.reaches[add_reach(scenario, "creek")];
  reach.length_m = length_m;
  reach.sediment_diameter_m = diameter_m;
  const double travel_days = reference::travel_days(reach, 0.1);
  reach.dispersion_m2_day = length_m * length_m / travel_days / peclet;
  return {peclet, travel_days, reference::settling_per_day(reach, 0.1, scenario.water_temperature_c[0])};
}

}  // namespace loadline::test
