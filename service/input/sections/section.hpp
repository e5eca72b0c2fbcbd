// The parts of a scenario. Each is one file in this folder, one line below and one entry in all_sections.
#pragma once

#include <limits>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "service/input/flow_series.hpp"
#include "service/input/name_index.hpp"
#include "service/input/record.hpp"
#include "service/input/scenario_file.hpp"

namespace loadline {

/// What some keys need if they are to have any effect.
enum class Process : std::uint8_t {
  ferrous_iron,
  oxygen,
  temperature,
  limestone,
  settling,
  equilibrium,
  empirical
};

/// Where a gauge's whole record is to be had.
struct GaugeFile {
  Value file;
  Value column;
  double area_m2 = 0;
};

/// The scenario so far. What could not be read holds a placeholder, and is never simulated.
struct Draft {
  static constexpr std::size_t kUnknownCategory = std::numeric_limits<std::size_t>::max();

  ScenarioFile file;
  std::optional<Period> period;  ///< None if it has a mistake.
  FlowSeriesReader flow_series;
  std::map<std::size_t, GaugeFile> gauge_files;  ///< By index into Scenario::gauges.
  NameIndex gauges{"the id of one of hydrology's gauges"};
  std::size_t first_named_gauge = 0;  ///< In Scenario::gauges, after any `gauge` or `runoff`.
  bool has_runoff = true;             ///< False where supplied flows are all the hydrology.
  NameIndex reaches{"the id of a reach"};
  NameIndex categories{"one of the categories"};
  NameIndex sources{"the id of a source"};
  NameIndex sites{"the id of a site"};
  std::vector<bool> site_in_stream;  ///< False too where a mistake leaves it in doubt.
  std::map<std::string_view, std::vector<std::size_t>> reaches_by_tag;
  bool tags_complete = true;
  Place background_place;
  /// The first value written for each key that needs a process.
  std::map<std::string_view, std::pair<Value, Process>> needs;

  Scenario& scenario() { return file.scenario; }
  /// If the value is given and the process turns out to be off, there is a warning.
  void note_need(const Value& value, Process process) {
    if (value.given()) needs.try_emplace(value.field().name, value, process);
  }
};

struct Section {
  std::vector<const Field*> keys;      ///< At the top level.
  std::vector<const Schema*> schemas;  ///< Of the records under them.
  void (*read)(const Record& top, Draft& draft);
};

extern const Section kAboutSection;
extern const Section kTablesSection;
extern const Section kPeriodSection;
extern const Section kHydrologySection;
extern const Section kTemperatureSection;
extern const Section kWeatherSection;
extern const Section kChemistrySection;
extern const Section kEquilibriumSection;
extern const Section kReachesSection;
extern const Section kReachWaterSection;
extern const Section kPollutantsSection;
extern const Section kSedimentSection;
extern const Section kCategoriesSection;
extern const Section kSourcesSection;
extern const Section kBackgroundSection;
extern const Section kCalibrationSection;  ///< In service/calibration.
extern const Section kCatalogSection;
extern const Section kEndpointsSection;
extern const Section kAllocationSection;
extern const Section kCriteriaSection;
extern const Section kFirstStepsSection;
extern const Section kReserveSection;
extern const Section kNoMarginSection;
extern const Section kPermitLimitsSection;
extern const Section kControlsSection;
extern const Section kSitesSection;
extern const Section kStructuresSection;
extern const Section kDesignSection;
extern const Section kSolverSection;
extern const Section kUncertaintySection;  ///< In service/uncertainty.

/// In the order of reading: a section may use what those before it have read.
std::span<const Section* const> all_sections();
/// The keys of all the sections.
const Schema& top_level_schema();

/// False, after a report, if the document is in a format that this version does not know.
bool check_format(const YamlNode& document, Reading& reading);
/// Puts --gauge and --gauge-area into the document, as if they had been written there.
void apply_gauge_options(const ReadOptions& options, YamlNode& document, Reading& reading);
/// "a weather section"
std::string_view what_turns_on(Process process);
/// Warns of keys that need a process which is off. The draft must have no errors.
void warn_of_idle_keys(const Draft& draft);
/// Reports a source with more fe2 than fe, or more sand and silt than tss. The draft must have no errors.
void check_parts(const Draft& draft, Diagnostics& diagnostics);
/// Warns of what no single value shows. The draft must have no errors.
void warn_of_implausible_water(const Draft& draft, Diagnostics& diagnostics);

}  // namespace loadline
