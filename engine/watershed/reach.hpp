// A length of stream with one channel and one chemistry.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/chemistry/ph_curve.hpp"
#include "engine/hydrology/rating.hpp"
#include "engine/watershed/period.hpp"

namespace loadline {

/// A prismatic trapezoid at Manning's normal depth, or else a rating. Width and side slope are not both 0.
struct Channel {
  double bottom_width_m = 0;
  double side_slope = 2;  ///< Horizontal over vertical.
  double manning_n = 0;
  double slope = 0;
  double bank_depth_m = 0;
  double flood_plain_width_m = 0;  ///< A rectangle above the banks, and at least as wide; 0 for none.
  Rating rating;                   ///< If there is one, it stands for all of the above.

  bool has_flood_plain() const { return flood_plain_width_m > 0; }
  bool is_trapezoid() const { return !has_flood_plain() && rating.empty(); }
  double bank_full_area_m2() const { return (bottom_width_m + side_slope * bank_depth_m) * bank_depth_m; }
};

/// What equilibrium chemistry needs to know of a reach.
struct ReachMinerals {
  double limestone_area = 0;  ///< Of its surface, for each m2 of bed.
  double limestone_kg = 0;    ///< In the whole reach at the start; 0 if it never runs out.
  double clay_eq_l = 0;       ///< The exchange capacity of the clay that a litre holds in suspension.
  double microbial_oxidation_per_day = 0;
  double reaeration_factor = 1;
  std::optional<double> lake_wind_m_s;  ///< If set, wind aerates it, and not its current.
};

struct Reach {
  std::string id;
  std::string name;
  std::optional<std::size_t> downstream;  ///< Index of the reach below; none at an outlet.
  std::vector<std::string> tags;
  double length_m = 0;
  double area_m2 = 0;              ///< Land that drains directly to it.
  std::size_t gauge = 0;           ///< Index into Scenario::gauges.
  DailySeries supplied_flow_m3_s;  ///< Its outflow, from another model; empty where it is routed.
  Channel channel;
  double dispersion_m2_day = 0;
  double sediment_diameter_m = 0;  ///< Of the particles that ferric iron settles with; 0 for no settling.
  PhCurve ph_curve;
  double al_rate = 0;                 ///< TAMDL's a7, dimensionless; 0 for no precipitation.
  double mn_rate = 0;                 ///< TAMDL's a6, L4/(mg4 day); 0 for no oxidation.
  bool al_at_solubility = false;      ///< Aluminum is held to its solubility (eq. 12), in place of `al_rate`.
  double bacteria_mg_l = 0;           ///< Dry mass of iron-oxidizing bacteria (eq. 4).
  double limestone_rate_per_day = 0;  ///< Eq. 26.
  double sediment_demand_g_m2_day = 0;  ///< Of oxygen, where that is simulated (eq. 13).
  ReachMinerals minerals;

  bool is_supplied() const { return !supplied_flow_m3_s.empty(); }
};

}  // namespace loadline
