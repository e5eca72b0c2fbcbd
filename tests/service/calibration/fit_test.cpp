// The parts of a calibration, against closed forms and sums worked by hand.
#include <cmath>
#include <random>

#include "optimizer/calibration/relations.hpp"
#include "optimizer/parameters/scenario_parameter.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"

namespace loadline::test::fitting {
namespace {

using namespace calibration;

std::vector<Sample> iron_samples(const std::vector<double>& values) {
  std::vector<Sample> samples(values.size());
  for (std::size_t day = 0; day < values.size(); ++day) samples[day] = {0, day, Measured::fe, values[day]};
  return samples;
}

/// Predicts one level for every sample.
FitProblem level_problem(const std::vector<Sample>& samples, std::vector<Unknown> unknowns,
                         double (*level)(std::span<const double>)) {
  return {std::move(unknowns), samples, ErrorScale::absolute,
          [level, count = samples.size()](std::span<const double> values) {
            return std::vector(count, level(values));
          }};
}

double first_value(std::span<const double> values) {
  return values[0];
}

TEST_CASE("calibration: the statistics of agreement are those worked by hand") {
  // Errors 1, 0, 2, 1. About their means of 2.5 and 3.5, the sums of squares are 5 and 9, and of products 6.
  const Agreement fit = agreement_of(std::vector<Pair>{{{}, 1, 2}, {{}, 2, 2}, {{}, 3, 5}, {{}, 4, 5}});
  CHECK(*fit.s == near(std::sqrt(2.0), 1e-12));
  CHECK(*fit.r2 == near(0.8, 1e-12));
  CHECK(*fit.bias == near(1, 1e-12));
  CHECK(*fit.nse == near(-0.2, 1e-12));
  CHECK(*fit.kge == near(1 - std::hypot(std::sqrt(0.8) - 1, std::sqrt(1.8) - 1, 0.4), 1e-12));
  const Agreement flat = agreement_of(std::vector<Pair>{{{}, 0.1, 1}, {{}, 0.1, 2}, {{}, 0.1, 3}});
  CHECK((flat.s && !flat.r2 && !flat.nse && !flat.kge));
}

TEST_CASE("calibration: volume errors are those worked by hand") {
  // 2001 flows at 1, but for a storm of 11 on 1 February and 1 August. The model has 0.9, and storms of 8.9
  // and 14.9.
  std::vector<Pair> flows(365);
  for (int day = 0; day < 365; ++day)
    flows[static_cast<std::size_t>(day)] = {Date::of(2001, 1, 1) + day, 1, 0.9};
  flows[31] = {flows[31].date, 11, 8.9};
  flows[212] = {flows[212].date, 11, 14.9};
  const std::vector<double> expected{350.5 / 385, 0.9, 54.4 / 56, 96.8 / 102, 0.9,
                                     89.0 / 100,  0.9, 22.0 / 20, 1.4};
  const std::vector<VolumeError> errors = volume_errors(flows);
  REQUIRE(errors.size() == expected.size());
  for (std::size_t row = 0; row < errors.size(); ++row)
    CHECK(1 + *errors[row].error == near(expected[row], 1e-9));
  CHECK_FALSE(volume_errors(std::vector{flows[0], flows[31], flows[60], flows[90], flows[120]})[7].error);
}

TEST_CASE("calibration: a straight line gets the least-squares values, and Student's interval") {
  const std::vector<double> x{1, 2, 3, 4, 5, 6};
  const FitProblem problem{{{"level", -50, 50, 0}, {"slope", -50, 50, 0}},
                           iron_samples({1, 5, 4, 9, 8, 15}),
                           ErrorScale::absolute,
                           [&](std::span<const double> values) {
                             std::vector<double> line = x;
                             for (double& y : line) y = values[0] + values[1] * (y - 3.5);
                             return line;
                           }};
  const std::vector<FittedValue> fitted = assess(problem, likeliest_values(problem).values);
  // Sxx = 17.5, Sxy = 42 and Syy = 118, which leaves 17.2; the imagined error is 0.701. t(4) is 2.776.
  CHECK(fitted[0].value == near(7, 1e-3));
  CHECK(fitted[1].value == near(2.4, 1e-3));
  CHECK(*fitted[1].high - 2.4 == near(2.776 * std::sqrt((17.2 + 0.701 * 0.701) / 4 / 17.5), 0.005));
  CHECK(fitted[1].confused_with.empty());
}

TEST_CASE("calibration: non-detects count by their probability, where any substitute is biased") {
  // The 400 quantiles of a normal law with mean 10 and spread 2, of which 69% lie under the limit of 11.
  std::vector<double> values(400);
  for (std::size_t i = 0; i < values.size(); ++i) {
    double z = 0;
    for (double step = 2; step > 1e-6; step /= 2)
      z += 200 * std::erfc(-z / std::sqrt(2.0)) < static_cast<double>(i) + 0.5 ? step : -step;
    values[i] = 10 + 2 * z;
  }
  for (const Censoring side : {Censoring::below, Censoring::above}) {
    const double limit = side == Censoring::below ? 11 : 9;
    std::vector<Sample> samples = iron_samples(values);
    for (Sample& sample : samples) {
      if ((sample.value < limit) == (side == Censoring::below))
        sample = {0, sample.day, Measured::fe, limit, side};
    }
    CHECK(likeliest_values(level_problem(samples, {{"mean", 0, 30, 25}}, first_value)).values[0] ==
          near(10, 0.002));
  }
}

TEST_CASE("calibration: it says which values are at a bound, unseen, or cannot be told apart") {
  const std::vector<Sample> samples = iron_samples({9, 10, 11, 10});
  const FitProblem capped = level_problem(samples, {{"low", 0, 8, 1}, {"idle", 0, 1, 0.3}}, first_value);
  const std::vector<FittedValue> bounded = assess(capped, likeliest_values(capped).values);
  CHECK((bounded[0].value == 8 && bounded[0].at_most && !bounded[0].at_least && !bounded[0].unseen));
  CHECK((bounded[1].value == 0.3 && bounded[1].unseen));

  const FitProblem summed =
      level_problem(samples, {{"one", 0, 20, 1}, {"other", 0, 20, 2}},
                    [](std::span<const double> values) { return values[0] + values[1]; });
  const std::vector<FittedValue> pair = assess(summed, likeliest_values(summed).values);
  CHECK(pair[0].value + pair[1].value == near(10, 1e-3));
  CHECK(pair[0].confused_with == std::vector<std::string>{"other"});
  CHECK(pair[1].confused_with == std::vector<std::string>{"one"});
}

TEST_CASE("calibration: a rate that starts where it has no effect is still found") {
  const FitProblem problem =
      level_problem(iron_samples({4.9, 5, 5.1}), {{"rate", 1e-12, 1e2, 0, true}},
                    [](std::span<const double> values) { return 10 / (1 + values[0]); });
  CHECK(likeliest_values(problem).values[0] == near(1, 0.01));
}

TEST_CASE("calibration: monotone points pool the neighbours that are out of order") {
  const std::vector<PhPoint> points = monotone_points({{30, 5.4}, {-10, 7}, {10, 5}, {50, 4}, {50, 3}});
  REQUIRE(points.size() == 3);
  CHECK((points[0].net_acidity_mg_l == -10 && points[0].ph == 7));
  CHECK((points[1].net_acidity_mg_l == 20 && points[1].ph == near(5.2, 1e-12)));
  CHECK((points[2].net_acidity_mg_l == 50 && points[2].ph == 3.5));
}

/// `up` flows into `down`, and `aside` is another watershed. Each has 1 m3/s of its own.
Scenario three_reaches() {
  Scenario scenario = empty_scenario(40, 2);
  const std::size_t down = add_reach(scenario, "down");
  add_source(scenario, add_reach(scenario, "aside"), steady_flow(1), quality(0, 50, 0, 0)).id = "far";
  add_source(scenario, add_reach(scenario, "up", down), steady_flow(1), quality(-10, 4, 0, 0)).id = "upper";
  Source& lower = add_source(scenario, down, steady_flow(1), quality(30, 2, 0, 0));
  lower.id = "lower";
  lower.position_m = 600;
  return scenario;
}

TEST_CASE("calibration: a station sees the water above its position, and no reserve") {
  Scenario scenario = three_reaches();
  add_source(scenario, 2, NoWater{}, only(kFe, ConstantLoad{kKgYrPerGS})).category =
      add_category(scenario, {.id = "reserve", .kind = CategoryKind::reserve});
  const std::vector<Station> stations{
      {"above", 0, 300}, {"at", 0, 600}, {"below", 0, 601}, {"mouth", 0}, {"pipe", 0, {}, 2}};
  std::vector<Sample> samples(stations.size());
  for (std::size_t station = 0; station < stations.size(); ++station)
    samples[station] = {station, 20, Measured::fe, 1};
  const Calibration found = calibrate(scenario, stations, samples, {});
  const std::vector<double> mixed{4, 4, 3, 3, 2};
  for (std::size_t station = 0; station < mixed.size(); ++station)
    CHECK(found.comparisons[station].after == near(mixed[station], 1e-6));
}

TEST_CASE("calibration: headwaters come first, and held-out or left-out samples never reach the fit") {
  const std::vector<Station> stations{{"mouth", 0}, {"fork", 2}};
  // Above, 7, 8 and 9 mg/L: twice the stated load. Below, a mixture of 8 and 1. Day 30 is held out.
  const std::vector<Sample> samples{{0, 10, Measured::fe, 4.5}, {0, 11, Measured::fe, 4.5},
                                    {0, 12, Measured::fe, 4.5}, {1, 10, Measured::fe, 7},
                                    {1, 11, Measured::fe, 8},   {1, 12, Measured::fe, 9},
                                    {1, 30, Measured::fe, 100}};
  const Calibration found = calibrate(
      three_reaches(), stations, samples,
      {.held_out = Range{25, 40},
       .errors = ErrorScale::absolute,
       .parameters = {{"fe_load@lower", 0.01, 10}, {"fe_load@upper", 0.1, 10}, {"fe_load@far", 0.1, 10}},
       .leave_one_out = true});
  CHECK(found.fitting.steps == std::vector<std::string>{"quality down to reach up",
                                                        "quality down to reach down",
                                                        "quality at all stations"});
  CHECK(found.fitting.values[0].value == near(0.5, 0.01));
  CHECK(found.fitting.values[1].value == near(2, 0.002));
  CHECK(found.fitting.values[2].unseen);
  CHECK(*found.comparisons[3].left_out == near(8.5, 0.003));  // The mean of the other two.
  CHECK(*found.comparisons[5].left_out == near(7.5, 0.003));
  CHECK((found.comparisons[6].held_out && !found.comparisons[6].left_out));
}

TEST_CASE("calibration: a settling rate and a load are recovered from noisy samples of the model itself") {
  Scenario truth = empty_scenario(120, 5);
  const std::size_t reach = add_reach(truth, "run");
  truth.reaches[reach].length_m = 8000;
  truth.reaches[reach].sediment_diameter_m = 3e-6;
  DatedFlow flow;
  for (int day = 0; day < 120; ++day) flow.m3_s.push_back(0.1 * std::pow(8, std::sin(day / 9.0)));
  add_source(truth, reach, flow, quality(0, 6, 0, 0)).id = "mine";
  const DailyValues outlet = outlet_of(truth);
  std::mt19937 random(8);
  std::vector<Sample> samples;
  for (std::size_t day = 6; day < 120; day += 2) {
    const double noise = 1 + 0.2 * (static_cast<double>(random()) / std::mt19937::max() - 0.5);
    samples.push_back({0, day, Measured::fe, noise * outlet.mg_l[kFe][day]});
  }
  Scenario guess = truth;
  guess.reaches[reach].sediment_diameter_m = 0;
  guess.sources[0].loads[kFe] = Concentration{2};
  const Calibration found =
      calibrate(guess, std::vector<Station>{{"mouth", reach}}, samples,
                {.parameters = {{"sediment_diameter", 1e-7, 2e-5}, {"fe_a@mine", 0.5, 50}}});
  CHECK(found.fitting.values[0].value == near(3e-6, 0.05));
  CHECK(found.fitting.values[1].value == near(6, 0.05));
}

TEST_CASE("parameters: names are found, read, set and scaled") {
  Scenario scenario = three_reaches();
  scenario.sources[1].loads[Pollutant::fe2] = Concentration{1};
  CHECK(parameter_value(scenario, find_parameter(scenario, "fe_a")) == near(56.0 / 3, 1e-12));
  set_parameter(scenario, find_parameter(scenario, "load"), 2);
  CHECK(std::get<Concentration>(scenario.sources[1].loads[kAcidity]).mg_l == -10);
  CHECK(std::get<Concentration>(scenario.sources[2].loads[kAcidity]).mg_l == 60);
  set_parameter(scenario, find_parameter(scenario, "fe_a@reach:up"), 20);
  set_parameter(scenario, find_parameter(scenario, "fe_b@source:upper"), -0.5);
  const PowerLaw ferrous = std::get<PowerLaw>(scenario.sources[1].loads[Pollutant::fe2]);
  CHECK((ferrous.a == 5 && ferrous.b == -0.5));
  scale_parameter(scenario, find_parameter(scenario, "ph_b@up"), 2);
  CHECK((scenario.reaches[2].ph_curve.b == -0.04 && scenario.reaches[0].ph_curve.b == -0.02));
  scenario.sources[1].id = "up";
  for (const char* name : {"fe_load@up", "iron", "ph_a@nowhere", "mn_load", "ph_a@"})
    CHECK_THROWS_AS(find_parameter(scenario, name), UnknownParameter);
}

}  // namespace
}  // namespace loadline::test::fitting
