// Everything that a simulation needs: typed, in SI units, and checked by whoever made it.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/chemistry/settings.hpp"
#include "engine/endpoints/endpoint.hpp"
#include "engine/treatment/site.hpp"
#include "engine/watershed/period.hpp"
#include "engine/watershed/pollutant.hpp"
#include "engine/watershed/reach.hpp"
#include "engine/watershed/source.hpp"

namespace loadline {

struct Catalog;
struct LandStudy;
struct SedimentSettings;

/// Flow for each square metre of land. Constant runoff is a gauge with equal days.
struct Gauge {
  std::string id;
  DailySeries runoff_m_s;  ///< May be empty if no land uses it.
};

/// What is done about the loads. An empty list means nothing is done.
struct Controls {
  /// By source: the share of each load that is left after its cut. Alkalinity is never scaled.
  std::vector<PerPollutant<double>> remaining;
  /// By reach: alkalinity added, in mg/L as CaCO3 of the flow that enters its head.
  std::vector<double> dose_mg_l;
  /// By site: what is built there.
  std::vector<Train> trains;

  double remaining_of(std::size_t source, Pollutant pollutant) const {
    return remaining.empty() ? 1.0 : remaining[source][whole_of(pollutant)];
  }
  double dose_of(std::size_t reach) const { return dose_mg_l.empty() ? 0.0 : dose_mg_l[reach]; }
  const Train& train_of(std::size_t site) const;
  /// Whether any load is changed.
  bool any() const;
};

struct SolverSettings {
  /// The error allowed in merging parcels and in resolving dispersion, as a share of a day's mean.
  double tolerance = 0.002;
  /// A day with less flow is dry, and is not judged.
  double dry_flow_m3_s = 1e-5;
  /// The TAMDL solver's nodes are at most this far apart, and its steps at most this long.
  double node_spacing_m = 200;
  double max_step_days = 1;
};

/// What a scenario says of an added pollutant. With no decay and no settling it is conservative.
struct AddedPollutant {
  std::string name;          ///< Only of a declared one. A slot without a name is not in use.
  double decay_per_day = 0;  ///< At 20 C; at T it is theta^(T - 20) times this.
  double theta = 1.07;
  double settling_m_day = 0;  ///< It is lost at this over the hydraulic depth.
  bool tmdl_by_flow = false;  ///< Its TMDL is also given as a function of the stream's flow.
};

/// Fecal coliform dies off, and selenium's TMDL follows the flow.
PerPollutant<AddedPollutant> ready_made_pollutants();

/// Categories[kBackground] is `background`: nonpoint, and never cut.
inline constexpr std::size_t kBackground = 0;

struct Scenario {
  std::string name;
  Period period;
  std::vector<Gauge> gauges;  ///< At least one.
  Monthly water_temperature_c{15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15};
  std::vector<Reach> reaches;
  std::vector<Source> sources;  ///< With each reach's own runoff: see add_background_sources.
  std::vector<Category> categories{Category{.id = "background"}};
  std::vector<Endpoint> endpoints;
  Controls controls;  ///< Cuts and doses already in force, as in an allocated scenario.
  SolverSettings solver;
  ChemistrySettings chemistry;
  std::vector<Site> sites;
  std::shared_ptr<const Catalog> catalog;  ///< Needed where there are sites.
  double flow_scale = 1;  ///< Set by scale_flows. Dosers keep the settings that they have at 1.
  PerPollutant<AddedPollutant> added = ready_made_pollutants();
  std::shared_ptr<const SedimentSettings> sediment;  ///< Without it, tss is neither deposited nor scoured.
  std::shared_ptr<const LandStudy> land;             ///< What some of `sources` were made from, if any were.

  /// The name in scenarios and results, of any pollutant.
  std::string_view name_of(Pollutant pollutant) const {
    if (added[pollutant].name.empty()) return loadline::name_of(pollutant);
    return added[pollutant].name;
  }
};

/// Multiplies every flow by `factor`. Concentrations, and loads that are given as loads, stay as they are.
void scale_flows(Scenario& scenario, double factor);

/// The four of a TMDL; ferrous iron if a source has any; oxygen and temperature if they are simulated; and
/// what equilibrium chemistry needs; and the added pollutants that are declared, or that a source has.
PollutantSet carried_pollutants(const Scenario& scenario);

/// Those that get a TMDL, in the order in which they are allocated: the four, then the added pollutants that
/// are carried. Under equilibrium chemistry chloride is a major ion, and gets one only if it has an endpoint.
PollutantSet allocated_pollutants(const Scenario& scenario);

/// What a load with `pattern: flow` follows here: the reach's gauge, or without one its supplied flow.
const DailySeries& flow_pattern_of(const Scenario& scenario, std::size_t reach);

/// Adds the runoff of each reach that has an area, at its head, as source `background:<reach id>`.
/// Where the reach's flow is supplied, that source is the water which balances it.
void add_background_sources(Scenario& scenario, const PerPollutant<SourceLoad>& quality);

}  // namespace loadline
