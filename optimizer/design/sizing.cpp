#include "optimizer/design/sizing.hpp"

#include <algorithm>
#include <cmath>

#include "engine/numerics/wavefront.hpp"
#include "optimizer/design/candidate_effects.hpp"

#include "optimizer/search/smooth_program.hpp"

namespace loadline {
namespace {

constexpr double kStep = 1e-4;         // Of a size, for its derivatives.
constexpr double kExcessUnit = 0.001;  // An excess of this much weighs as a hundredth of the design's cost.
constexpr double kSlightExcess = 0.03;
constexpr std::size_t kMostSizes = 200;  // At once: SLSQP's work goes as the cube.

// One site's cost, land and effect on each row, as functions of its sizes.
class SiteSizing {
 public:
  SiteSizing(const Workbench& bench, std::span<const Row> rows, std::size_t site, Train train)
      : bench_(bench), rows_(rows), site_(site), train_(std::move(train)) {
    for (std::size_t world = 0; world < bench.trials.worlds.size(); ++world)
      days_.emplace_back(bench, rows, world, site);
  }

  std::size_t site() const { return site_; }
  std::size_t sizes() const { return train_.size(); }

  Train train_at(std::span<const double> factors) const {
    Train train = train_;
    for (std::size_t i = 0; i < train.size(); ++i) train[i].size *= factors[i];
    return train;
  }

  // The greatest factor on each size: `reach`, or less where there is nothing more to gain.
  void add_upper_bounds(double reach, std::vector<double>& bounds) const {
    const Setting setting = setting_of(bench_.trials.scenario(), site_);
    Water water = bench_.sites[site_].sample;
    for (const Structure& structure : train_) {
      const bool suits = why_unsuitable(setting, structure.kind, water).empty();
      bounds.push_back(
          suits ? std::clamp(size_range(setting, structure.kind, water).most / structure.size, 1.0, reach)
                : 1);
      treat(setting, structure, water);
    }
  }

  // The least factor on each size. Just under the dose that neutralizes the water, its metals stay dissolved:
  // that is a cliff, with a plateau below it from which no gradient leads back. The bound stops short of it.
  void add_lower_bounds(double reach, std::vector<double>& bounds) const {
    std::vector<double> lower(sizes(), 1);
    for (std::size_t k = 0; k < sizes(); ++k) {
      const auto figures_less = [&](double cut) {
        std::vector<double> factors = lower;
        factors[k] = 1 - cut;
        return figures_at(factors);
      };
      const std::vector<double> start = figures_less(0);
      const std::vector<double> near = figures_less(kStep);
      const auto is_smooth_to = [&](double cut) {
        const std::vector<double> far = figures_less(cut);
        for (std::size_t row = 0; row < rows_.size(); ++row) {
          const double straight = (near[row] - start[row]) * cut / kStep;
          if (far[row] - start[row] > straight + std::abs(straight) + kExcessUnit) return false;
        }
        return true;
      };
      double cut = 1 - 1 / reach;
      while (cut > 10 * kStep && !is_smooth_to(cut)) cut /= 2;
      lower[k] = cut > 10 * kStep ? 1 - cut : 1;
    }
    bounds.insert(bounds.end(), lower.begin(), lower.end());
  }

  // The effect on each row, then the land, then the cost.
  std::vector<double> figures_at(std::span<const double> factors) const {
    const Train train = train_at(factors);
    std::vector<double> figures(rows_.size() + 2);
    Water water = bench_.sites[site_].sample;
    for (const Estimate& part :
         treat_and_estimate(setting_of(bench_.trials.scenario(), site_), train, water)) {
      figures[rows_.size()] += part.land_m2;
      figures.back() += part.cost_usd;
    }
    for (std::size_t world = 0; world < days_.size(); ++world) {
      const LoadChange change =
          load_change(setting_of(bench_.trials.worlds[world].scenario, site_), train, days_[world].water);
      for (std::size_t row = 0; row < rows_.size(); ++row) {
        const Requirement& need = bench_.trials.requirements[rows_[row].requirement];
        if (need.world != world) continue;
        for (const Row::Term& term : terms_at(rows_[row], site_)) {
          figures[row] += term.weight * change[term.pollutant][days_[world].place_of(term.day)];
        }
      }
    }
    return figures;
  }

