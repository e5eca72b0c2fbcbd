#include "engine/land/stressors.hpp"

#include <algorithm>
#include <array>

namespace loadline {

std::string_view name_of(Evidence evidence) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"eliminated", "equivocal", "weak", "possible", "likely", "definite"});
  return kNames[static_cast<std::size_t>(evidence)];
}

Evidence Stressor::evidence_of(double value) const {
  return static_cast<Evidence>(std::ranges::count_if(
      thresholds, [&](double threshold) { return harms_when_low ? value < threshold : value >= threshold; }));
}

std::span<const Stressor> stressors() {
  static const std::vector<Stressor> table{
      {"metals toxicity", "al_dissolved", false, {0.091, 0.182, 0.227, 0.307, 0.442}},
      {"acidity", "ph", true, {6.3, 6.0, 5.3, 5.0, 4.3}},
      {"high pH", "ph", false, {8.4, 8.7, 8.8, 8.9, 9.1}},
      {"ionic strength", "conductance", false, {327, 517, 767, 1075, 1533}},
      {"ionic strength", "sulfate", false, {57, 120, 175, 250, 400.1}},
      {"ionic strength", "chloride", false, {60.1, 80.1, 125.1, 160.1, 230}},
      {"sedimentation", "tss", false, {10}},  // The table can eliminate it, but does not grade it.
      {"organic enrichment", "oxygen", true, {7.0, 6.3, 5.4, 4.4, 3.2}},
      {"organic enrichment", "fecal_coliform", false, {150.1, 400.1, 1400.1, 1900.1, 2300.1}},
      {"temperature", "temperature", false, {25.7, 26.7, 27.7, 28.9, 30.6}},
      {"nutrient enrichment", "nox", false, {0.683, 0.983, 1.55, 2.083, 2.65}},
      {"nutrient enrichment", "total_nitrogen", false, {2.117, 2.733, 3.367, 4.033, 5.0}},
      {"nutrient enrichment", "total_phosphorus", false, {0.132, 0.193, 0.283, 0.37, 0.51}},
      {"ammonia", "ammonia", false, {1.0, 1.1, 1.2, 1.35, 1.65}}};
  return table;
}

}  // namespace loadline
