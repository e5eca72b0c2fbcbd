// Where water and pollutants enter the stream.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "engine/watershed/period.hpp"
#include "engine/watershed/pollutant.hpp"

namespace loadline {

struct NoWater {};
/// A constant flow has twelve equal months.
struct MonthlyFlow {
  Monthly m3_s{};
};
struct DatedFlow {
  DailySeries m3_s;
};
/// The runoff of some land, scaled from its reach's gauge by area.
struct LandRunoff {
  double area_m2 = 0;
};
/// What a reach with a supplied flow lacks. It is known once the water is routed: see Model::source.
struct BalancingFlow {};
/// `scale` times a series that many sources share, such as the outflow of one land use.
struct SharedFlow {
  std::shared_ptr<const DailySeries> m3_s;
  double scale = 1;
};
using SourceWater = std::variant<NoWater, MonthlyFlow, DatedFlow, LandRunoff, BalancingFlow, SharedFlow>;

struct NoLoad {};
/// In the source's own water, which it must have.
struct Concentration {
  double mg_l = 0;
};
struct ConstantLoad {
  double kg_yr = 0;
};
/// In proportion to the gauge's flow, with this mean over the judged days on which its source runs.
struct FlowFollowingLoad {
  double mean_kg_yr = 0;
};
/// mg/L = a x Q^b, with Q in m3/s: the source's own flow, or the stream's where it has no water.
struct PowerLaw {
  double a = 0;
  double b = 0;
};
/// In the source's own water, which it must have. A cut scales only the days that are above 0.
struct DatedConcentration {
  DailySeries mg_l;
};
/// Each day's rate. A cut scales only the days that are above 0.
struct DatedLoad {
  DailySeries kg_yr;
};
/// As a DatedLoad, `scale` times a series that many sources share. `scale` is not negative.
struct SharedLoad {
  std::shared_ptr<const DailySeries> kg_yr;
  double scale = 1;
  double above_zero = 1;  ///< A further factor on its days above 0, which leaves alkalinity as it is.
};
using SourceLoad = std::variant<NoLoad, Concentration, ConstantLoad, FlowFollowingLoad, PowerLaw,
                                DatedConcentration, DatedLoad, SharedLoad>;

/// Whether it states the quality of the source's water, as opposed to a load.
inline bool gives_concentration(const SourceLoad& load) {
  return std::holds_alternative<Concentration>(load) || std::holds_alternative<PowerLaw>(load) ||
         std::holds_alternative<DatedConcentration>(load);
}

struct Source {
  std::string id;
  std::size_t reach = 0;     ///< Index into Scenario::reaches.
  std::size_t category = 0;  ///< Index into Scenario::categories.
  double position_m = 0;     ///< Below the reach's head; at most its length.
  SourceWater water;
  /// Unless a concentration is given for them, its water has the prescribed temperature and is saturated
  /// with oxygen; a load of either is on top of that.
  PerPollutant<SourceLoad> loads;
  /// Its water and loads run from `start` to `end`, both included. Either may lie outside the period.
  std::optional<Date> start;
  std::optional<Date> end;
  std::string permit;  ///< The permit that it discharges under; empty for none.
};

enum class CategoryKind : std::uint8_t {
  point,     ///< Gets a wasteload allocation.
  nonpoint,  ///< Gets a load allocation.
  reserve    ///< Loads set aside for future growth: simulated as if in use, and never cut.
};

/// The least flow-weighted concentration that a source can be cut to.
struct Floor {
  double mg_l = 0;
  bool at_criterion = false;   ///< The receiving reach's tightest criterion, in place of `mg_l`.
  bool at_background = false;  ///< Or the quality of that reach's background water.
};

/// Sources that an allocation treats alike.
struct Category {
  std::string id;
  CategoryKind kind = CategoryKind::nonpoint;
  PerPollutant<Floor> floor;
  PerPollutant<double> max_reduction = PerPollutant<double>::all(1);  ///< A share, 0 to 1.
  PerPollutant<double> weight = PerPollutant<double>::all(1);
  bool weight_is_cost = false;  ///< The weights were written as costs, and are in USD/kg.

  /// What a kilogram cut here counts for against others.
  double weight_of(Pollutant pollutant) const { return weight[pollutant]; }
};

}  // namespace loadline
