// The speed of one equilibrium solve, on one thread.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <stdexcept>

#include "bench/bench.hpp"
#include "engine/numerics/vector_math.hpp"
#include "engine/speciation/equilibrium.hpp"

namespace loadline::bench {
namespace {

namespace chemistry = speciation;

// Quoted, and not measured here: PhreeqcRM 3.8.8 with the same species, on 60 closed mixtures of mine and
// stream water, as the best of 25 passes on one thread of a 2.0 GHz AMD EPYC. Warm is after a 2% dilution.
constexpr double kPhreeqcColdUs = 645;
constexpr double kPhreeqcWarmUs = 332;

/// Generated: acid mine waters mixed into alkaline streams, in no order.
class Mixtures {
 public:
  static constexpr std::size_t kCount = 1000;

  Mixtures() {
    constexpr chemistry::Amounts kMine{
        {3e-3, 1e-3, 2e-2, 1e-3, 6e-3, 5e-3, 2e-3, 1e-4, 1e-3, 2e-3, 2e-3, 2e-4}};
    constexpr chemistry::Amounts kStream{
        {2.2e-3, 2e-3, 1e-3, 2e-4, 1e-3, 4e-4, 1e-3, 4e-5, 0, 3e-6, 1e-6, 1e-6}};
    std::mt19937_64 engine(1);
    const auto share = [&] { return static_cast<double>(engine() >> 11U) * 0x1p-53; };
    for (std::size_t sample = 0; sample < kCount; ++sample) {
      const double of_mine = std::pow(0.005, share());
      for (const chemistry::Component component : chemistry::kComponents)
        totals_[component].push_back(of_mine * kMine[component] * (0.3 + share()) +
                                     (1 - of_mine) * kStream[component]);
      temperature_c_.push_back(2 + 24 * share());
    }
  }

  Mixtures diluted() const {
    Mixtures thinner = *this;
    for (std::vector<double>& totals : thinner.totals_.values) {
      for (double& total : totals) total *= 0.98;
    }
    return thinner;
  }

  /// Microseconds a sample, as the best of 25 passes from the given starts, which are left at the solutions.
  double time(const chemistry::EquilibriumSolver& solver, bool has_clay,
              std::vector<chemistry::WarmStart>& starts) {
    const std::vector<double> clay_eq_kg(has_clay ? kCount : 0, 1e-4);
    chemistry::Samples samples{.temperature_c = temperature_c_, .clay_eq_kg = clay_eq_kg};
    for (const chemistry::Component component : chemistry::kComponents)
      samples.totals[component] = totals_[component];
    const std::vector<chemistry::WarmStart> given = starts;
    double best_s = 1e9;
    for (int pass = 0; pass < 25; ++pass) {
      starts = given;
      best_s = std::min(best_s, seconds_of([&] {
                          if (solver.solve(samples, starts, results) > 0)
                            throw std::runtime_error("a solve failed");
                        }));
    }
    return 1e6 * best_s / kCount;
  }

  std::vector<chemistry::Equilibrium> results = std::vector<chemistry::Equilibrium>(kCount);

 private:
  chemistry::PerComponent<std::vector<double>> totals_;
  std::vector<double> temperature_c_;
};

struct SolveTimes {
  double cold_us = 0;
  double warm_us = 0;
  std::vector<chemistry::Equilibrium> results;
};

SolveTimes time_solves(const chemistry::EquilibriumOptions& options, bool has_clay = false) {
  const chemistry::EquilibriumSolver solver(chemistry::default_thermodynamics(), options);
  Mixtures first;
  Mixtures second = first.diluted();
  std::vector<chemistry::WarmStart> starts(Mixtures::kCount);
  const double cold_us = first.time(solver, has_clay, starts);
  const double warm_us = second.time(solver, has_clay, starts);
  return {cold_us, warm_us, second.results};
}

void time_speciation(const Flags& /*flags*/) {
  const chemistry::SolidSet solids{chemistry::Solid::ferrihydrite, chemistry::Solid::amorphous_al_hydroxide};
  const auto against = [](double us, double quoted_us) {
    return fmt::format("{:.2f} us, {:.0f} times", us, quoted_us / us);
  };
  const SolveTimes usual = time_solves({solids});
  report("PHREEQC, cold and warm (quoted, not measured here)",
         fmt::format("{} and {} us", kPhreeqcColdUs, kPhreeqcWarmUs));
  report("cold, against the quoted time", against(usual.cold_us, kPhreeqcColdUs));
  report("warm, against the quoted time", against(usual.warm_us, kPhreeqcWarmUs),
         "30 times, and 100 if it can");

  const SolveTimes loose = time_solves({.solids = solids, .tolerance = 1e-2});
  double worst_ph = 0;
  for (std::size_t sample = 0; sample < Mixtures::kCount; ++sample)
    worst_ph = std::max(worst_ph, std::abs(loose.results[sample].ph - usual.results[sample].ph));
  report(fmt::format("warm, tolerance 0.01 (pH within {:.0e})", worst_ph),
         against(loose.warm_us, kPhreeqcWarmUs));

  const auto relative = [&](double us) {
    return fmt::format("{:.2f} us, {:.2f} times", us, us / usual.warm_us);
  };
  chemistry::EquilibriumOptions every_solid;
  every_solid.solids.bits = (1U << chemistry::default_thermodynamics().solids.size()) - 1;
  report("warm with every solid, against warm", relative(time_solves(every_solid).warm_us));
  report("warm with sorption and clay, against warm", relative(time_solves({solids, true}, true).warm_us));
  vector_math::use_vector_instructions(false);
  report("warm without vector instructions, against warm", relative(time_solves({solids}).warm_us));
  vector_math::use_vector_instructions(true);
}

const Benchmark kSpeciation("speciation",
                            "One equilibrium solve, on generated mixtures of mine and stream water",
                            time_speciation);

}  // namespace
}  // namespace loadline::bench
