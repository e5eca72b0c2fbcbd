// The pH curve from paired points. Expected values are read off its straight lines by hand.
#include <cmath>

#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {
namespace {

const PhCurve kCurve{.points = {{-100, 8}, {-10, 7}, {10, 7}, {50, 4}, {250, 3}}};

TEST_CASE("paired points are joined by straight lines, and are level beyond the ends") {
  const std::vector<double> acidity{-1e9, -55, 0, 30, 150, 250, 1e9};
  const std::vector<double> ph{8, 7.5, 7, 5.5, 3.5, 3, 3};
  std::vector<double> per_proton(acidity.size());
  kCurve.inverse_proton_activity(acidity, per_proton);
  for (std::size_t i = 0; i < acidity.size(); ++i) {
    CHECK(kCurve.ph(acidity[i]) == near(ph[i], 1e-12));
    CHECK(per_proton[i] == near(std::pow(10.0, ph[i]), 1e-6));
  }
}

TEST_CASE("the inverses of paired points give the ends of a flat, and stay finite beyond the curve") {
  CHECK(kCurve.most_acidity_mg_l(5.5) == near(30, 1e-12));
  CHECK(kCurve.least_acidity_mg_l(5.5) == near(30, 1e-12));
  for (const double rounding : {-1e-14, 0.0, 1e-14}) {
    CHECK(kCurve.most_acidity_mg_l(7 + rounding) == near(10, 1e-9));
    CHECK(kCurve.least_acidity_mg_l(7 + rounding) == near(-10, 1e-9));
    CHECK(kCurve.most_acidity_mg_l(8 + rounding) == near(-100, 1e-9));
    CHECK(kCurve.least_acidity_mg_l(3 + rounding) == near(250, 1e-9));
  }
  CHECK(kCurve.most_acidity_mg_l(3) == PhCurve::kUnboundedMgL);
  CHECK(kCurve.most_acidity_mg_l(9) == -PhCurve::kUnboundedMgL);
  CHECK(kCurve.least_acidity_mg_l(8) == -PhCurve::kUnboundedMgL);
  CHECK(kCurve.least_acidity_mg_l(2) == PhCurve::kUnboundedMgL);
}

TEST_CASE("limestone stops at its set alkalinity where the points never reach pH 8.3") {
  Scenario scenario = empty_scenario(3);
  add_source(scenario, add_reach(scenario, "a"), steady_flow(0.1), only(kAcidity, Concentration{200}));
  scenario.reaches[0].ph_curve = kCurve;
  scenario.reaches[0].limestone_rate_per_day = 1e4;
  CHECK(outlet_of(scenario).mg_l[kAcidity].back() == near(-75, 1e-3));
}

}  // namespace
}  // namespace loadline::test
