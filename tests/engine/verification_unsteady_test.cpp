// Dispersion and decay in unsteady flow, against a finite-volume solution of eq. 1.
#include <algorithm>
#include <cmath>
#include <vector>

#include "tests/support/builders.hpp"
#include "tests/support/exact_channel.hpp"
#include "tests/support/figures.hpp"
#include "tests/support/reference.hpp"

namespace loadline::test {
namespace {

struct Forcing {
  DailySeries m3_s;
  DailySeries mg_l;  ///< 0 on the first day.
};

/// Equal cells, central differences and Crank-Nicolson steps. Through a day the channel's volume changes
/// evenly, so the flow runs linearly from the inflow at the head to the outflow at the foot.
class FiniteVolumes {
 public:
  FiniteVolumes(const Reach& reach, std::size_t cells)
      : reach_(reach), mg_l_(cells), upper_(cells), known_(cells) {}

  DailySeries outlet_means(const Forcing& forcing) {
    const std::size_t steps = mg_l_.size() / 2;
    step_days_ = 1 / static_cast<double>(steps);
    volume_m3_ = reference::volume_m3(reach_, forcing.m3_s[0]);
    DailySeries means(forcing.m3_s.size());
    for (std::size_t day = 0; day < means.size(); ++day) {
      in_m3_day_ = 86400 * forcing.m3_s[day];
      const auto excess_m3 = [&](double m3_s) {
        return reference::volume_m3(reach_, m3_s) + 86400 * m3_s - volume_m3_ - in_m3_day_;
      };
      out_m3_day_ = 86400 * reference::root(excess_m3, 1e-6, 100);
      loss_per_day_ = reference::settling_per_day(reach_, out_m3_day_ / 86400, 15);
      for (std::size_t step = 0; step < steps; ++step) {
        const double before_mg_l = mg_l_.back();
        advance(forcing.mg_l[day]);
        means[day] += 0.5 * (before_mg_l + mg_l_.back()) * step_days_;
      }
    }
    return means;
  }

 private:
  // One step, by the Thomas algorithm. A face passes `down` x the cell above it less `up` x the cell below.
  void advance(double inlet_mg_l) {
    const std::size_t count = mg_l_.size();
    const auto cells = static_cast<double>(count);
    const double old_m3 = volume_m3_ / cells;
    volume_m3_ += (in_m3_day_ - out_m3_day_) * step_days_;
    const double new_m3 = volume_m3_ / cells;
    const double half = step_days_ / 2;
    const double mean_m3 = (old_m3 + new_m3) / 2;
    const double exchange = half * reach_.dispersion_m2_day * mean_m3 * std::pow(cells / reach_.length_m, 2);
    double* mg_l = mg_l_.data();
    double* upper = upper_.data();
    double* known = known_.data();
    double last_down = 0;
    double last_up = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const bool is_last = i + 1 == count;
      const double flow =
          half * (in_m3_day_ + (out_m3_day_ - in_m3_day_) * static_cast<double>(i + 1) / cells);
      const double down = is_last ? flow : exchange + flow / 2;
      const double up = is_last ? 0 : exchange - flow / 2;
      const double leaving = down + last_up + half * loss_per_day_ * mean_m3;
      const double from_above =
          i == 0 ? 2 * half * in_m3_day_ * inlet_mg_l : last_down * (mg_l[i - 1] + known[i - 1]);
      const double pivot = new_m3 + leaving - (i == 0 ? 0 : last_down * upper[i - 1]);
      known[i] = ((old_m3 - leaving) * mg_l[i] + from_above + (is_last ? 0 : up * mg_l[i + 1])) / pivot;
      upper[i] = up / pivot;
      last_down = down;
      last_up = up;
    }
    mg_l[count - 1] = known[count - 1];
    for (std::size_t i = count - 1; i-- > 0;) mg_l[i] = known[i] + upper[i] * mg_l[i + 1];
  }

  const Reach& reach_;
  std::vector<double> mg_l_;
  std::vector<double> upper_;
  std::vector<double> known_;
  double step_days_ = 0;
  double volume_m3_ = 0;
  double in_m3_day_ = 0;
  double out_m3_day_ = 0;
  double loss_per_day_ = 0;
};

/// A mine's constant load, from the second day, through a tenfold storm, its recession and a smaller storm.
Forcing storms_on_a_steady_load() {
  Forcing forcing{.m3_s = {0.1,  0.1, 0.1,  0.09, 0.08, 0.07, 0.7,  0.5,  0.3,  0.2,
                           0.14, 0.1, 0.08, 0.2,  0.15, 0.1,  0.07, 0.05, 0.04, 0.04}};
  for (const double m3_s : forcing.m3_s) forcing.mg_l.push_back(forcing.mg_l.empty() ? 0 : 1 / m3_s);
  return forcing;
}

/// The worst in a daily mean, as a share of the highest.
double worst_difference(const DailySeries& found, const DailySeries& exact) {
  double worst = 0;
  for (std::size_t day = 0; day < exact.size(); ++day)
    worst = worse(worst, std::abs(found[day] - exact[day]));
  return worst / std::ranges::max(exact);
}

TEST_CASE("the finite volumes give the exact solution at steady flow") {
  Scenario scenario = empty_scenario(6);
  const ExactChannel exact = add_dispersive_reach(scenario, 38000, 50, 1e-6);
  const DailySeries means =
      FiniteVolumes(scenario.reaches[0], 200).outlet_means({DailySeries(6, 0.1), {0, 1, 1, 1, 1, 1}});
  CHECK(worst_difference(means, exact.step_means(6)) < 5e-4);
}

double error_through_storms(double length_m, double peclet, std::size_t cells) {
  const Forcing forcing = storms_on_a_steady_load();
  Scenario scenario = empty_scenario(forcing.m3_s.size());
  add_dispersive_reach(scenario, length_m, peclet, 1e-6);
  add_source(scenario, 0, DatedFlow{forcing.m3_s}, only(kFe, DatedConcentration{forcing.mg_l}));
  return worst_difference(outlet_of(scenario).mg_l[kFe],
                          FiniteVolumes(scenario.reaches[0], cells).outlet_means(forcing));
}

void check_storms(double length_m, std::initializer_list<double> peclets) {
  for (const double peclet : peclets) {
    check_within_1_percent(fmt::format("storms, {} km at Peclet {}", length_m / 1000, peclet),
                           error_through_storms(length_m, peclet, peclet < 500 ? 200 : 600));
  }
}

TEST_CASE("dispersion through storms follows the finite volumes" * doctest::test_suite("slow")) {
  check_storms(2000, {5, 50, 500});
  check_storms(8000, {5, 50, 500});
  check_storms(16000, {5, 50, 500});
  check_storms(38000, {20, 50, 500, 5000});
}

// A known limit, stated in docs/verification.md: the tubes do not mix while a storm changes the channel's
// volume.
TEST_CASE("strong dispersion over a stay of days misses 1% in storms, but holds 5%" *
          doctest::test_suite("slow")) {
  const double error = error_through_storms(38000, 5, 200);
  print_figure("storms, 38 km at Peclet 5", fmt::format("{:.3f}%", 100 * error));
  CHECK(error < 0.05);
}

}  // namespace
}  // namespace loadline::test
