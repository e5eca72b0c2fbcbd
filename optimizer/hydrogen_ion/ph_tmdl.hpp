// A pH TMDL from a few samples: the method of Ormsbee, Elshorbagy and Zechman (2004). See docs/ph-tmdl.md.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "optimizer/hydrogen_ion/regressions.hpp"

namespace loadline {

struct PhSubbasin {
  std::string id;
  std::optional<std::size_t> downstream;
  double area_m2 = 0;  ///< Without that of the sub-basins above.
};

/// Taken at a sub-basin's outlet.
struct PhSample {
  std::size_t subbasin = 0;
  std::string date;
  double flow_m3_s = 0;
  std::optional<double> ph;  ///< None where the stream was dry.
  std::optional<double> acidity_mg_l;
};

struct PhGauge {
  std::string id;
  double area_m2 = 0;
  double flow_m3_s = 0;  ///< The lowest annual mean of ten years.
};

struct PhPermit {
  std::string id;
  std::size_t subbasin = 0;
  double flow_m3_s = 0;
  double min_ph = 6;
};

struct PhWatershed {
  double min_ph = 6;
  double activity_coefficient = 1;
  std::optional<double> critical_runoff_m_s;  ///< If none, it is fitted to the gauges.
  std::vector<PhGauge> gauges;
  std::vector<PhSubbasin> subbasins;
  std::vector<PhSample> samples;
  std::vector<PhPermit> permits;
  std::optional<LimestoneCurve> limestone;
  double least_application = 2;  ///< Limestone applied, over that needed.
  double most_application = 4;
};

/// What some land yields and may yield at the critical flow. Loads are of hydrogen ion.
struct PhAccount {
  double area_m2 = 0;
  double flow_m3_s = 0;
  double tmdl_kg_yr = 0;  ///< At an activity coefficient of 1, and so already less the margin (eq. 11).
  double mos_kg_yr = 0;
  double wla_kg_yr = 0;
  double existing_kg_yr = 0;  ///< Negative where a sub-basin takes up acid from above.
  double reduction_kg_yr = 0;
  double theoretical_caco3_kg_yr = 0;  ///< For the free hydrogen ion alone.
  double caco3_kg_yr = 0;              ///< By the curve, and never less than the theoretical.

  double la_kg_yr() const { return tmdl_kg_yr - wla_kg_yr; }
  void add(const PhAccount& other);
};

struct PhSubbasinResult {
  PhAccount incremental;  ///< The sub-basin alone.
  PhAccount cumulative;   ///< With all those above it.
  OriginLine load_line;   ///< kg/yr against m3/s at the outlet.

  bool extrapolated() const { return cumulative.flow_m3_s > load_line.greatest_x; }
};

struct PhTmdl {
  double critical_runoff_m_s = 0;
  std::optional<OriginLine> flow_line;  ///< m3/s against m2; none where the flow is stated.
  std::vector<PhSubbasinResult> subbasins;
  PhAccount total;
};

/// Each loop, as its sub-basins in the order of flow. A watershed must have none.
std::vector<std::vector<std::size_t>> subbasin_loops(const PhWatershed& watershed);

/// The hydrogen ion and the acidity, in g/d, of each sample that has both.
std::vector<RegressionPoint> acidity_points(const PhWatershed& watershed);

/// Throws std::invalid_argument on a loop, or if a regression has too few points.
PhTmdl find_ph_tmdl(const PhWatershed& watershed);

}  // namespace loadline
