// Water quality endpoints, and how a reach stands against one.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/watershed/pollutant.hpp"

namespace loadline {

/// An endpoint is met to within this share of its target.
inline constexpr double kEndpointTolerance = 1e-6;

enum class Bound : std::uint8_t { min, max };

/// What a criterion protects against, which decides how a permit limit follows from it.
enum class CriterionBasis : std::uint8_t { acute, chronic, human_health };

/// The name in scenarios and results.
constexpr std::string_view name_of(CriterionBasis basis) {
  if (basis == CriterionBasis::human_health) return "human_health";
  return basis == CriterionBasis::acute ? "acute" : "chronic";
}

struct Margin {
  double amount = 0;  ///< In the endpoint's unit, or a share (0.05) of the criterion.
  bool is_share = false;
};

/// So many excursions in so many years.
struct Exceedances {
  double count = 1;
  double years = 3;
};

/// Daily values are averaged, low-flow and dry days are left out, and then the statistic is taken.
struct Endpoint {
  Pollutant pollutant = Pollutant::net_acidity;
  bool is_ph = false;         ///< Judges the pH of the net acidity; `pollutant` is then net_acidity.
  bool is_dissolved = false;  ///< Judges the dissolved part of `pollutant`, which is then al.
  std::optional<double> min;
  std::optional<double> max;
  Margin margin;
  std::size_t average_days = 1;
  std::optional<double> percentile;        ///< 0 to 100. Not together with `exceedances`.
  std::optional<Exceedances> exceedances;  ///< With neither, the worst day is judged.
  bool along = false;                      ///< At each segment's mixed head and outlet, not the outlet alone.
  double below_flow_m3_s = 0;
  std::vector<std::size_t> reaches;  ///< Indices into Scenario::reaches, each once.
  std::optional<CriterionBasis> basis;
  // Statistics of calendar months. Each excludes the other, `percentile`, `exceedances` and a mean of days.
  bool monthly_geometric_mean = false;
  std::optional<double> share_of_month;  ///< No more than this share of a month's judged days may fail.
  std::string declared_name;             ///< Of `pollutant`, if the scenario declares it.

  /// What is judged; `pollutant` is what is cut for it.
  Pollutant quantity() const {
    return is_ph ? Pollutant::ph : is_dissolved ? Pollutant::al_dissolved : pollutant;
  }
  std::string_view name() const {
    if (declared_name.empty()) return name_of(quantity());
    return declared_name;
  }
  std::optional<double> criterion(Bound bound) const { return bound == Bound::min ? min : max; }
  /// The criterion, which must exist, tightened by the margin of safety.
  double target(Bound bound) const;
};

/// One bound of one endpoint in one reach.
struct Verdict {
  std::size_t endpoint = 0;  ///< Index into Scenario::endpoints.
  std::size_t reach = 0;
  Bound bound = Bound::max;
  double criterion = 0;
  double target = 0;
  /// The statistic. With allowed exceedances, the tightest limit that the stream would meet.
  /// None where no day could be judged, which counts as met.
  std::optional<double> value;
  std::size_t day = 0;           ///< The day of the period that sets `value`.
  double position_m = 0;         ///< Where along the reach.
  std::size_t failing_days = 0;  ///< Judged days beyond the target.
  bool met = true;
};

}  // namespace loadline
