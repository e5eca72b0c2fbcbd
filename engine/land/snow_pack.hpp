// Snow, hour by hour, after HSPF's SNOW: by energy balance or by degree-days, without ice or frozen ground.
// Heat is counted as the depth of water that it would melt.
#pragma once

#include "engine/land/station.hpp"

namespace loadline {

struct SnowParameters {
  double threshold_c = 0;                ///< TSNOW: snow falls in colder air.
  double catch_factor = 1;               ///< SNOWCF: makes up for what the gauge misses.
  double full_cover_mm = 10;             ///< COVIND: the pack that covers all the land.
  double new_density = 0.15;             ///< RDCSN
  double liquid_capacity = 0.03;         ///< MWATER: a share of the frozen water.
  double ground_melt_mm_day = 0.25;      ///< MGMELT
  double shade = 0.3;                    ///< SHADE
  double sublimation_factor = 0.1;       ///< SNOEVP
  double convection_factor = 1;          ///< CCFACT
  double melt_mm_c_day = 3;              ///< KMELT, for degree-days.
  double melt_base_c = 0;                ///< TBASE, likewise.
  double forest = 0;                     ///< FOREST: the share of the land that transpires through snow.
  double half_evaporation_c = 40.0 / 9;  ///< PETMAX, 40 F: in colder air, evaporation is halved.
  double no_evaporation_c = 15.0 / 9;    ///< PETMIN, 35 F.
};

struct SnowHour {
  double precipitation_mm = 0;  ///< With the catch factor.
  double rain_mm = 0;
  double supply_mm = 0;  ///< Rain on bare ground, and what drains from the pack.
  double sublimated_mm = 0;
  double demand_mm = 0;  ///< The potential evaporation that the snow and the cold leave.
};

/// It refers to its arguments, which must outlive it.
class SnowPack {
 public:
  SnowPack(const SnowParameters& parameters, const WeatherStation& station)
      : given_(parameters), station_(station) {}

  /// `hour` indexes the station's series; `month` is 1 to 12.
  SnowHour step(std::size_t hour, int month);
  double water_mm() const { return frozen_mm_ + liquid_mm_; }
  /// The share of the land under snow.
  double cover() const;

 private:
  double dew_point_c(std::size_t hour) const;
  void watch_sky(std::size_t hour);
  void add_snow(double snow_mm, double air_c);
  void age();
  double remove_frozen(double wanted_mm);
  double sublimate(std::size_t hour);
  double surface_heat_mm(std::size_t hour, int month) const;
  double coldness_c() const;
  void exchange_heat(double heat_mm, double rain_mm, double air_c);
  double drain();
  double evaporation_share(double air_c) const;

  const SnowParameters& given_;
  const WeatherStation& station_;
  double frozen_mm_ = 0;    // PACKF
  double liquid_mm_ = 0;    // PACKW
  double depth_mm_ = 0;     // PDEPTH
  double cold_mm_ = 0;      // NEGHTS: the heat that would bring the pack to 0 C.
  double covering_mm_ = 0;  // COVINX: the pack that last covered all the land.
  double dullness_h_ = 0;   // DULL: the age of its surface.
  double clear_sky_ = 1;    // SKYCLR
};

}  // namespace loadline