 private:
  const Workbench& bench_;
  std::span<const Row> rows_;
  std::size_t site_;
  Train train_;
  std::vector<RowDays> days_;
};

// The variables are factors on the present sizes, of up to `reach` either way. Constraints: the rows, then
// each site's land.
class SizingProblem {
 public:
  SizingProblem(const Workbench& bench, const Plan& plan, std::vector<Row> rows, double margin, double reach,
                const std::set<std::size_t>& may_not_shrink)
      : bench_(bench), rows_(std::move(rows)), margin_(margin) {
    std::vector<std::pair<double, std::size_t>> by_cost;
    for (std::size_t site = 0; site < plan.size(); ++site) {
      if (!plan[site].empty()) by_cost.emplace_back(-bench.trials.cost_usd(site, plan[site]), site);
    }
    std::ranges::sort(by_cost);
    for (const auto& [saving, site] : by_cost) {
      SiteSizing sizing(bench, rows_, site, plan[site]);
      if (upper_.size() + sizing.sizes() > kMostSizes) {  // The cheapest trains stay as they are.
        const std::vector<double> fixed = sizing.figures_at(std::vector(sizing.sizes(), 1.0));
        for (std::size_t row = 0; row < rows_.size(); ++row) rows_[row].base += fixed[row];
        continue;
      }
      usd_scale_ -= saving / 100;
      first_.push_back(upper_.size());
      sizing.add_upper_bounds(reach, upper_);
      sizing.add_lower_bounds(may_not_shrink.contains(site) ? 1 : reach, lower_);
      sites_.push_back(std::move(sizing));
    }
  }

  void solve(Plan& plan) const {
    if (upper_.empty()) return;
    // The last variable is an excess that every row is allowed, at a steep price. With it the start is
    // feasible.
    SmoothProgram program{
        .lower = lower_,
        .upper = upper_,
        .constraints = rows_.size() + sites_.size(),
        .evaluate = [&](std::span<const double> x, SmoothValues& values) { evaluate(x, values); },
        .violation_price = 1 / kExcessUnit};
    std::vector<double> start(upper_.size(), 1);
    start.push_back(0);
    SmoothValues at_start(start.size(), program.constraints);
    evaluate(start, at_start);
    start.back() = std::max(0.0, std::ranges::max(at_start.constraints)) / kExcessUnit;
    program.lower.push_back(0);
    program.upper.push_back(start.back() + 1);
    const std::vector<double> factors = minimize_smooth(program, start);
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      plan[sites_[i].site()] = sites_[i].train_at(std::span(factors).subspan(first_[i]));
    }
  }

 private:
  void evaluate(std::span<const double> x, SmoothValues& values) const {
    std::vector<std::vector<double>> figures(sites_.size());
    for_each_index(sites_.size(), [&](std::size_t i) {
      std::vector<double> factors(x.begin() + static_cast<std::ptrdiff_t>(first_[i]), x.end());
      figures[i] = sites_[i].figures_at(factors);
      for (std::size_t k = 0; k < sites_[i].sizes(); ++k) {
        factors[k] -= kStep;
        const std::vector<double> less = sites_[i].figures_at(factors);
        factors[k] += kStep;
        const auto slope = [&](std::size_t figure) { return (figures[i][figure] - less[figure]) / kStep; };
        values.gradient[first_[i] + k] = slope(rows_.size() + 1) / usd_scale_;
        values.slope(rows_.size() + i, first_[i] + k) = slope(rows_.size()) / land_of(i);
        for (std::size_t row = 0; row < rows_.size(); ++row) values.slope(row, first_[i] + k) = slope(row);
      }
    });
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      double excess =
          rows_[row].base + margin_ - bench_.trials.requirements[rows_[row].requirement].allowance;
      for (const std::vector<double>& site : figures) excess += site[row];
      values.constraints[row] = excess - kExcessUnit * x.back();
      values.slope(row, x.size() - 1) = -kExcessUnit;
    }
    values.objective = x.back();
    values.gradient.back() = 1;
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      values.objective += figures[i].back() / usd_scale_;
      values.constraints[rows_.size() + i] = figures[i][rows_.size()] / land_of(i) - 1;
    }
  }

  double land_of(std::size_t i) const { return std::max(1e-9, bench_.trials.free_land_m2(sites_[i].site())); }

  const Workbench& bench_;
  std::vector<Row> rows_;
  double margin_;

  std::vector<SiteSizing> sites_;
  std::vector<std::size_t> first_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  double usd_scale_ = 1;
};

