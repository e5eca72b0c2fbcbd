// The hourly water balance of pervious and impervious land: HSPF's PWATER and IWATER (Bicknell and others,
// HSPF User's Manual). Depths are in mm over the land, and each comment gives HSPF's name.
#pragma once

#include "engine/land/overland_flow.hpp"

namespace loadline {

struct SoilParameters {
  double lower_zone_mm = 150;                      ///< LZSN, a nominal capacity.
  Monthly upper_zone_mm = all_year(20);            ///< UZSN, likewise.
  double infiltration_mm_h = 2;                    ///< INFILT
  double infiltration_exponent = 2;                ///< INFEXP
  double infiltration_spread = 2;                  ///< INFILD: the greatest capacity over the mean, 1 to 2.
  Monthly interflow = all_year(2);                 ///< INTFW
  Monthly interflow_recession = all_year(0.6);     ///< IRC: today's outflow over yesterday's.
  double groundwater_recession = 0.97;             ///< AGWRC, likewise.
  double recession_variation_per_mm = 0;           ///< KVARY
  double deep_share = 0;                           ///< DEEPFR: of recharge, which never returns.
  double baseflow_evaporation = 0;                 ///< BASETP: a share of the potential.
  double groundwater_evaporation = 0;              ///< AGWETP, likewise.
  Monthly lower_zone_evaporation = all_year(0.5);  ///< LZETP
  bool upper_zone_from_start = false;              ///< UZFG: the older, explicit step.
};

/// Impervious land has only the first two.
struct LandStores {
  double intercepted_mm = 0;  ///< CEPS, or RETS.
  double detained_mm = 0;     ///< SURS
  double upper_mm = 0;        ///< UZS
  double interflow_mm = 0;    ///< IFWS
  double lower_mm = 0;        ///< LZS; above 0 in pervious land.
  double groundwater_mm = 0;  ///< AGWS
  double slope_index_mm = 0;  ///< GWVS: recent recharge. It is not water.

  double total_mm() const {
    return intercepted_mm + detained_mm + upper_mm + interflow_mm + lower_mm + groundwater_mm;
  }
};

struct WaterParameters {
  bool impervious = false;
  Monthly interception_mm = all_year(2.5);  ///< CEPSC, or RETSC.
  OverlandParameters overland;
  SoilParameters soil;
  LandStores initial;
};

/// What leaves the land in an hour.
struct LandOutflow {
  double surface_mm = 0;      ///< SURO
  double interflow_mm = 0;    ///< IFWO
  double groundwater_mm = 0;  ///< AGWO
  double evaporated_mm = 0;   ///< TAET, or IMPEV.
  double deep_mm = 0;         ///< IGWI
};

/// It refers to the parameters, which must outlive it.
class LandWater {
 public:
  explicit LandWater(const WaterParameters& parameters) : given_(parameters), stores_(parameters.initial) {}

  /// Call before the first hour of each day.
  void begin_day(Date date);
  /// `supply_mm` is rain and snowmelt; `demand_mm` is potential evaporation.
  LandOutflow step(double supply_mm, double demand_mm);
  const LandStores& stores() const { return stores_; }

 private:
  struct Division {
    double infiltrated_mm = 0;
    double upper_mm = 0;
    double interflow_mm = 0;
    double surface_mm = 0;
  };

  Division divide(double moisture_mm, double lower_ratio) const;
  double upper_zone_inflow_mm(double excess_mm) const;
  double route_surface(double available_mm);
  double route_interflow(double inflow_mm);
  double percolate(double inflow_mm, double lower_ratio);
  double fill_lower_zone(double inflow_mm, double lower_ratio);
  double route_groundwater(double inflow_mm);
  void evaporate(double demand_mm, LandOutflow& out);
  double lower_zone_demand_mm(double demand_mm) const;

  const WaterParameters& given_;
  LandStores stores_;
  // The day's values.
  OverlandPlane plane_;
  double interception_mm_ = 0;
  double upper_zone_mm_ = 0;
  double interflow_ = 0;
  double interflow_of_inflow_ = 0;  // The shares that leave within an hour.
  double interflow_of_store_ = 0;
  double groundwater_of_store_ = 0;
  double root_density_ = 0;
  double opportunity_mm_ = 0;  // RPARM
  bool is_first_hour_ = true;
  // The lower zone's share of what soaks in, and the ratio at which it was last worked out.
  double lower_share_ = 0;
  double lower_share_ratio_ = -1;
};

}  // namespace loadline
