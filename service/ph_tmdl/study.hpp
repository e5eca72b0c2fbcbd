// The file that `ph-tmdl` reads, and what follows from it.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "optimizer/hydrogen_ion/ph_tmdl.hpp"
#include "service/input/field.hpp"
#include "service/input/scenario_file.hpp"

namespace loadline {

struct PhStudy {
  std::string name;
  std::vector<std::string> assumptions;
  PhWatershed watershed;
  std::string activity_basis;   ///< "stated", "conductance", "tds" or "default"
  std::string limestone_basis;  ///< "stated", "samples" or "theoretical"
  PhTmdl tmdl;
  std::vector<InputFile> inputs;
  std::string sha256;
  std::vector<Diagnostic> warnings;
};

/// Whether the file, or the folder's scenario.yaml, is meant for `ph-tmdl`. False if it cannot be read.
bool holds_ph_study(const std::filesystem::path& path);

/// Throws InputError with every mistake. It also finds the TMDL, since some mistakes show only then.
PhStudy read_ph_study(const std::filesystem::path& path);

/// Every kind of record in the file, for the manual.
std::span<const Schema* const> ph_study_schemas();

}  // namespace loadline
