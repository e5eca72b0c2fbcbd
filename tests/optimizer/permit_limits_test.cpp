// Permit limits against published values; daily loads and load duration against sums done by hand.
#include "optimizer/permits/permit_limits.hpp"

#include <cmath>

#include "optimizer/permits/daily_loads.hpp"
#include "optimizer/permits/load_duration.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {
namespace {

void check_permit(CriterionBasis basis, double wla, double monthly, double daily) {
  const LimitFactors factors = limit_factors(basis, {});
  CHECK(std::abs(wla * factors.monthly_average - monthly) < 0.005);
  CHECK(std::abs(wla * factors.daily_maximum - daily) < 0.005);
}

/// A year of two reaches. Into `up` flow 1 m3/s of clean water and an outlet of 1 m3/s at 10 mg/L of iron,
/// which is cut to 3 mg/L. Into `down` flow 1 m3/s at 1 mg/L in July, and nothing otherwise.
struct PermittedCreek {
  static constexpr std::size_t kDown = 0, kUp = 1, kOutlet = 1;
  static constexpr double kKgDay = 86.4;  ///< Of 1 g/s.
  Scenario scenario = empty_scenario(365);

  PermittedCreek() {
    add_reach(scenario, "down");
    add_reach(scenario, "up", kDown);
    const std::size_t permit = add_category(scenario, {.id = "permit", .kind = CategoryKind::point});
    add_source(scenario, kUp, steady_flow(1));
    add_source(scenario, kUp, steady_flow(1), only(kFe, Concentration{10})).category = permit;
    MonthlyFlow july;
    july.m3_s[6] = 1;
    add_source(scenario, kDown, july, only(kFe, Concentration{1}));
    const Margin margin{.amount = 0.25, .is_share = true};
    scenario.endpoints = {{.pollutant = kFe, .max = 2, .margin = margin, .reaches = {kUp}}};
  }
  Allocation allocate() const { return allocate_top_down(scenario, {.order = {{1}}}); }
};

TEST_CASE("permit limits are those of Paint Creek's section 5.4.1, to a further decimal") {
  check_permit(CriterionBasis::chronic, 3.2, 3.03, 5.26);
  check_permit(CriterionBasis::human_health, 2.0, 2.00, 3.47);
  check_permit(CriterionBasis::acute, 4.3, 2.48, 4.30);
}

TEST_CASE("an effluent that never varies is limited to its allocation") {
  for (const CriterionBasis basis :
       {CriterionBasis::acute, CriterionBasis::chronic, CriterionBasis::human_health}) {
    CHECK(limit_factors(basis, {.cv = 0}).monthly_average == 1);
    CHECK(limit_factors(basis, {.cv = 0}).daily_maximum == 1);
  }
}

TEST_CASE("a permit's basis is that of the tightest endpoint of its reach, or of the first reach below") {
  Scenario scenario = PermittedCreek().scenario;
  const std::vector<std::size_t> up{PermittedCreek::kUp};
  scenario.endpoints = {{.pollutant = kFe, .max = 1, .average_days = 30, .reaches = up},
                        {.pollutant = kFe, .max = 2, .average_days = 4, .reaches = up},
                        {.pollutant = kFe, .max = 3, .reaches = {PermittedCreek::kDown}}};
  CHECK(basis_of(scenario.endpoints[0]) == CriterionBasis::human_health);
  CHECK(basis_of(scenario.endpoints[1]) == CriterionBasis::chronic);
  CHECK(basis_of(scenario.endpoints[2]) == CriterionBasis::acute);
  REQUIRE(permit_limits(scenario, {}).size() == 1);
  CHECK(permit_limits(scenario, {})[0].source == PermittedCreek::kOutlet);
  CHECK(permit_limits(scenario, {})[0].endpoint == 1);
  scenario.endpoints[0].basis = CriterionBasis::acute;
  CHECK(permit_limits(scenario, {})[0].endpoint == 0);
  scenario.endpoints.erase(scenario.endpoints.begin(), scenario.endpoints.begin() + 2);
  CHECK(permit_limits(scenario, {}).at(0).reach == PermittedCreek::kDown);
  scenario.endpoints.clear();
  CHECK(permit_limits(scenario, {}).empty());
}

TEST_CASE("the greatest day is in July, and the seasons add up to the year") {
  const PermittedCreek creek;
  const double kg_day = PermittedCreek::kKgDay;
  const Allocation allocation = creek.allocate();
  const DailyLoads loads = daily_loads(creek.scenario, allocation);
  CHECK(loads.greatest_kg_day[PermittedCreek::kOutlet][kFe] == near(3 * kg_day, 1e-3));
  const ReachDays& down = loads.reaches[2 + PermittedCreek::kDown];  // Iron's rows follow acidity's.
  CHECK(down.greatest_la_kg_day == near(kg_day, 1e-9));
  CHECK(down.greatest_tmdl_kg_day == near((3 + 1 + 1) * kg_day, 1e-3));  // WLA and MOS above, and July.
  CHECK(creek.scenario.period.date_of(down.greatest_day) == Date::of(2001, 7, 1));
  CHECK(down.seasons[0].days == 90);
  CHECK(down.seasons[0].la_kg_day == 0);
  CHECK(down.seasons[2].la_kg_day == near(kg_day * 31 / 92, 1e-9));
  const SeasonLoads& spring = loads.reaches[2 + PermittedCreek::kUp].seasons[1];
  CHECK(spring.baseline_kg_day == near(10 * kg_day, 1e-9));
  CHECK(spring.mos_kg_day == near(kg_day, 1e-3));
  for (std::size_t row = 2; row < 4; ++row) {
    double kg = 0;
    for (const SeasonLoads& season : loads.reaches[row].seasons)
      kg += season.tmdl_kg_day * static_cast<double>(season.days);
    CHECK(kg / 365 * kDaysPerYear == near(allocation.tmdl[row].tmdl_kg_yr, 1e-9));
  }
}

TEST_CASE("load duration puts July among the high flows, and sets loads against the criterion") {
  const PermittedCreek creek;
  const double kg_day = PermittedCreek::kKgDay;
  const std::vector<DurationRow> rows = load_duration(creek.scenario, creek.allocate());
  REQUIRE(rows.size() == 40);  // By reach, then pollutant, then interval.
  const DurationRow& high = rows[5];
  CHECK(high.days == 37);
  CHECK(high.flow_m3_s == near(2 + 31.0 / 37, 1e-3));
  CHECK(high.allocated.kg_day == near((3 + 31.0 / 37) * kg_day, 1e-2));
  CHECK_FALSE(high.capacity_kg_day);
  const DurationRow& low = rows[29];
  CHECK(low.capacity_kg_day.value_or(0) == near(2 * 2 * kg_day, 1e-6));
  CHECK(low.baseline.kg_day == near(10 * kg_day, 1e-3));
  CHECK(low.allocated.kg_day == near(3 * kg_day, 1e-3));
  CHECK(low.baseline.days_above == low.days);
  CHECK(low.allocated.days_above == 0);
}

}  // namespace
}  // namespace loadline::test
