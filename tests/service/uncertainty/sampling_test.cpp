// Distributions, the hypercube and the statistics, against tables and closed forms.
#include <numbers>

#include "optimizer/uncertainty/chances.hpp"
#include "optimizer/uncertainty/risk_scale.hpp"
#include "tests/service/uncertainty/brook.hpp"

namespace loadline::test::unsure {
namespace {

TEST_CASE("quantiles agree with the normal table and with each shape's own formula") {
  using enum DistributionKind;
  CHECK(normal_quantile(0.9) == near(kZ90, 1e-6));
  CHECK(normal_quantile(0.025) == near(-1.959964, 1e-6));
  CHECK(normal_quantile(1e-9) == near(-5.997807, 1e-6));
  CHECK(Distribution{normal, 10, 2}.quantile(0.9) == near(10 + 2 * kZ90, 1e-6));
  // Half a normal has its median at the whole one's upper quartile.
  CHECK(Distribution{normal, 0, 1, 0}.quantile(0.5) == near(0.674490, 1e-6));
  CHECK(Distribution{uniform, 0, 0, 2, 6}.quantile(0.25) == 3);
  CHECK(Distribution{loguniform, 0, 0, 0.1, 1000}.quantile(0.25) == near(1, 1e-12));
  // The triangle 0, 1, 4 has x^2 / 4 below x on its left, and (4 - x)^2 / 12 above x on its right.
  CHECK(Distribution{triangular, 1, 0, 0, 4}.quantile(1.0 / 16) == near(0.5, 1e-12));
  CHECK(Distribution{triangular, 1, 0, 0, 4}.quantile(11.0 / 12) == near(3, 1e-12));

  double sum = 0;
  double squares = 0;
  for (const double share : stratified_shares(4000, 1, "x")) {
    const double draw = Distribution{lognormal, 2, 0.3}.quantile(share);
    sum += draw / 4000;
    squares += draw * draw / 4000;
  }
  CHECK(sum == near(2 * std::sqrt(1.09), 1e-3));
  CHECK(std::sqrt(squares - sum * sum) / sum == near(0.3, 5e-3));
}

TEST_CASE("a column of the hypercube has one draw in each stratum, set by its seed and name") {
  const std::vector<double> shares = stratified_shares(500, 7, "flow");
  std::vector<int> in_stratum(500);
  for (const double share : shares) ++in_stratum.at(static_cast<std::size_t>(share * 500));
  CHECK(std::ranges::count(in_stratum, 1) == 500);
  CHECK(shares == stratified_shares(500, 7, "flow"));
  for (const auto& other : {stratified_shares(500, 8, "flow"), stratified_shares(500, 7, "load")})
    CHECK_FALSE(influences_on(shares, {other}).front().is_clear);
}

TEST_CASE("Wilson's interval gives the examples of Newcombe (1998)") {
  CHECK(chance_of(81, 263).low == near(0.2553, 2e-4));
  CHECK(chance_of(81, 263).high == near(0.3662, 2e-4));
  CHECK(chance_of(0, 20).low == 0);
  CHECK(chance_of(0, 20).high == near(0.1611, 4e-4));
}

TEST_CASE("an input that harms at both ends is seen, and a value that never moves blames none") {
  const std::vector<std::vector<double>> shares{stratified_shares(1000, 1, "idle"),
                                                stratified_shares(1000, 1, "both")};
  std::vector<double> values(1000);
  std::ranges::transform(shares[1], values.begin(), [](double share) { return std::abs(share - 0.5); });
  const std::vector<Influence> found = influences_on(values, shares);
  CHECK(found[0].input == 1);
  CHECK(found[0].explained == near(15.0 / 16, 0.005));  // The squared correlation of u with u^2.
  CHECK(std::abs(found[0].rank_correlation) < 0.01);
  CHECK_FALSE(found[1].is_clear);
  CHECK(influences_on(std::vector<double>(1000, 3), shares)[0].explained == 0);
}

TEST_CASE("a margin puts its target at the distance asked for, on every scale") {
  Scenario scenario{.reaches = {{}, {.ph_curve = {.points = {{-100, 8}, {0, 6.2}, {50, 3.5}}}}}};
  scenario.endpoints = {{.is_ph = true}, {.pollutant = Pollutant::fe}, {}, {.pollutant = Pollutant::oxygen}};
  for (const Verdict& verdict : std::vector<Verdict>{{0, 0, Bound::min, 6},
                                                     {0, 1, Bound::min, 6},
                                                     {0, 1, Bound::max, 7.5},
                                                     {1, 0, Bound::max, 1.5},
                                                     {2, 0, Bound::max, -5},
                                                     {3, 0, Bound::min, 5}}) {
    const RiskScale scale(scenario, verdict);
    const double margin = scale.margin_for(2);
    CHECK(margin > 0);
    CHECK(scale.of(verdict.criterion + (verdict.bound == Bound::min ? margin : -margin)) == near(-2, 1e-9));
  }
}

}  // namespace
}  // namespace loadline::test::unsure
