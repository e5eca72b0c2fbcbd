#include "optimizer/design/sizing.hpp"

#include <algorithm>
#include <cmath>

#include "engine/numerics/wavefront.hpp"
#include "optimizer/design/candidate_effects.hpp"
#include "optimizer/search/smooth_program.hpp"

namespace loadline {
namespace {

constexpr double kStep = 1e-4;           // Of a size, for its derivatives.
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

  // The greatest factor on each size: twice, or less where there is nothing more to gain.
  void add_upper_bounds(std::vector<double>& bounds) const {
    const Setting setting = setting_of(bench_.trials.scenario(), site_);
    Water water = bench_.sites[site_].sample;
    for (const Structure& structure : train_) {
      const bool suits = why_unsuitable(setting, structure.kind, water).empty();
      bounds.push_back(
          suits ? std::clamp(size_range(setting, structure.kind, water).most / structure.size, 1.0, 2.0) : 1);
      treat(setting, structure, water);
    }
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
          figures[row] += term.weight * change[need.pollutant][days_[world].place_of(term.day)];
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

// The variables are factors on the present sizes. Constraints: the rows, then each site's land.
class SizingProblem {
 public:
  SizingProblem(const Workbench& bench, const Plan& plan, std::vector<Row> rows, double margin)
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
      usd_scale_ -= saving / 10;
      first_.push_back(upper_.size());
      sizing.add_upper_bounds(upper_);
      sites_.push_back(std::move(sizing));
    }
  }

  void solve(Plan& plan) const {
    if (upper_.empty()) return;
    const std::vector<double> factors = minimize_smooth(
        {.lower = std::vector(upper_.size(), 0.25),
         .upper = upper_,
         .constraints = rows_.size() + sites_.size(),
         .evaluate = [&](std::span<const double> x, SmoothValues& values) { evaluate(x, values); }},
        std::vector(upper_.size(), 1.0));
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
        for (std::size_t row = 0; row < rows_.size(); ++row)
          values.slope(row, first_[i] + k) = slope(row) / scale_of(row);
      }
    });
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      double excess =
          rows_[row].base + margin_ - bench_.trials.requirements[rows_[row].requirement].allowance;
      for (const std::vector<double>& site : figures) excess += site[row];
      values.constraints[row] = excess / scale_of(row);
    }
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      values.objective += figures[i].back() / usd_scale_;
      values.constraints[rows_.size() + i] = figures[i][rows_.size()] / land_of(i) - (1 - 1e-7);
    }
  }

  double scale_of(std::size_t row) const { return bench_.scale_of(rows_[row].requirement); }
  double land_of(std::size_t i) const { return std::max(1e-9, bench_.trials.free_land_m2(sites_[i].site())); }

  const Workbench& bench_;
  std::vector<Row> rows_;
  double margin_;
  std::vector<SiteSizing> sites_;
  std::vector<std::size_t> first_;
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

bool all_buildable(const Trials& trials, const Plan& plan) {
  for (std::size_t site = 0; site < plan.size(); ++site) {
    if (!plan[site].empty() && !trials.buildable(site, plan[site])) return false;
  }
  return true;
}

// A structure that no longer suits its water, once those before it are resized, goes.
void drop_unsuitable(const Trials& trials, Plan& plan) {
  for (std::size_t site = 0; site < plan.size(); ++site) {
    for (int tries = 0; !plan[site].empty() && !trials.buildable(site, plan[site]); ++tries) {
      if (tries % 20 == 19) plan[site].pop_back();
      if (!plan[site].empty()) plan[site].back().size *= 1 - 1e-3 * (tries % 20 + 1);
    }
  }
}

}  // namespace

bool size_structures(Workbench& bench, Plan& plan) {
  std::optional<Plan> best;
  double best_usd = 0;
  double margin = 1e-4;
  for (int round = 0; round < 16; ++round) {
    if (!all_buildable(bench.trials, plan)) drop_unsuitable(bench.trials, plan);
    const bool passes = bench.trials.within_allowances(bench.anchor(plan, false));
    const double usd = bench.trials.cost_usd(plan);
    const bool settled = best && passes && usd > best_usd * (1 - 1e-3);
    if (passes && (!best || usd < best_usd)) {
      best = plan;
      best_usd = usd;
    }
    if (settled || (best && round >= 8)) break;
    // What the rows leave out shrinks from round to round. Where it has not yet, aim further inside.
    if (!passes && round >= 2) margin *= 2.5;
    bench.excuse_worst_days(bench.response.changes(plan));
    const Plan start = plan;
    for (int more_rows = 0; more_rows < 4; ++more_rows) {
      const StreamResponse::Changes changes = bench.response.changes(plan);
      const std::size_t added =
          bench.add_failing_rows(changes, [&](std::size_t) { return more_rows == 0 ? -0.02 : -margin; });
      if (more_rows > 0 && added == 0) break;
      SizingProblem(bench, plan, tight_rows(bench, changes), margin).solve(plan);
    }
    if (plan == start) break;
  }
  if (best) plan = *best;
  return best.has_value();
}

}  // namespace loadline
