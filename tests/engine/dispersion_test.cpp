// Advection and dispersion in a channel with a flux inlet and no gradient at its outlet, against the exact
// solution in the Laplace domain (Danckwerts, 1953).
#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/reference.hpp"

namespace loadline::test {
namespace {

struct ExactChannel {
  double peclet = 0;  ///< Velocity x length / dispersion.
  double travel_days = 0;
  double loss_per_day = 0;

  /// Outlet over inlet. At s = 0 it is the share that passes at steady state.
  std::complex<double> transfer(std::complex<double> s) const {
    const std::complex<double> a = std::sqrt(1.0 + 4.0 * (s + loss_per_day) * travel_days / peclet);
    return 4.0 * a * std::exp((1.0 - a) * peclet / 2.0) /
           ((1.0 + a) * (1.0 + a) - (1.0 - a) * (1.0 - a) * std::exp(-a * peclet));
  }

  /// The outlet's mean over the day that ends `days` after a unit step, by the trapezoid rule along
  /// Bromwich's line. The error is near exp(-2 x kDamping x kHalfPeriodDays).
  double step_mean(double days) const {
    constexpr double kHalfPeriodDays = 40;
    constexpr double kDamping = 0.3;
    double sum = 0;
    for (int term = 0; term < 1500; ++term) {
      const std::complex<double> s(kDamping, term * std::numbers::pi / kHalfPeriodDays);
      sum +=
          (term == 0 ? 0.5 : 1) * (transfer(s) * (1.0 - std::exp(-s)) / (s * s) * std::exp(s * days)).real();
    }
    return sum / kHalfPeriodDays;
  }
};

/// Gives the scenario one reach at this Peclet number for a flow of 0.1 m3/s.
ExactChannel add_dispersive_reach(Scenario& scenario, double length_m, double peclet, double diameter_m) {
  Reach& reach = scenario.reaches[add_reach(scenario, "creek")];
  reach.length_m = length_m;
  reach.sediment_diameter_m = diameter_m;
  const double travel_days = reference::travel_days(reach, 0.1);
  reach.dispersion_m2_day = length_m * length_m / travel_days / peclet;
  return {peclet, travel_days, reference::settling_per_day(reach, 0.1, scenario.water_temperature_c[0])};
}

/// The greatest error in a daily mean, as a share of the step.
double step_error(double length_m, double peclet, double diameter_m) {
  constexpr std::size_t kDays = 12;
  Scenario scenario = empty_scenario(kDays);
  const ExactChannel exact = add_dispersive_reach(scenario, length_m, peclet, diameter_m);
  DailySeries inflow_mg_l(kDays, 1);
  inflow_mg_l[0] = 0;
  add_inflow_series(scenario, 0, kFe, DailySeries(kDays, 0.1), inflow_mg_l);

  const DailySeries mg_l = outlet_of(scenario).mg_l[kFe];
  double worst = 0;
  for (std::size_t day = 0; day < kDays; ++day) {
    REQUIRE(std::isfinite(mg_l[day]));
    worst = std::max(worst, std::abs(mg_l[day] - exact.step_mean(static_cast<double>(day))));
  }
  return worst;
}

TEST_CASE("the exact solution tends to a stirred tank and to plug flow") {
  const double tank_mean = 1 - 2 * (std::exp(-1.0) - std::exp(-1.5));
  CHECK(ExactChannel{1e-6, 2}.step_mean(3) == near(tank_mean, 1e-4));
  CHECK(ExactChannel{1e5, 2.25}.step_mean(3) == near(0.75, 1e-3));
}

TEST_CASE("a step disperses as the exact solution does, to 1% of its height") {
  for (const double length_m : {8000.0, 38000.0}) {
    for (const double peclet : {1.0, 5.0, 20.0, 100.0, 1000.0}) {
      INFO("length ", length_m, " m, Peclet ", peclet);
      CHECK(step_error(length_m, peclet, 0) < 0.01);
      CHECK(step_error(length_m, peclet, 1e-6) < 0.01);
    }
  }
}

TEST_CASE("dispersion lets more of a settling metal through, as Danckwerts's solution says") {
  for (const double peclet : {1.0, 5.0, 20.0, 100.0}) {
    CAPTURE(peclet);
    Scenario scenario = empty_scenario(15);
    const ExactChannel exact = add_dispersive_reach(scenario, 20000, peclet, 2e-6);
    add_source(scenario, 0, steady_flow(0.1), only(kFe, Concentration{1}));
    const DailySeries mg_l = outlet_of(scenario).mg_l[kFe];
    CHECK(mg_l.front() == near(exact.transfer(0).real(), 0.01));
    CHECK(mg_l.back() == near(exact.transfer(0).real(), 0.01));
  }
}

}  // namespace
}  // namespace loadline::test
