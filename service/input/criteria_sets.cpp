#include "service/input/criteria_sets.hpp"

namespace loadline {
namespace {

constexpr Exceedances kOnceInThreeYears{.count = 1, .years = 3};

// A one-hour mean in the rule; a day is the shortest time that is judged.
Endpoint acute_limit(Pollutant pollutant, double mg_l) {
  return {
      .pollutant = pollutant, .max = mg_l, .exceedances = kOnceInThreeYears, .basis = CriterionBasis::acute};
}

Endpoint chronic_limit(Pollutant pollutant, double mg_l) {
  return {.pollutant = pollutant,
          .max = mg_l,
          .average_days = 4,
          .exceedances = kOnceInThreeYears,
          .basis = CriterionBasis::chronic};
}

Endpoint health_limit(Pollutant pollutant, double mg_l) {
  return {.pollutant = pollutant, .max = mg_l, .basis = CriterionBasis::human_health};
}

Endpoint ph_six_to_nine(std::optional<CriterionBasis> basis = std::nullopt) {
  return {.is_ph = true, .min = 6.0, .max = 9.0, .basis = basis};
}

Endpoint least_oxygen(double mg_l) {
  return {.pollutant = Pollutant::oxygen, .min = mg_l};
}

// 200 counts in 100 mL as a month's geometric mean, and 400 in no more than 10% of its samples.
Endpoint coliform_mean() {
  return {.pollutant = Pollutant::fecal_coliform,
          .max = 200,
          .basis = CriterionBasis::human_health,
          .monthly_geometric_mean = true};
}

Endpoint coliform_days() {
  return {.pollutant = Pollutant::fecal_coliform,
          .max = 400,
          .basis = CriterionBasis::human_health,
          .share_of_month = 0.1};
}

}  // namespace

const std::vector<CriteriaSet>& criteria_sets() {
  using enum Pollutant;
  constexpr std::string_view kWv1999 =
      "West Virginia's Requirements Governing Water Quality Standards (1999), from Table 2-1 of the Paint "
      "Creek TMDL report (2001)";
  constexpr std::string_view kWv2014 =
      "West Virginia's 47 CSR 2, from Table 1-1 of the Monongahela River TMDL technical report (February "
      "2014)";
  constexpr std::string_view kKy2004 =
      "Kentucky's 401 KAR 5:031, from Ormsbee, Elshorbagy and Zechman (2004)";
  static const std::vector<CriteriaSet> sets{
      {"wv-1999-warm-water", kWv1999, {ph_six_to_nine(), chronic_limit(fe, 1.5), acute_limit(al, 0.75)}},
      {"wv-1999-trout", kWv1999, {ph_six_to_nine(), chronic_limit(fe, 0.5), acute_limit(al, 0.75)}},
      {"wv-1999-water-supply", kWv1999, {ph_six_to_nine(), health_limit(fe, 1.5), health_limit(mn, 1.0)}},
      {.name = "wv-2014-warm-water",
       .source = kWv2014,
       .criteria = {ph_six_to_nine(), chronic_limit(fe, 1.5), acute_limit(al, 0.75), chronic_limit(al, 0.75),
                    least_oxygen(5), acute_limit(chloride, 860), chronic_limit(chloride, 230),
                    acute_limit(selenium, 0.02), chronic_limit(selenium, 0.005)},
       .aluminum_is_dissolved = true},
      {.name = "wv-2014-trout",
       .source = kWv2014,
       .criteria = {ph_six_to_nine(), chronic_limit(fe, 1.0), acute_limit(al, 0.75), chronic_limit(al, 0.087),
                    least_oxygen(6), acute_limit(chloride, 860), chronic_limit(chloride, 230),
                    acute_limit(selenium, 0.02), chronic_limit(selenium, 0.005)},
       .aluminum_is_dissolved = true},
      {"wv-2014-water-supply",
       kWv2014,
       {ph_six_to_nine(), health_limit(fe, 1.5), health_limit(mn, 1.0), least_oxygen(5),
        health_limit(chloride, 250), health_limit(selenium, 0.05), coliform_mean(), coliform_days()}},
      {"wv-2014-contact-recreation", kWv2014, {coliform_mean(), coliform_days()}},
      {"ky-2004-ph", kKy2004, {ph_six_to_nine(CriterionBasis::chronic)}}};
  return sets;
}

}  // namespace loadline
