#include "service/input/sections/section.hpp"

#include <array>

#include "service/land/land_section.hpp"

namespace loadline {

std::span<const Section* const> all_sections() {
  static constexpr std::array kSections{
      &kAboutSection,       &kPeriodSection,       &kTablesSection,     &kHydrologySection,
      &kTemperatureSection, &kWeatherSection,      &kChemistrySection,  &kEquilibriumSection,
      &kPollutantsSection,  &kReachesSection,      &kReachWaterSection, &kSedimentSection,
      &kCategoriesSection,  &kSourcesSection,      &kLandSection,       &kBackgroundSection,
      &kCalibrationSection, &kCatalogSection,      &kEndpointsSection,  &kCriteriaSection,
      &kAllocationSection,  &kFirstStepsSection,   &kReserveSection,    &kControlsSection,
      &kSitesSection,       &kStructuresSection,   &kDesignSection,     &kSolverSection,
      &kNoMarginSection,    &kPermitLimitsSection, &kUncertaintySection};
  return kSections;
}

const Schema& top_level_schema() {
  static const Schema schema = [] {
    Schema keys{"the scenario"};
    for (const Section* section : all_sections())
      keys.fields.insert(keys.fields.end(), section->keys.begin(), section->keys.end());
    return keys;
  }();
  return schema;
}

}  // namespace loadline
