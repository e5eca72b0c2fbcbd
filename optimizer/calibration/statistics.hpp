// The figures by which a calibration is judged. Each is left out where the values cannot give it.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/watershed/period.hpp"

namespace loadline::calibration {

struct Pair {
  Date date;
  double observed = 0;
  double simulated = 0;
};

struct Agreement {
  std::size_t count = 0;
  std::optional<double> s;           ///< sqrt(sum of squared errors / (n - 1)): eq. 10 of the paper on TAMDL.
  std::optional<double> r2;          ///< The square of the correlation.
  std::optional<double> bias;        ///< The mean of simulated less observed.
  std::optional<double> bias_share;  ///< Of the observed mean.
  std::optional<double> nse;         ///< Nash and Sutcliffe: 1 - sum of squared errors / that about the mean.
  std::optional<double> kge;         ///< Kling and Gupta: 1 - the distance from 1 of the correlation and the
                                     ///< ratios of spreads and of means.
};
Agreement agreement_of(std::span<const Pair> pairs);

/// A row of Table 4-1 of the Monongahela TMDL's technical report (2014), with HSPEXP's criterion.
struct VolumeError {
  std::string_view name;
  double criterion = 0;  ///< A share, either way.
  std::size_t days = 0;
  std::optional<double> error;  ///< Simulated less observed, as a share of the observed.
};
/// `flows` are those of one station, one a day, in order of date. Lowest and highest flows are those of each
/// series by itself. Summer is July to September. Storm flow is what exceeds the least flow of the five days
/// around it, so it needs daily records.
std::vector<VolumeError> volume_errors(std::span<const Pair> flows);

}  // namespace loadline::calibration
