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
    Pollutant pollutant;
    double weight;
  };
  std::size_t requirement = 0;
  std::size_t day = 0;
  double base = 0;
  std::vector<Term> terms;  ///< By site.
};

/// A site's effect on a place, on a day, is its change in load on that day times a factor that was measured
/// by simulation. Travel time and curvature are not in the factors. They are in the base, which makes the
/// picture exact at the design that it is anchored to.
class StreamResponse {
 public:
  explicit StreamResponse(Trials& trials);

  /// Simulates the plan, makes the picture exact there, and returns each requirement's excess.
  /// With `measure` the factors are measured again first.
  std::vector<double> anchor(const Plan& plan, bool measure);

  /// Whether the next factors count what acid does to the metals, by setting their rates. That is so far from
  /// linear that it misleads a search which can do without it.
  bool counts_ph_effects = false;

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
    // [group x series + series], for the series' own pollutant and for acid; empty where there is no effect.
    std::vector<std::vector<float>> per_g_day;
    std::vector<std::vector<float>> per_acid_g_day;
    std::vector<DailySeries> base;  // By series.
  };
  struct Series {
    StreamPoint point;
    Pollutant pollutant;
    const Judge* judge;  // The first of those that see it.
  };

  void measure_factors(std::size_t world, const Controls& controls, bool of_acid);
  void add_effects(std::size_t world, std::size_t series, const Changes& changes, double sign,
                   DailySeries& mg_l) const;
  // The factors on a site's change in acid, and in the series' own pollutant.
  std::array<std::pair<Pollutant, const std::vector<float>*>, 2> factors(std::size_t world, std::size_t site,
                                                                         std::size_t series) const {
    const std::size_t index = group_of_site_[site] * series_.size() + series;
    return {{{Pollutant::net_acidity, &worlds_[world].per_acid_g_day[index]},
             {series_[series].pollutant, &worlds_[world].per_g_day[index]}}};
  }

  Trials& trials_;
  // The sites of one segment share their factors: those at sources, and those in the stream.
  std::vector<std::size_t> group_of_site_;
  std::vector<std::pair<std::size_t, bool>> groups_;
  std::vector<Series> series_;
  std::vector<std::size_t> series_of_requirement_;
  std::vector<World> worlds_;
  Changes anchor_changes_;
  std::vector<double> anchor_excesses_;
};

}  // namespace loadline
