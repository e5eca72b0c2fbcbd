// What must hold of every equilibrium, on seeded waters. The laws are worked out afresh in waters.hpp.
#include <limits>
#include <thread>

#include "engine/numerics/vector_math.hpp"
#include "engine/speciation/iteration.hpp"
#include "tests/service/speciation/waters.hpp"

namespace loadline::test::waters {
namespace {

struct Batch {
  explicit Batch(std::span<const Water> all) : starts(all.size()), results(all.size()) {
    for (const Water& water : all) {
      for (const Component component : kComponents) totals[component].push_back(water.totals[component]);
      temperature_c.push_back(water.temperature_c);
      clay_eq_kg.push_back(water.clay_eq_kg);
    }
  }
  std::size_t solve(const EquilibriumSolver& solver) {
    Samples samples{.temperature_c = temperature_c, .clay_eq_kg = clay_eq_kg};
    for (const Component component : kComponents) samples.totals[component] = totals[component];
    return solver.solve(samples, starts, results);
  }

  PerComponent<std::vector<double>> totals;
  std::vector<double> temperature_c;
  std::vector<double> clay_eq_kg;
  std::vector<WarmStart> starts;
  std::vector<Equilibrium> results;
};

double difference_of(const Equilibrium& left, const Equilibrium& right) {
  double worst = left.solved && right.solved ? std::abs(left.ph - right.ph) : 1;
  for (const Component ion : std::span(kComponents).subspan(1))
    worst =
        worse(worst, std::abs(left.dissolved[ion] - right.dissolved[ion]) / (right.dissolved[ion] + 1e-300));
  return worst;
}

bool is_identical(const Equilibrium& left, const Equilibrium& right) {
  return left.solved == right.solved && left.iterations == right.iterations &&
         left.log_activity == right.log_activity && left.dissolved == right.dissolved &&
         left.solids == right.solids && left.sorbed == right.sorbed && left.exchanged == right.exchanged &&
         left.log_h_per_total_h == right.log_h_per_total_h;
}

std::vector<Water> some_waters(RandomWaters& random, std::size_t count) {
  std::vector<Water> all(count);
  for (Water& water : all) {
    water = random.next();
    if (random.share() < 0.5) water.clay_eq_kg = random.between(1e-6, 1e-2);
  }
  return all;
}

TEST_CASE("speciation: every water converges, conserves its elements and obeys the laws, from any start") {
  RandomWaters random(1);
  double imbalance = 0;
  double departure = 0;
  double drift = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const EquilibriumSolver solver(default_thermodynamics(),
                                   {.solids = random.solids(), .iron_oxide_sorption = trial % 2 == 1});
    WarmStart unrelated;
    for (Water water : some_waters(random, 25)) {
      if (random.share() < 0.4) water.log_pco2_atm = -3.5 + 3 * random.share();
      const Equilibrium result = solver.solve(water);
      REQUIRE(result.solved);
      imbalance = worse(imbalance, worst_imbalance(water, result));
      departure = worse(departure, worst_departure(water, result, solver.options().solids));
      drift = worse(drift, difference_of(solver.solve(water, unrelated), result));
    }
  }
  print_figure("speciation: imbalance, departure, drift",
               fmt::format("{:.1e} {:.1e} {:.1e}", imbalance, departure, drift));
  CHECK(imbalance < 1e-12);
  CHECK(departure < 1e-5);
  CHECK(drift < 1e-5);
}

TEST_CASE("speciation: a loose tolerance still conserves, and its error is about its square") {
  RandomWaters random(2);
  const EquilibriumSolver exact(default_thermodynamics(), {{ferrihydrite, gibbsite, calcite}, true, 1e-9});
  const EquilibriumSolver loose(default_thermodynamics(), {{ferrihydrite, gibbsite, calcite}, true, 1e-2});
  for (const Water& water : some_waters(random, 200)) {
    const Equilibrium result = loose.solve(water);
    REQUIRE(result.solved);
    CHECK(worst_imbalance(water, result) < 1e-12);
    CHECK(std::abs(result.ph - exact.solve(water).ph) < 1e-3);
  }
}

TEST_CASE("speciation: careful steps, scalar instructions and a nonsensical start reach the same answer") {
  RandomWaters random(3);
  const EquilibriumOptions options{{ferrihydrite, amorphous_al_hydroxide, jurbanite, calcite, siderite},
                                   true};
  const EquilibriumSolver solver(default_thermodynamics(), options);
  const System system(default_thermodynamics(), options);
  WarmStart last;
  solver.solve(random.next(), last);
  for (const Water& water : some_waters(random, 20)) {
    const Equilibrium expected = solver.solve(water);
    const Problem problem{water.totals, water.temperature_c, water.clay_eq_kg, true};
    Equilibrium careful;
    iterate(system, {.has_clay = true, .is_careful = true}, {&problem, 1}, {&last, 1}, {&careful, 1});
    CHECK(difference_of(careful, expected) < 1e-5);

    vector_math::use_vector_instructions(false);
    CHECK(difference_of(solver.solve(water), expected) < 1e-5);
    vector_math::use_vector_instructions(true);

    for (const double nonsense : {std::nan(""), 1e300, -500.0}) {
      WarmStart start{.ionic_strength = 1e9, .surface_potential = nonsense};
      start.ln_activity.values.fill(nonsense);
      start.solids.bits = ~0U;
      CHECK(difference_of(solver.solve(water, start), expected) < 1e-5);
    }
  }
}

TEST_CASE("speciation: a result does not depend on the rest of its batch, or on the thread") {
  RandomWaters random(4);
  EquilibriumOptions options{.iron_oxide_sorption = true, .tolerance = 1e-3};
  options.solids.bits = 2047;
  const EquilibriumSolver solver(default_thermodynamics(), options);
  const std::vector<Water> all = some_waters(random, 101);
  Batch together(all);
  // Cold, and then from another water's solution.
  for (int pass = 0; pass < 2; ++pass) {
    const std::vector<WarmStart> starts = together.starts;
    std::thread other([&] { together.solve(solver); });
    std::vector<Equilibrium> apart;
    for (std::size_t index = 0; index < all.size(); ++index) {
      Batch alone({&all[index], 1});
      alone.starts[0] = starts[index];
      CHECK(alone.solve(solver) == 0);
      apart.push_back(alone.results[0]);
    }
    other.join();
    CHECK(std::ranges::equal(apart, together.results, is_identical));
    std::rotate(together.starts.begin(), together.starts.begin() + 1, together.starts.end());
  }
}

TEST_CASE("speciation: an impossible sample fails alone, with no negative amount and no NaN") {
  RandomWaters random(5);
  std::vector<Water> all = some_waters(random, 9);
  all[0].totals[al] = -1e-3;
  all[1].totals[h] = std::nan("");
  all[2].totals[so4] = std::numeric_limits<double>::infinity();
  all[4].temperature_c = -300;
  all[5].totals[na] = all[5].totals[cl] = 50;
  all[6] = {};
  all[7].totals[mn] = 1e-200;
  const EquilibriumSolver solver(default_thermodynamics(), {{ferrihydrite, gibbsite}});
  Batch batch(all);
  CHECK(batch.solve(solver) == 5);
  for (std::size_t index = 0; index < all.size(); ++index) {
    const Equilibrium& result = batch.results[index];
    CHECK(result.solved == (index == 3 || index >= 6));
    CHECK(solver.solve(all[index]).solved == result.solved);
    CHECK((batch.starts[index].ionic_strength > 0) == result.solved);
    CHECK(std::isfinite(result.ph + result.dissolved[h]));
    for (const Component ion : std::span(kComponents).subspan(1))
      CHECK((result.dissolved[ion] >= 0 && result.dissolved[ion] <= 50));
  }
  CHECK(batch.results[6].ph == near(13.997 / 2, 1e-5));  // Pure water: half of pKw.
  CHECK(batch.results[7].dissolved[mn] == 1e-200);
}

TEST_CASE("speciation: the response of pH to acid is that found by differences") {
  RandomWaters random(6);
  const EquilibriumSolver solver(default_thermodynamics(), {{ferrihydrite, gibbsite, calcite}, true, 1e-9});
  for (Water water : some_waters(random, 60)) {
    const double response = solver.solve(water).log_h_per_total_h;
    const double step = 1e-5 / response;
    water.totals[h] += step;
    const double lower_ph = solver.solve(water).ph;
    water.totals[h] -= 2 * step;
    // The response leaves out the activity of water, which is worth up to a part in a hundred.
    CHECK(response == near((solver.solve(water).ph - lower_ph) / (2 * step), 0.01));
  }
}

TEST_CASE("speciation: a warm start after a 2% dilution takes few steps") {
  RandomWaters random(7);
  const EquilibriumSolver solver(default_thermodynamics(),
                                 {.solids = {ferrihydrite, gibbsite}, .tolerance = 1e-3});
  int steps = 0;
  for (Water water : some_waters(random, 100)) {
    WarmStart start;
    solver.solve(water, start);
    CHECK(solver.solve(water, start).iterations == 1);
    for (double& total : water.totals.values) total *= 0.98;
    steps += solver.solve(water, start).iterations;
  }
  CHECK(steps < 250);
}

}  // namespace
}  // namespace loadline::test::waters
