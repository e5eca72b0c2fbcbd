// What structures do to water, what they cost, and where they suit. See docs/treatment.md.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/numerics/buffer.hpp"
#include "engine/watershed/scenario.hpp"

namespace loadline {

/// Water at a site: any number of days, or parts of days. Each is treated by itself.
struct Water {
  Buffer<double> flow_m3_day;
  PerPollutant<Buffer<double>> mg_l;  ///< Empty for what is not carried. The four of a TMDL always are.
  /// The parts of iron, aluminum and manganese that are solids by now. Empty means none yet.
  PerPollutant<Buffer<double>> solid_mg_l;
  double mean_flow_m3_day = 0;  ///< Of the site, over the judged days; a doser's feed is set from it.

  std::size_t size() const { return flow_m3_day.size(); }
};

/// A site, with the catalog and the pH curve of its reach.
struct Setting {
  const Catalog& catalog;
  const Site& site;
  const PhCurve& ph_curve;
  const Scenario& scenario;
};
Setting setting_of(const Scenario& scenario, std::size_t site);

/// Turns a structure's influent into its effluent. It is continuous in the size, and safe on any thread.
void treat(const Setting& setting, const Structure& structure, Water& water);

/// A structure's dimensions, bill of quantities and cost. What does not apply is 0.
struct Estimate {
  double length_m = 0;
  double width_m = 0;
  double depth_m = 0;
  double land_m2 = 0;
  double excavation_m3 = 0;
  double limestone_kg = 0;
  double slag_kg = 0;
  double compost_m3 = 0;
  double reagent_kg_yr = 0;
  double acid_removed_kg_yr = 0;  ///< The fall in net acidity, so with any alkalinity added.
  double life_years = 0;
  double capital_usd = 0;
  double yearly_usd = 0;       ///< Upkeep and reagent.
  double replacement_usd = 0;  ///< Present value.
  double cost_usd = 0;         ///< Present value of all three over the catalog's horizon; 0 if existing.
};

/// What a structure meets and does, as means over the judged days.
struct Duty {
  double flow_m3_day = 0;
  double acid_removed_kg_yr = 0;
};
Estimate estimate(const Setting& setting, const Structure& structure, const Duty& duty);

/// Why the kind cannot be built on this water at this site, in a short phrase; empty if it can.
/// `influent` is a fair sample of the judged days. Site::kinds is not considered.
std::string why_unsuitable(const Setting& setting, StructureKind kind, const Water& influent);

/// The sizes that a search may choose from, for a kind that suits.
struct SizeRange {
  double least = 0;  ///< The smallest worth building; above 0.
  double usual = 0;  ///< By the catalog's sizing rule.
  double most = 0;   ///< Beyond it there is no room, or nothing more to gain.
};
SizeRange size_range(const Setting& setting, StructureKind kind, const Water& influent);

/// What a structure is for. A train has at most one of each, in this order.
enum class Role : std::uint8_t { diverts, neutralizes, conveys, aerates, settles };

struct KindTraits {
  std::string_view id;    ///< In scenarios and results: "limestone_leach_bed".
  std::string_view name;  ///< In prose: "limestone leach bed".
  Role role;
  bool passive;
  bool has_feed;  ///< Structure::feed applies.
};
const KindTraits& traits_of(StructureKind kind);

}  // namespace loadline
