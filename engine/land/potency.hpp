// How much iron sediment carries, from paired samples (Monongahela TMDL report, section 3.2.7).
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace loadline {

/// A sample in which both were detected.
struct IronAndSolids {
  double fe_mg_l = 0;
  double tss_mg_l = 0;
};

/// Iron = intercept + slope x TSS by least squares, over the samples with at least 2 mg/L of TSS.
struct PotencyFit {
  std::size_t samples = 0;
  std::optional<double> slope;  ///< The potency factor, in kg/kg. None unless the TSS varies.
  double intercept_mg_l = 0;
  double r_squared = 0;

  /// More than five samples, R2 above 0.5, and iron that rises with TSS.
  bool qualifies() const { return samples > 5 && r_squared > 0.5 && slope > 0; }
};

PotencyFit fit_potency(std::span<const IronAndSolids> samples);

struct SlopeGroup {
  double greatest = 0;
  double mean = 0;
};
/// At most `count` groups, lowest first, with the least sum of squares about their means.
std::vector<SlopeGroup> group_slopes(std::vector<double> slopes, std::size_t count);

}  // namespace loadline
