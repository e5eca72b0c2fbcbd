#include "engine/land/land_use.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

namespace loadline {
namespace {

constexpr double kM3SPerMmDay = 0.001 / kSecondsPerDay;  // On a square metre.

// One pollutant on its way off the land.
struct QualityRun {
  const LandQuality& quality;
  BuiltUpStore store;
  DailySeries surface_kg_yr;
  DailySeries subsurface_kg_yr;
};

class LandRun {
 public:
  LandRun(const LandUse& use, const WeatherStation& station)
      : snow_(use.snow, station), water_(use.water), soil_(use.sediment, use.water.impervious) {
    for (const LandQuality& quality : use.qualities)
      qualities_.push_back({quality, BuiltUpStore(quality.build_up)});
  }

  void begin_budgets() {
    budget_ = {.stored_mm = -stored_mm()};
    soil_.take_budget();
    for (QualityRun& run : qualities_) run.store.take_budget();
  }

  void run_day(std::size_t day, Date date) {
    water_.begin_day(date);
    soil_.begin_day(date, was_dry_);
    was_dry_ = true;
    const int month = date.civil().month;
    LandOutflow sum;
    double sediment_g_m2 = 0;
    for (std::size_t hour = day * kHoursPerDay; hour < (day + 1) * kHoursPerDay; ++hour) {
      const SnowHour sky = snow_.step(hour, month);
      const LandOutflow out = water_.step(sky.supply_mm, sky.demand_mm);
      sediment_g_m2 += soil_.step(sky.rain_mm, snow_.cover(), out.surface_mm, water_.stores().detained_mm);
      sum.surface_mm += out.surface_mm;
      sum.interflow_mm += out.interflow_mm;
      sum.groundwater_mm += out.groundwater_mm;
      budget_.precipitation_mm += sky.precipitation_mm;
      budget_.evaporated_mm += out.evaporated_mm + sky.sublimated_mm;
      budget_.deep_mm += out.deep_mm;
      was_dry_ = was_dry_ && sky.precipitation_mm == 0;
    }
    record_water(sum);
    sediment_kg_yr_.push_back(sediment_g_m2 * kKgYrPerGDay);
    for (QualityRun& run : qualities_) record_quality(run, date, sum);
  }

  LandYield finish() {
    budget_.stored_mm += stored_mm();
    LandYield yield{.surface_m3_s = shared_unless_zero(std::move(surface_m3_s_)),
                    .subsurface_m3_s = shared_unless_zero(std::move(subsurface_m3_s_)),
                    .total_m3_s = shared_unless_zero(std::move(total_m3_s_)),
                    .sediment_kg_yr = shared_unless_zero(std::move(sediment_kg_yr_)),
                    .water = budget_,
                    .sediment = soil_.take_budget()};
    for (QualityRun& run : qualities_) {
      yield.qualities.push_back({shared_unless_zero(std::move(run.surface_kg_yr)),
                                 shared_unless_zero(std::move(run.subsurface_kg_yr)),
                                 run.store.take_budget()});
    }
    return yield;
  }

 private:
  double stored_mm() const { return snow_.water_mm() + water_.stores().total_mm(); }

  void record_water(const LandOutflow& day) {
    budget_.surface_mm += day.surface_mm;
    budget_.interflow_mm += day.interflow_mm;
    budget_.groundwater_mm += day.groundwater_mm;
    surface_m3_s_.push_back(day.surface_mm * kM3SPerMmDay);
    subsurface_m3_s_.push_back((day.interflow_mm + day.groundwater_mm) * kM3SPerMmDay);
    total_m3_s_.push_back(surface_m3_s_.back() + subsurface_m3_s_.back());
  }

  // Wash-off is exponential in the depth of runoff, so a day's hours together take what their sum does.
  static void record_quality(QualityRun& run, Date date, const LandOutflow& day) {
    const auto g_m2 = [&](const Monthly& mg_l, double mm) { return value_on(mg_l, date) * mm / 1000; };
    const LandQuality& quality = run.quality;
    run.store.begin_day(date);
    run.surface_kg_yr.push_back(
        kKgYrPerGDay * (run.store.wash(day.surface_mm) + g_m2(quality.surface_mg_l, day.surface_mm)));
    run.subsurface_kg_yr.push_back(kKgYrPerGDay * (g_m2(quality.interflow_mg_l, day.interflow_mm) +
                                                   g_m2(quality.groundwater_mg_l, day.groundwater_mm)));
  }

  SnowPack snow_;
  LandWater water_;
  LooseSoil soil_;
  std::vector<QualityRun> qualities_;
  bool was_dry_ = true;
  LandWaterBudget budget_;
  DailySeries surface_m3_s_;
  DailySeries subsurface_m3_s_;
  DailySeries total_m3_s_;
  DailySeries sediment_kg_yr_;
};

}  // namespace

double LandWaterBudget::error() const {
  const double out_mm = evaporated_mm + surface_mm + interflow_mm + groundwater_mm + deep_mm;
  const double moved_mm = std::max(precipitation_mm, out_mm);
  return moved_mm > 0 ? (precipitation_mm - out_mm - stored_mm) / moved_mm : 0;
}

SharedSeries shared_unless_zero(DailySeries series) {
  if (std::ranges::all_of(series, [](double day) { return day == 0; })) return nullptr;
  return std::make_shared<const DailySeries>(std::move(series));
}

LandYield simulate_land(const LandUse& use, const WeatherStation& station, const Period& period) {
  LandRun run(use, station);
  for (std::size_t day = 0; day < period.days(); ++day) {
    if (day == period.warm_up_days) run.begin_budgets();
    run.run_day(day, period.date_of(day));
  }
  return run.finish();
}

std::vector<LandYield> simulate_land(std::span<const LandUnit> units, const Period& period) {
  std::vector<LandYield> yields(units.size());
  tbb::parallel_for(std::size_t{0}, units.size(), [&](std::size_t index) {
    yields[index] = simulate_land(*units[index].use, *units[index].station, period);
  });
  return yields;
}

}  // namespace loadline
