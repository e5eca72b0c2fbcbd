// Permit limits from wasteload allocations, by EPA's Technical Support Document (1991). See docs/permits.md.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/watershed/scenario.hpp"

namespace loadline {

struct PermitOptions {
  double cv = 0.6;  ///< The coefficient of variation of an effluent's daily values.
  std::size_t samples_per_month = 2;
};

/// Each as a multiple of the wasteload allocation.
struct LimitFactors {
  double long_term_average = 0;
  double monthly_average = 0;
  double daily_maximum = 0;
};

/// The mean that a chronic criterion protects, unless its endpoint has a shorter one.
inline constexpr std::size_t kChronicDays = 4;

LimitFactors limit_factors(CriterionBasis basis, const PermitOptions& options,
                           std::size_t chronic_days = kChronicDays);

/// As stated; or else acute for a single day, chronic for a mean of under 30, and human health for the rest.
CriterionBasis basis_of(const Endpoint& endpoint);

/// How one point source's allocation of one metal becomes limits.
struct PermitLimit {
  std::size_t source = 0;
  Pollutant pollutant = Pollutant::fe;
  std::size_t endpoint = 0;  ///< Of those in `reach`, the one that gives the tightest limits.
  std::size_t reach = 0;     ///< The source's own, or else the first below it with a limit on the metal.
  LimitFactors factors;
};

/// By source, for each metal that a point source carries and that an endpoint at or below it limits.
std::vector<PermitLimit> permit_limits(const Scenario& scenario, const PermitOptions& options);

}  // namespace loadline
