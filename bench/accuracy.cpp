// What the solver's default tolerance costs, against the same solver at a hundredth of it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bench/bench.hpp"

namespace loadline::bench {
namespace {

struct Errors {
  double in_maximum = 0;
  std::vector<double> on_days;

  // For a metal, as a share of the exact value or of 0.05 mg/L if that is more.
  void add(const DailySeries& found, const DailySeries& exact, bool relative) {
    const auto error = [&](double one, double truth) {
      return std::abs(one - truth) / (relative ? std::max(truth, 0.05) : 1);
    };
    for (std::size_t day = 0; day < exact.size(); ++day) on_days.push_back(error(found[day], exact[day]));
    const auto worst = [&](const DailySeries& days) {
      return relative ? std::ranges::max(days) : std::ranges::min(days);
    };
    in_maximum = std::max(in_maximum, error(worst(found), worst(exact)));
  }

  double quantile(double share) {
    std::ranges::sort(on_days);
    return on_days[static_cast<std::size_t>(share * static_cast<double>(on_days.size() - 1))];
  }
};

void compare(std::string_view label, Scenario scenario) {
  const Simulation found = simulate(scenario);
  scenario.solver.tolerance /= 100;
  const Simulation exact = simulate(scenario);
  Errors metals;
  Errors ph;
  for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
    const auto judged = [&](const Simulation& run, Pollutant pollutant) {
      const DailySeries& all = run.reaches[reach].outlet->mg_l[pollutant];
      DailySeries days(all.begin() + static_cast<std::ptrdiff_t>(scenario.period.warm_up_days), all.end());
      for (double& day : days)
        day = pollutant == Pollutant::net_acidity ? scenario.reaches[reach].ph_curve.ph(day) : day;
      return days;
    };
    for (const Pollutant pollutant : kAllocatedPollutants) {
      const bool is_metal = pollutant != Pollutant::net_acidity;
      (is_metal ? metals : ph).add(judged(found, pollutant), judged(exact, pollutant), is_metal);
    }
  }
  report(fmt::format("{}: worst error in a reach's maximum", label),
         fmt::format("{:.2f}%", 100 * metals.in_maximum), "1%");
  report(fmt::format("{}: in 99.9% of days; in the worst", label),
         fmt::format("{:.2f}%; {:.1f}%", 100 * metals.quantile(0.999), 100 * metals.quantile(1)));
  report(fmt::format("{}: pH, in a reach's minimum; 99.9% of days", label),
         fmt::format("{:.4f}; {:.4f}", ph.in_maximum, ph.quantile(0.999)), "0.02");
}

void measure_accuracy(const Flags& flags) {
  ScenarioFile file = paint_creek(flags);
  if (const auto tolerance = flags.get("--tolerance")) file.scenario.solver.tolerance = std::stod(*tolerance);
  compare("baseline", file.scenario);
  file.scenario.controls = allocate_top_down(file.scenario, file.allocation).controls;
  compare("allocated", file.scenario);
}

const Benchmark kAccuracy("accuracy", "Paint Creek at the default tolerance, against a hundredth of it",
                          measure_accuracy);

}  // namespace
}  // namespace loadline::bench