// The rows that are near enough to binding to matter to a change of size, tightest first.
std::vector<Row> tight_rows(const Workbench& bench, const StreamResponse::Changes& changes) {
  std::vector<std::pair<double, std::size_t>> by_room;
  for (std::size_t index = 0; index < bench.rows.size(); ++index) {
    const Row& row = bench.rows[index];
    const double allowance = bench.trials.requirements[row.requirement].allowance;
    if (bench.is_excused(row) || allowance >= 1e20 || row.terms.empty()) continue;
    by_room.emplace_back((allowance - bench.excess_of(row, changes)) / bench.scale_of(row.requirement),
                         index);
  }
  std::ranges::sort(by_room);
  std::vector<Row> rows;
  for (std::size_t i = 0; i < std::min<std::size_t>(by_room.size(), 150); ++i)
    rows.push_back(bench.rows[by_room[i].second]);
  return rows;
}

// Shrinks the last structure a little if that gives the train room. Returns whether it can then be built.
bool make_fit(const Trials& trials, std::size_t site, Train& train) {
  const double size = train.back().size;
  for (const double share : {1.0, 0.9999, 0.999, 0.99, 0.95}) {
    train.back().size = share * size;
    if (trials.buildable(site, train)) return true;
  }
  train.back().size = size;
  return false;
}

// Sizes between two that suit need not suit. The earlier structures grow until they do, or the last one goes.
void make_buildable(const Trials& trials, Plan& plan) {
  for (std::size_t site = 0; site < plan.size(); ++site) {
    Train& train = plan[site];
    for (int tries = 1; !train.empty() && !make_fit(trials, site, train); ++tries) {
      for (std::size_t i = 0; i + 1 < train.size(); ++i) train[i].size *= 1.03;
      if (tries % 8 == 0) train.pop_back();
    }
  }
}

// Solves, adds the days that the answer fails on, and solves again. A wetland suits only alkaline water, so
// shrinking the doser before it can rule it out: such a train is put back, and may then only grow.
void resize_on_the_rows(Workbench& bench, Plan& plan, double margin, double reach,
                        std::set<std::size_t>& may_not_shrink) {
  const Plan start = plan;
  bool put_back = false;
  for (int solves = 0; solves < 4; ++solves) {
    const StreamResponse::Changes changes = bench.response.changes(plan);
    if (solves == 0) bench.excuse_worst_days(changes);
    const std::size_t added =
        bench.add_failing_rows(changes, [&](std::size_t) { return solves == 0 ? -0.02 : -margin; });
    if (solves > 0 && added == 0 && !put_back) break;
    plan = start;
    SizingProblem(bench, plan, tight_rows(bench, changes), margin, reach, may_not_shrink).solve(plan);
    put_back = false;
    for (std::size_t site = 0; site < plan.size(); ++site) {
      if (plan[site].empty() || make_fit(bench.trials, site, plan[site])) continue;
      plan[site] = start[site];
      put_back = may_not_shrink.insert(site).second || put_back;
    }
  }
}

}  // namespace

bool size_structures(Workbench& bench, Plan& plan) {
  // Plans are ranked by their worst excess, and those that pass by their cost.
  const auto merit_of = [&](const std::vector<double>& excesses) {
    double worst = 0;
    for (std::size_t index = 0; index < excesses.size(); ++index) {
      worst = std::max(worst, excesses[index] - bench.trials.requirements[index].allowance);
    }
    return std::pair{worst, bench.trials.cost_usd(plan)};
  };
  make_buildable(bench.trials, plan);
  std::set<std::size_t> may_not_shrink;
  auto merit = merit_of(bench.anchor(plan, true));
  auto best = std::pair{merit, plan};
  double margin = 1e-4;
  double reach = 1.5;
  for (int round = 0; round < 14 && reach > 1.002; ++round) {
    const Plan start = plan;
    resize_on_the_rows(bench, plan, margin, reach, may_not_shrink);
    if (plan == start) break;
    const auto found = merit_of(bench.trials.excesses(plan));
    // What the rows leave out shrinks with the step. Where it does not, step less and aim further inside.
    if (found.first > 0.5 * merit.first) reach = 1 + (reach - 1) / 2;
    if (found.first > 0 && found.first < kSlightExcess) margin = std::max(2 * margin, 0.5 * found.first);
    if (found.first > std::max(merit.first, kSlightExcess)) {
      plan = start;
      continue;
    }
    const bool settled =
        found.first == 0 && best.first.first == 0 && found.second > best.first.second * (1 - 1e-3);
    if (found < best.first) best = {found, plan};
    if (settled || (best.first.first == 0 && round >= 7)) break;
    bench.anchor(plan, found.first > kSlightExcess);
    merit = found;
  }
  plan = std::move(best.second);
  return best.first.first == 0;
}

}  // namespace loadline
