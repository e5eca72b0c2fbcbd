// WVDEP station 54, near the mouth of Long Branch (reach 10), with the measured gauge. The samples and
// TAMDL's values are those of Tables 1-4 of Stiles's paper on TAMDL.
#include <array>
#include <cmath>

#include "service/input/scenario_file.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/figures.hpp"
#include "tests/support/random_network.hpp"

namespace loadline::test {
namespace {

using StationValues = std::array<double, 4>;  // pH, then iron, manganese and aluminum in mg/L.

struct StationSample {
  Date::Civil date;
  StationValues observed;
  StationValues tamdl;
};

constexpr std::array<StationSample, 10> kStationSamples{{
    {{1994, 7, 18}, {4.2, 0.03, 1.84, 13.80}, {4.4, 0.24, 1.99, 12.53}},
    {{1995, 1, 30}, {4.8, 0.22, 0.39, 2.41}, {5.5, 0.05, 0.23, 1.61}},
    {{1996, 6, 5}, {4.5, 0.21, 0.62, 4.80}, {5.1, 0.09, 0.45, 2.97}},
    {{1996, 7, 23}, {4.1, 0.19, 1.41, 10.10}, {4.5, 0.22, 1.65, 10.44}},
    {{1996, 8, 8}, {4.3, 0.07, 1.64, 11.00}, {4.2, 0.33, 3.54, 22.22}},
    {{1996, 9, 5}, {4.2, 0.08, 1.79, 11.80}, {4.3, 0.31, 3.03, 19.16}},
    {{1996, 10, 1}, {4.6, 0.09, 0.83, 4.90}, {4.9, 0.12, 0.72, 4.66}},
    {{1997, 1, 6}, {4.7, 0.48, 0.54, 3.92}, {5.0, 0.10, 0.51, 3.38}},
    {{1998, 11, 5}, {5.0, 0.08, 2.00, 12.00}, {4.3, 0.31, 2.78, 17.28}},
    {{1999, 3, 10}, {5.6, 0.25, 0.16, 1.51}, {5.6, 0.05, 0.20, 1.42}},
}};

std::string station_text(const StationValues& values) {
  return fmt::format("{:.2f}", fmt::join(values, " | "));
}

/// The paper's eq. 10: S^2 = sum of (model - observed)^2 / (n - 1).
StationValues error_s(const std::vector<StationValues>& model) {
  StationValues error{};
  for (std::size_t i = 0; i < error.size(); ++i) {
    for (std::size_t row = 0; row < model.size(); ++row)
      error[i] += std::pow(model[row][i] - kStationSamples[row].observed[i], 2);
    error[i] = std::sqrt(error[i] / static_cast<double>(model.size() - 1));
  }
  return error;
}

std::vector<StationValues> on_sampled_days(const Scenario& scenario) {
  const std::size_t reach = index_of(scenario.reaches, "10");
  const DailyValues outlet = outlet_of(scenario, reach);
  std::vector<StationValues> values;
  for (const StationSample& sample : kStationSamples) {
    const auto day = static_cast<std::size_t>(Date::of(sample.date.year, sample.date.month, sample.date.day) -
                                              scenario.period.start);
    values.push_back({scenario.reaches[reach].ph_curve.ph(outlet.mg_l[kAcidity][day]), outlet.mg_l[kFe][day],
                      outlet.mg_l[kMn][day], outlet.mg_l[kAl][day]});
  }
  return values;
}

TEST_CASE("station 54's samples give the errors that the paper prints for TAMDL") {
  std::vector<StationValues> tamdl;
  tamdl.reserve(kStationSamples.size());
  for (const StationSample& sample : kStationSamples) tamdl.push_back(sample.tamdl);
  const StationValues error = error_s(tamdl);
  print_figure("station 54, TAMDL's S: pH, Fe, Mn, Al", station_text(error));
  CHECK(std::abs(error[0] - 0.4) < 0.05);
  CHECK(std::abs(error[1] - 0.22) < 0.005);
  CHECK(std::abs(error[2] - 0.81) < 0.005);
  CHECK(std::abs(error[3] - 4.88) < 0.005);
}

TEST_CASE("station 54's errors are those of the independent solution" * needs_shared()) {
  Scenario scenario = read_scenario(source_dir() / "scenarios/paint-creek",
                                    {.gauge_file = (shared_dir() / "cases/paint-creek/gauge.csv").string(),
                                     .gauge_area = "391 mi2"})
                          .scenario;
  const std::vector<StationValues> ours = on_sampled_days(scenario);
  for (std::size_t row = 0; row < ours.size(); ++row) {
    const Date::Civil date = kStationSamples[row].date;
    print_figure(fmt::format("station 54, {}-{:02}-{:02}", date.year, date.month, date.day),
                 station_text(ours[row]));
  }
  print_figure("station 54, our S: pH, Fe, Mn, Al", station_text(error_s(ours)));

  // That solution has no dispersion, and gives S to two decimals.
  for (Reach& reach : scenario.reaches) reach.dispersion_m2_day = 0;
  const StationValues error = error_s(on_sampled_days(scenario));
  print_figure("station 54, our S without dispersion", station_text(error));
  CHECK(std::abs(error[0] - 0.66) < 0.01);
  CHECK(std::abs(error[1] - 0.18) < 0.01);
  CHECK(error[3] == near(3.49, 0.01));
}

}  // namespace
}  // namespace loadline::test
