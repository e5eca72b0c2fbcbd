// Speciation against closed forms and one-unknown calculations, with the constants written out afresh.
#include "tests/service/speciation/waters.hpp"

namespace loadline::test::waters {
namespace {

Amounts amounts_of(std::initializer_list<std::pair<Component, double>> parts) {
  Amounts amounts;
  for (const auto& [component, amount] : parts) amounts[component] = amount;
  return amounts;
}

double activity_of(const Equilibrium& result, Component component) {
  return std::pow(10, result.log_activity[component]);
}

TEST_CASE("speciation: rain and limestone water, by their charge balances") {
  const EquilibriumSolver solver(default_thermodynamics(), {{calcite}});
  // [H+]^2 = 10^(10.329 - 18.147) pCO2 + Kw
  const double rain_ph = -std::log10(std::pow(10, 10.329 - 18.147 - 3.5) + std::pow(10, -13.997)) / 2;
  CHECK(std::abs(solver.solve({.log_pco2_atm = -3.5}).ph - rain_ph) < 1e-3);
  // 2 [Ca] = [HCO3] gives H^3 = 10^(10.329 - 2 x 18.147 + 8.48) pCO2^2 / 2. Activities add 0.03 to the pH.
  const double limestone_ph = -(10.329 - 2 * 18.147 + 8.48 - 7 - std::log10(2)) / 3;
  CHECK(std::abs(solver.solve({.totals = amounts_of({{ca, 0.01}, {co3, 0.01}}), .log_pco2_atm = -3.5}).ph -
                 limestone_ph) < 0.03);
}

TEST_CASE("speciation: the aluminum solid and its log K set the dissolved aluminum") {
  const Water water{amounts_of({{al, 1e-3}, {na, 1e-4}, {cl, 1e-4}})};
  const auto dissolved = [&](const AluminumControl& control) {
    return EquilibriumSolver(with_aluminum(default_thermodynamics(), control), {{control.solid}})
        .solve_at_ph(water, 6.5)
        .dissolved[al];
  };
  // The five species at pH 6.5, with no activity correction, for a log K of 0.
  double sum = 0;
  int hydroxides = 0;
  for (const double log_k : {0.0, -4.997, -10.094, -16.791, -22.688})
    sum += std::pow(10, log_k - 6.5 * (3 - hydroxides++));
  CHECK(dissolved({}) == near(sum * std::pow(10, 10.8), 0.02));
  CHECK(dissolved({gibbsite}) == near(sum * std::pow(10, 8.291), 0.02));
  CHECK(dissolved({gibbsite, 9.5}) == near(sum * std::pow(10, 9.5), 0.02));
  CHECK(describe_solid(with_aluminum(default_thermodynamics(), {gibbsite, 9.5}), gibbsite) ==
        "Gibbsite, log K 9.5 (dissolution at 25 C)");
}

// Given the activities in the water, the potential is the root of one equation, found here by halving.
TEST_CASE("speciation: sorption on iron oxide follows the diffuse double layer model") {
  const EquilibriumSolver solver(default_thermodynamics(), {{ferrihydrite}, true});
  const Water water{amounts_of({{fe3, 1e-3}, {so4, 2e-3}, {ca, 1e-3}, {mn, 2e-5}, {na, 5e-3}, {cl, 3e-3}})};
  for (const double ph : {3.0, 5.0, 7.0, 9.0}) {
    const Equilibrium result = solver.solve_at_ph(water, ph);
    const double proton = std::pow(10, -ph);
    const double water_activity = solutes_of(result, 25).water_activity;
    Amounts sorbed;
    double low = -15;
    double high = 15;
    for (int halving = 0; halving < 60; ++halving) {
      const double potential = (low + high) / 2;
      const double e = std::exp(-potential);
      sorbed = {};
      for (const bool is_weak : {true, false}) {
        const double plus = std::pow(10, 7.29) * proton * e;
        const double minus = std::pow(10, -8.93) / proton / e;
        const double so4_1 = std::pow(10, 7.78) * proton * activity_of(result, so4) / e / water_activity;
        const double so4_2 = std::pow(10, 0.79) * activity_of(result, so4) / (e * e);
        const double calcium = activity_of(result, ca) *
                               (is_weak ? std::pow(10, -5.85) / proton * e : std::pow(10, 4.97) * e * e);
        const double manganese = activity_of(result, mn) * std::pow(10, is_weak ? -3.5 : -0.4) / proton * e;
        const double bare = (is_weak ? 0.2 : 0.005) * result.solids[ferrihydrite] /
                            (1 + plus + minus + so4_1 + so4_2 + calcium + manganese);
        sorbed[h] += bare * (plus - minus + so4_1 - manganese - (is_weak ? calcium : 0));
        sorbed[so4] += bare * (so4_1 + so4_2);
        sorbed[ca] += bare * calcium;
        sorbed[mn] += bare * manganese;
      }
      const double coulombs_m2 = 96485.33 * (sorbed[h] + 2 * (sorbed[ca] + sorbed[mn] - sorbed[so4])) /
                                 (600 * 89 * result.solids[ferrihydrite]);
      (coulombs_m2 > 0.1174 * std::sqrt(result.ionic_strength) * std::sinh(potential / 2) ? low : high) =
          potential;
    }
    INFO("pH ", ph);
    for (const Component component : {h, so4, ca, mn})
      CHECK(result.sorbed[component] == near(sorbed[component], 1e-4));
    CHECK((result.sorbed[mn] > water.totals[mn] / 2) == (ph == 9));
  }
  CHECK(solver.solve_at_ph(water, 1).sorbed == Amounts{});  // No oxide forms.
}

// The shares add to 1: (aNa + 10 aH) x + 10^0.8 aCa x^2 = 1, a quadratic in the site's activity x.
TEST_CASE("speciation: exchange on clay follows the Gaines-Thomas equation") {
  const EquilibriumSolver solver(default_thermodynamics(), {});
  const Water water{.totals = amounts_of({{na, 1e-2}, {ca, 1e-3}, {cl, 1e-2}, {h, 1e-4}}),
                    .clay_eq_kg = 2e-3};
  const Equilibrium result = solver.solve(water);
  const double linear = activity_of(result, na) + 10 * activity_of(result, h);
  const double square = std::pow(10, 0.8) * activity_of(result, ca);
  const double x = (std::sqrt(linear * linear + 4 * square) - linear) / (2 * square);
  CHECK(result.exchanged[na] == near(2e-3 * activity_of(result, na) * x, 1e-6));
  CHECK(result.exchanged[ca] == near(2e-3 * square * x * x / 2, 1e-6));
  CHECK(result.exchanged[h] == near(2e-3 * 10 * activity_of(result, h) * x, 1e-6));
  CHECK(result.exchanged[ca] > water.totals[ca] / 2);
}

TEST_CASE("speciation: an analysis of a water gives back its totals") {
  RandomWaters random(8);
  const EquilibriumSolver solver(default_thermodynamics(), {});
  int tried = 0;
  while (tried < 30) {
    const Water water = random.next();
    const Equilibrium result = solver.solve(water);
    if (result.ph < 5.5 || result.log_pco2_atm > 0 || water.totals[co3] < 1e-5) continue;
    Analysis analysis{result.ph, water.temperature_c, water.totals};
    if (tried++ % 2 == 0) {
      analysis.alkalinity_eq_kg = alkalinity_of(water.totals);
    } else {
      analysis.net_acidity_eq_kg = net_acidity_of(water.totals);
    }
    const AnalysedWater found = totals_from(default_thermodynamics(), analysis);
    REQUIRE_MESSAGE(found.conflict.empty(), found.conflict);
    CHECK(found.as_sampled.dissolved[co3] == near(water.totals[co3], 1e-4));
    CHECK(std::abs(solver.solve({found.as_sampled.dissolved, water.temperature_c}).ph - result.ph) < 1e-5);
  }
}

TEST_CASE("speciation: doses for a strong acid are its equivalents, and limestone stops at saturation") {
  const EquilibriumSolver solver(default_thermodynamics(), {{ferrihydrite, gibbsite}});
  const Water acid{amounts_of({{h, 2e-3}, {fe3, 1e-3}, {al, 1e-3}, {cl, 8e-3}})};
  CHECK(dose_to_reach(solver, acid, Reagent::caustic, 7).mol_kg == near(8e-3, 1e-4));
  CHECK(dose_to_reach(solver, acid, Reagent::quicklime, 7).mol_kg == near(4e-3, 1e-4));
  CHECK(dose_to_reach(solver, acid, Reagent::caustic, 2).mol_kg == 0);

  // A mole of limestone takes up 1 H+, and another for the share that becomes H2CO3.
  const Dose stone = dose_to_reach(solver, acid, Reagent::limestone, 6);
  REQUIRE(stone.reached);
  CHECK(stone.treated.ph == near(6, 1e-6));
  CHECK(stone.mol_kg + stone.treated.h2co3 == near(8e-3, 1e-3));
  const Dose too_far = dose_to_reach(solver, acid, Reagent::limestone, 9);
  CHECK_FALSE(too_far.reached);
  CHECK(std::abs(too_far.treated.saturation_index[calcite]) < 1e-4);
}

}  // namespace
}  // namespace loadline::test::waters
