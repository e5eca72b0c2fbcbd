// The land of a watershed, and the sources that it becomes. The solver and the allocators see only those.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/land/land_use.hpp"
#include "engine/watershed/scenario.hpp"

namespace loadline {

using StatedQuality = std::vector<std::pair<Pollutant, double>>;

/// Whose load it is.
struct Owner {
  std::size_t category = 0;  ///< Index into Scenario::categories.
  std::string permit;
};

enum class Drainage : std::uint8_t {
  open,    ///< Straight to the stream, with the land use's loads.
  outlet,  ///< All of its water leaves through a permitted outlet, at stated concentrations.
  sewer    ///< Its surface runoff goes to a combined sewer, which overflows in heavy rain.
};

/// One land use in one sub-watershed.
struct LandPiece {
  std::string id;  ///< Begins the ids of its sources.
  std::size_t reach = 0;
  std::size_t use = 0;
  double area_m2 = 0;
  Owner owner;
  bool in_ms4 = false;  ///< Its permit then takes a share of the reach's bank erosion.
  Drainage drainage = Drainage::open;
  StatedQuality mg_l;     ///< Of an outlet or an overflow.
  double trigger_mm = 0;  ///< Of a sewer: the day's rain above which it overflows.
};

/// Water that does not follow the weather: a pumped outlet, or failing septic systems.
struct SteadyDischarge {
  std::string id;
  std::size_t reach = 0;
  Owner owner;
  double flow_m3_s = 0;
  StatedQuality mg_l;
  bool is_septic = false;
};

/// Erosion starts at a flow, or at that exceeded on a share of the judged days, or else when the banks are
/// full.
struct BankThreshold {
  std::optional<double> flow_m3_s;
  std::optional<double> share_of_days;
};

struct Subwatershed {
  std::size_t station = 0;
  PerPollutant<double> potency;  ///< For each unit of sediment, from its land and its banks.
  double erodibility_g_m2_day = 0;
  BankThreshold threshold;
  double construction_share = 0;  ///< Of its land, which may be under construction at one time.
};

struct BankRules {
  std::size_t category = 0;
  double exponent = 1;
  double sand = 0;
  double silt = 0;
  /// That of the best banks. Erosion beyond it is a source of its own, which a first step can remove.
  std::optional<double> reference_g_m2_day;
  std::size_t excess_category = 0;
  std::optional<std::size_t> ms4_category;  ///< Without it, MS4s take no share.
};

/// An allowance has no water, so the stream never depends on it for dilution.
struct ConstructionRules {
  std::size_t use = 0;  ///< Whose surface runoff it has.
  Owner owner;
  double tss_mg_l = 100;
};

struct Landscape {
  std::vector<WeatherStation> stations;
  std::vector<LandUse> uses;
  std::vector<std::size_t> category_of_use;
  std::vector<Subwatershed> subwatersheds;  ///< By reach.
  std::vector<LandPiece> pieces;
  std::vector<SteadyDischarge> discharges;
  BankRules banks;
  ConstructionRules construction;
};

enum class LandPart : std::uint8_t { runoff, outlet, overflow, septic, banks, construction };

struct LandSource {
  std::size_t source = 0;  ///< Index into Scenario::sources.
  std::string id;
  LandPart part = LandPart::runoff;
  std::optional<std::size_t> use;
  double area_m2 = 0;  ///< Of a piece, on one of its sources only.
  /// In Landscape::pieces, or for steady water in Landscape::discharges; 0 for the rest.
  std::size_t origin = 0;
};

struct SimulatedLand {
  std::size_t use = 0;
  std::size_t station = 0;
  double area_m2 = 0;
  LandYield yield;
};

/// An unimpaired watershed, whose sediment load for each unit of area is the target of others.
struct SedimentReference {
  std::optional<std::size_t> reach;
  double kg_yr_m2 = 0;  ///< Where it lies outside the scenario.
  std::vector<std::size_t> impaired;
};

struct LandStudy {
  std::shared_ptr<const Landscape> landscape;
  std::vector<LandUse> uses;  ///< The landscape's, with any change since.
  bool is_stale = false;      ///< `uses` has changed since the sources were made.
  bool lends_runoff = false;  ///< The first gauge is the land's mean runoff.
  std::vector<SimulatedLand> units;
  std::vector<LandSource> sources;
  std::vector<double> land_m2;  ///< By reach. Where it is above 0, the gauge gives the reach no runoff.
  std::optional<SedimentReference> reference;
};

/// Simulates each land use once for each station that it lies under, and appends the sources, which share
/// those series. Without a gauge, the land's mean runoff becomes the first. Call before the background is
/// added.
LandStudy add_land_sources(Scenario& scenario, Landscape landscape);

/// If the land is stale, simulates it again and gives its sources their new series. They keep their scales.
void refresh_land(Scenario& scenario);

/// Takes out what add_background_sources gave the reaches that have land.
void drop_gauged_runoff(Scenario& scenario, const LandStudy& land);

}  // namespace loadline
