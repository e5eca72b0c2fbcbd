// Reading a scenario from its files, and writing one.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/watershed/scenario.hpp"
#include "optimizer/allocation/allocation.hpp"
#include "optimizer/design/design.hpp"
#include "optimizer/optimal/optimal.hpp"
#include "optimizer/permits/permit_limits.hpp"
#include "service/input/diagnostics.hpp"

namespace loadline {

struct ReadOptions {
  /// --gauge: a flow table, relative to the working directory, for the reaches that name no gauge.
  std::optional<std::string> gauge_file;
  /// --gauge-area, such as "391 mi2". Without it, the area of the scenario's own gauge is kept.
  std::optional<std::string> gauge_area;
  /// The scenario may read only files in and below its own folder.
  bool confined = false;
};

enum class AllocationMethod : std::uint8_t { top_down, optimal };

/// The name in scenarios and results.
constexpr std::string_view name_of(AllocationMethod method) {
  return method == AllocationMethod::optimal ? "optimal" : "top-down";
}

/// Of DesignOptions::flow_error.
inline constexpr double kMostFlowError = 0.95;

struct InputFile {
  std::string path;  ///< As it was opened, and as diagnostics name it.
  std::string name;  ///< Its name in a self-contained copy: no folder, and unique in the scenario.
  std::string bytes;
};

/// In degrees east and north.
struct LonLat {
  double longitude = 0;
  double latitude = 0;

  bool operator==(const LonLat&) const = default;
};

struct Monitoring;
struct UncertaintyPlan;
struct YamlNode;

struct ScenarioFile {
  Scenario scenario;
  AllocationOptions allocation;
  AllocationMethod method = AllocationMethod::top_down;
  OptimalOptions optimal;
  PermitOptions permit_limits;
  DesignOptions design;
  std::vector<std::vector<LonLat>> geometry;     ///< By reach; empty where it is unknown.
  std::shared_ptr<const Monitoring> monitoring;  ///< Stations, samples and what to fit; null without them.
  std::shared_ptr<const UncertaintyPlan> uncertainty;  ///< Null without that section.
  std::string description;
  std::vector<std::string> assumptions;
  std::vector<InputFile> inputs;     ///< The YAML file, any that it extends, then each table as read.
  std::string sha256;                ///< Of the inputs' bytes and any --gauge-area, as 64 hex digits.
  std::vector<Diagnostic> warnings;  ///< With notes.
  /// The YAML as read, with the options applied and each path replaced by its InputFile::name.
  std::shared_ptr<const YamlNode> document;
};

/// `path` is a YAML file, or a folder that holds scenario.yaml. Throws InputError with every mistake.
ScenarioFile read_scenario(const std::filesystem::path& path, const ReadOptions& options = {});

struct OutputFile {
  std::string path;  ///< Relative to the folder that is being written.
  std::string bytes;
};

/// A self-contained scenario, scenario.yaml first, that reads back as `file.scenario` with `controls` in
/// place of its own, bit for bit.
std::vector<OutputFile> applied_scenario(const ScenarioFile& file, const Controls& controls);

/// The files of `loadline new`.
std::vector<OutputFile> starter_scenario();

}  // namespace loadline
