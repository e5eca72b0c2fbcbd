// A linear picture of the stream about one design, for the search to work on between simulations.
#pragma once

#include <map>
#include <vector>

#include "optimizer/design/trials.hpp"

namespace loadline {

/// A closure takes water away as well as load, so both are needed.
inline double g_day_of(const Water& water, Pollutant pollutant, std::size_t day) {
  return water.flow_m3_day[day] * water.mg_l[pollutant][day];
}

/// How a train changes its site's load on some days, in g/day.
using LoadChange = PerPollutant<std::vector<double>>;
LoadChange load_change(const Setting& setting, const Train& train, const Water& influent);

/// A requirement on one day: excess = base + the sum over sites and days of weight x change in load.
struct Row {
  struct Term {
    std::size_t site;
    std::size_t day;
    double weight;
  };
  std::size_t requirement = 0;
  std::size_t day = 0;
  double base = 0;
  std::vector<Term> terms;  ///< By site.
};

/// A site's effect on a place, on a day, is its change in load on that day times a factor that was measured
/// by simulation. Travel time and the effect of pH on the metals are not in the factor. They are in the base,
/// which makes the picture exact at the design that it is anchored to.
class StreamResponse {
 public:
  explicit StreamResponse(Trials& trials);

  /// Simulates the plan, makes the picture exact there, and returns each requirement's excess.
  /// With `measure` the factors are measured again first.
  std::vector<double> anchor(const Plan& plan, bool measure);

  /// The water that new structures get, on every day.
  const Water& water(std::size_t world, std::size_t site) const { return worlds_[world].water[site]; }
  LoadChange change(std::size_t world, std::size_t site, const Train& train) const;

  /// By world and site; an empty entry is no change.
  using Changes = std::vector<std::vector<LoadChange>>;
  Changes changes(const Plan& plan) const;
  /// The daily values that a requirement with a judge would see.
  DailySeries predict(std::size_t requirement, const Changes& changes) const;

  /// `sample_days` gives, for a site, the days that stand for its mean load.
  Row row(std::size_t requirement, std::size_t day,
          const std::function<const std::vector<std::size_t>&(std::size_t)>& sample_days) const;

 private:
  struct World {
    std::vector<Water> water;
    std::vector<std::vector<float>> per_g_day;  // [group x series + series]; empty where it has no effect.
    std::vector<DailySeries> base;              // By series.
  };
  struct Series {
    StreamPoint point;
    Pollutant pollutant;
  };

  void measure_factors(std::size_t world, const Controls& controls, PollutantSet pollutants);
  void add_effects(std::size_t world, std::size_t series, const Changes& changes, double sign,
                   DailySeries& mg_l) const;
  const std::vector<float>& factors(std::size_t world, std::size_t site, std::size_t series) const {
    return worlds_[world].per_g_day[group_of_site_[site] * series_.size() + series];
  }

  Trials& trials_;
  std::vector<std::size_t> group_of_site_;  // Sites of one segment share their factors.
  std::vector<std::size_t> segment_of_group_;
  std::vector<Series> series_;
  std::vector<std::size_t> series_of_requirement_;
  std::vector<World> worlds_;
  Changes anchor_changes_;
  std::vector<double> anchor_excesses_;
};

}  // namespace loadline
