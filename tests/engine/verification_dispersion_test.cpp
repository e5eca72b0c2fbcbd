// Dispersion and decay at steady flow, against Danckwerts's exact solution.
#include <algorithm>
#include <cmath>

#include "tests/support/builders.hpp"
#include "tests/support/exact_channel.hpp"
#include "tests/support/figures.hpp"

namespace loadline::test {
namespace {

constexpr std::size_t kStepDays = 20;

struct StepErrors {
  double step = 0;
  double pulse = 0;
};

/// Iron steps up after the first day, and for a pulse steps down a day later. Each error is the worst in a
/// daily mean, as a share of the highest at the outlet.
StepErrors step_errors(double length_m, double peclet, double diameter_m, const SolverSettings& solver = {}) {
  Scenario channel = empty_scenario(kStepDays);
  channel.solver = solver;
  const DailySeries step = add_dispersive_reach(channel, length_m, peclet, diameter_m).step_means(kStepDays);
  const auto error = [&](std::size_t days_on) {
    DailySeries inlet(kStepDays);
    DailySeries exact = step;
    for (std::size_t day = 1; day < kStepDays; ++day) {
      inlet[day] = day <= days_on ? 10 : 0;
      if (day > days_on) exact[day] -= step[day - days_on];
    }
    Scenario scenario = channel;
    add_source(scenario, 0, steady_flow(0.1), only(kFe, DatedConcentration{inlet}));
    const DailySeries mg_l = outlet_of(scenario).mg_l[kFe];
    double worst = 0;
    for (std::size_t day = 0; day < kStepDays; ++day)
      worst = worse(worst, std::abs(mg_l[day] / 10 - exact[day]));
    return worst / std::ranges::max(exact);
  };
  return {error(kStepDays), error(1)};
}

TEST_CASE("the exact solution tends to a stirred tank and to plug flow") {
  const double tank_mean = 1 - 2 * (std::exp(-1.0) - std::exp(-1.5));
  CHECK(ExactChannel{1e-6, 2}.step_means(4)[3] == near(tank_mean, 1e-4));
  CHECK(ExactChannel{1e5, 2.25}.step_means(4)[3] == near(0.75, 1e-3));
}

double length_for_m(double travel_days) {
  Scenario scenario = empty_scenario(1);
  return 1000 * travel_days / add_dispersive_reach(scenario, 1000, 1, 0).travel_days;
}

void check_step_and_pulse(std::initializer_list<double> peclets, std::initializer_list<double> travel_days) {
  for (const double peclet : peclets) {
    StepErrors worst;
    for (const double days : travel_days) {
      for (const double diameter_m : {0.0, 1e-6}) {
        const StepErrors errors = step_errors(length_for_m(days), peclet, diameter_m);
        worst = {worse(worst.step, errors.step), worse(worst.pulse, errors.pulse)};
      }
    }
    const std::string name =
        fmt::format("Peclet {}, {} to {} days", peclet, std::min(travel_days), std::max(travel_days));
    check_within_1_percent("step, " + name, worst.step);
    check_within_1_percent("pulse, " + name, worst.pulse);
  }
}

TEST_CASE("a step and a pulse disperse and decay as the exact solution does") {
  check_step_and_pulse({1, 5, 50, 500, 5000}, {0.01, 0.05, 0.3, 0.6});
  check_step_and_pulse({1, 5, 50, 500, 5000}, {1, 1.1, 2.3, 6});
}

// A daily mean hides most of a front's shape, unless midnight cuts through it.
TEST_CASE("so does a front that arrives near midnight" * doctest::test_suite("slow")) {
  check_step_and_pulse({35, 100, 210, 330, 1000, 2000, 3600, 20000, 50000},
                       {0.7, 0.8, 0.9, 0.94, 0.97, 1, 1.03, 1.06, 2});
}

TEST_CASE("dispersion lets more of a settling metal through, as Danckwerts's solution says") {
  for (const double peclet : {1.0, 5.0, 50.0, 500.0, 5000.0}) {
    double worst = 0;
    for (const double length_m : {800.0, 3000.0, 20000.0}) {
      for (const double lost : {0.3, 1.0, 3.0}) {  // Rate times travel time.
        Scenario scenario = empty_scenario(15);
        ExactChannel exact = add_dispersive_reach(scenario, length_m, peclet, 1e-6);
        scenario.reaches[0].sediment_diameter_m *= std::sqrt(lost / exact.travel_days / exact.loss_per_day);
        exact.loss_per_day = lost / exact.travel_days;
        add_source(scenario, 0, steady_flow(0.1), only(kFe, Concentration{10}));
        const DailySeries mg_l = outlet_of(scenario).mg_l[kFe];
        for (const double day : mg_l) worst = worse(worst, std::abs(day / 10 / exact.transfer(0).real() - 1));
      }
    }
    check_within_1_percent(fmt::format("steady loss at Peclet {}", peclet), worst);
  }
}

// The tabulated times of stay leave an error of their own, of up to 0.1%, at any tolerance.
TEST_CASE("a dispersing pulse converges on the exact solution as the tolerance is refined") {
  double coarser = 1;
  for (const double tolerance : {0.02, 0.002, 0.0002}) {
    const double error = step_errors(38000, 50, 1e-6, {.tolerance = tolerance}).pulse;
    print_figure(fmt::format("pulse at tolerance {}", tolerance), fmt::format("{:.3f}%", 100 * error));
    CHECK(error < coarser);
    coarser = error;
  }
  CHECK(coarser < 0.001);
}

}  // namespace
}  // namespace loadline::test
