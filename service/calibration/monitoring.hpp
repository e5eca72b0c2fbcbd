// A scenario's stations and samples, and what it says to fit. See docs/calibration.md.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "optimizer/calibration/calibration.hpp"
#include "service/input/field.hpp"

namespace loadline {

struct Monitoring {
  std::vector<calibration::Station> stations;
  std::vector<calibration::Sample> samples;    ///< Metals are totals. Some may lie in the warm-up.
  std::vector<calibration::Sample> dissolved;  ///< Of iron, aluminum and manganese.
  calibration::Options options;
  std::vector<std::string> notes;  ///< On the rows that were set aside.
};

/// The records of `stations`, `samples`, `calibration` and `calibrated`, for the manual.
std::vector<const Schema*> calibration_schemas();

}  // namespace loadline
