#include <algorithm>

#include "optimizer/design/sizing.hpp"

namespace loadline {
namespace {

class Trimmer {
 public:
  Trimmer(Trials& trials, Plan& plan) : trials_(trials), plan_(plan) {}

  // Returns whether anything changed.
  bool trim_site(std::size_t site, bool finely) {
    bool changed = false;
    for (std::size_t i = plan_[site].size(); i-- > 0;) {
      if (try_size(site, i, 0)) {
        changed = true;
      } else if (try_size(site, i, 0.95)) {
        changed = true;
        for (const double factor : {0.5, 0.8, 0.95}) {
          for (int steps = 0; steps < 20 && try_size(site, i, factor);) ++steps;
        }
      } else if (finely) {
        for (const double factor : {0.975, 0.99, 0.995}) changed = try_size(site, i, factor) || changed;
      }
    }
    return changed;
  }

 private:
  // Keeps the change if the design still passes and costs no more. A factor of 0 drops the structure.
  bool try_size(std::size_t site, std::size_t index, double factor) {
    Train train = plan_[site];
    train[index].size *= factor;
    if (factor == 0) train.erase(train.begin() + static_cast<std::ptrdiff_t>(index));
    if (trials_.cost_usd(site, train) > trials_.cost_usd(site, plan_[site]) ||
        !trials_.buildable(site, train))
      return false;
    std::swap(train, plan_[site]);
    if (trials_.passes(plan_)) return true;
    std::swap(train, plan_[site]);
    return false;
  }

  Trials& trials_;
  Plan& plan_;
};

}  // namespace

void trim_structures(Trials& trials, Plan& plan) {
  std::vector<std::pair<double, std::size_t>> costliest_first;
  for (std::size_t site = 0; site < plan.size(); ++site) {
    if (!plan[site].empty()) costliest_first.emplace_back(-trials.cost_usd(site, plan[site]), site);
  }
  std::ranges::sort(costliest_first);
  Trimmer trimmer(trials, plan);
  // Sizing leaves a little room, which the costliest trains are offered first.
  for (std::size_t i = 0; i < std::min<std::size_t>(costliest_first.size(), 3); ++i)
    trimmer.trim_site(costliest_first[i].second, true);
  // Round the sites until all have been tried since the last change.
  std::size_t unchanged = 0;
  for (std::size_t turn = 0; unchanged < costliest_first.size() && turn < 20 * costliest_first.size();
       ++turn) {
    unchanged =
        trimmer.trim_site(costliest_first[turn % costliest_first.size()].second, false) ? 0 : unchanged + 1;
  }
}

}  // namespace loadline
