// What can be compared of a result.json.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "service/report/counts.hpp"

namespace loadline {

/// One entry of a list: what names it, and its figures.
struct SavedEntry {
  std::vector<std::string> key;
  Row cells;
};
using SavedEntries = std::vector<SavedEntry>;

/// Each comment gives the key, then the cells.
struct SavedResult {
  std::filesystem::path file;
  std::string name;
  std::string command;
  std::string method;  ///< Empty but for an allocation.
  std::string period;
  std::string input_sha256;
  SavedEntries endpoints;   ///< reach, pollutant, bound, statistic; value, target, "yes" or "no"
  SavedEntries sources;     ///< source, pollutant; load after any cut
  SavedEntries tmdl;        ///< reach, pollutant; TMDL, WLA, LA, MOS
  SavedEntries alkalinity;  ///< reach; load added
  SavedEntries structures;  ///< site, kind; cost
  double cost_usd = 0;
  CountedNames counted;  ///< Their loads are held as the engine holds them.
};

/// `path` is a result.json, or a folder that holds one. Throws InputError for anything else.
SavedResult read_saved_result(const std::filesystem::path& path);

}  // namespace loadline
