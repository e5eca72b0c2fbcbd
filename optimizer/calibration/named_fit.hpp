// Fitting named parameters by simulating the stream: flows first, then quality, each from the headwaters
// down.
#pragma once

#include "optimizer/calibration/calibration.hpp"

namespace loadline::calibration {

struct NamedFit {
  const Scenario& scenario;
  std::span<const Station> stations;
  std::span<const NamedParameter> parameters;
  ErrorScale errors = ErrorScale::relative;
  bool assesses = true;  ///< Fills in Fitting::values.
  Progress progress;
};

/// Adds the fitted values to `fitting`, in the order of the parameters.
void fit_named(const NamedFit& task, std::span<const Sample> samples, Fitting& fitting);

}  // namespace loadline::calibration
