// A kind of land, and what a square metre of it sends to the stream under one station's weather.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/land/land_water.hpp"
#include "engine/land/snow_pack.hpp"
#include "engine/land/surface_stores.hpp"
#include "engine/watershed/pollutant.hpp"

namespace loadline {

/// One pollutant of one land use. Its parts add up.
struct LandQuality {
  Pollutant pollutant = Pollutant::fe;
  Monthly surface_mg_l{};  ///< With what the rain itself holds.
  Monthly interflow_mg_l{};
  Monthly groundwater_mg_l{};
  BuildUp build_up;
  std::optional<double> potency;  ///< For each unit of sediment, in place of the sub-watershed's.
};

struct LandUse {
  std::string id;
  WaterParameters water;
  SnowParameters snow;
  SedimentParameters sediment;
  std::vector<LandQuality> qualities;
};

/// In mm over the judged days. Each term is summed by itself.
struct LandWaterBudget {
  double precipitation_mm = 0;
  double evaporated_mm = 0;  ///< With what sublimes from snow.
  double surface_mm = 0;
  double interflow_mm = 0;
  double groundwater_mm = 0;
  double deep_mm = 0;
  double stored_mm = 0;  ///< The gain in the snow and the soil.

  /// What is unaccounted for, as a share of all the water that moved.
  double error() const;
};

/// Null where every day is 0.
using SharedSeries = std::shared_ptr<const DailySeries>;

struct QualityYield {
  SharedSeries surface_kg_yr;
  SharedSeries subsurface_kg_yr;
  StoreBudget build_up;
};

/// Daily rates for each square metre, which every piece of that land shares. Budgets are of the judged days.
struct LandYield {
  SharedSeries surface_m3_s;
  SharedSeries subsurface_m3_s;  ///< Interflow and groundwater.
  SharedSeries total_m3_s;
  SharedSeries sediment_kg_yr;
  std::vector<QualityYield> qualities;  ///< As LandUse::qualities.
  LandWaterBudget water;
  StoreBudget sediment;
};

LandYield simulate_land(const LandUse& use, const WeatherStation& station, const Period& period);

struct LandUnit {
  const LandUse* use = nullptr;
  const WeatherStation* station = nullptr;
};
/// Side by side.
std::vector<LandYield> simulate_land(std::span<const LandUnit> units, const Period& period);

SharedSeries shared_unless_zero(DailySeries series);

}  // namespace loadline
