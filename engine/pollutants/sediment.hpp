// How sand, silt and clay are exchanged with each reach's bed. See docs/pollutants.md.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

namespace loadline {

/// Sand, silt and clay, in that order.
inline constexpr std::size_t kGrainCount = 3;

struct ShearLimit {
  double pa = 0;
  /// In place of `pa`: the shear that the segment stays under on this share of the judged days.
  std::optional<double> share_of_days;
};

/// By default a grain stays in suspension.
struct Grain {
  double settling_m_day = 0;
  ShearLimit deposition;  ///< It settles under this,
  ShearLimit scour;       ///< and is taken up again above this.
  double erodibility_g_m2_day = 0;
  double bed_kg_m2 = 0;  ///< At the start, over the width of the mean flow.
};

struct ReachSediment {
  std::array<Grain, kGrainCount> grains;
  double slope = 0;  ///< For the shear. A channel that is a rating has none of its own.
};

struct SedimentSettings {
  std::vector<ReachSediment> reaches;  ///< One for each of Scenario::reaches.
};

}  // namespace loadline
