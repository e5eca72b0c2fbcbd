// Each process of the land by itself. Expected values are worked by hand from the equations, unless a source
// is named.
#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>
#include <random>

#include "engine/land/bank_erosion.hpp"
#include "engine/land/land_use.hpp"
#include "engine/land/potency.hpp"
#include "engine/land/sewage.hpp"
#include "engine/land/stressors.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {
namespace {

constexpr double kInch = kMmPerInch;
const Date kNewYear = Date::of(2018, 1, 1);

// No interception, and a lower zone at its nominal storage.
WaterParameters bare_soil() {
  return {.interception_mm = {}, .initial = {.lower_mm = 150}};
}

LandWater on_new_year(const WaterParameters& parameters) {
  LandWater water(parameters);
  water.begin_day(kNewYear);
  return water;
}

// Those of HSPF_Test240.uci.
std::array<WaterParameters, 2> hspf_segments() {
  WaterParameters forest{
      .interception_mm = {0.09, 0.10, 0.10, 0.14, 0.17, 0.18, 0.18, 0.18, 0.17, 0.15, 0.12, 0.10},
      .overland = {50 * 0.3048, 0.1548, all_year(0.4), true},
      .soil = {.lower_zone_mm = 7.35 * kInch,
               .upper_zone_mm = all_year(0.85 * kInch),
               .infiltration_mm_h = 0.079 * kInch,
               .interflow = all_year(3),
               .interflow_recession = all_year(0.7),
               .groundwater_recession = 0.993,
               .recession_variation_per_mm = 1 / kInch,
               .deep_share = 0.02,
               .baseflow_evaporation = 0.22,
               .lower_zone_evaporation = all_year(0.73),
               .upper_zone_from_start = true},
      .initial = {0.0462 * kInch, 0, 1.6075 * kInch, 0.0996 * kInch, 8.9629 * kInch, 2.8649 * kInch,
                  1.9555 * kInch}};
  for (double& depth : forest.interception_mm) depth *= kInch;
  return {forest, WaterParameters{.impervious = true,
                                  .interception_mm = all_year(0.15 * kInch),
                                  .overland = {100 * 0.3048, 0.02, all_year(0.05), false},
                                  .initial = {0.01 * kInch, 0.01 * kInch}}};
}

TEST_CASE("a year of outflows matches HSPF's own, in total and hour by hour" * needs_shared()) {
  const std::array<WaterParameters, 2> segments = hspf_segments();
  LandWater forest(segments[0]);
  LandWater paved(segments[1]);
  struct Comparison {
    double ours = 0;
    double theirs = 0;
    double worst = 0;
    double peak = 0;
  };
  std::array<Comparison, 4> paths;
  std::ifstream file(shared_dir() / "data/hspf/Flow_Test.plt");
  int hour = 0;
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with("  Av  2018")) continue;
    const auto curve_mm = [&](std::size_t curve) {
      return kInch * std::stod(line.substr(22 + 14 * curve, 14));
    };
    if (hour % 24 == 0) {
      forest.begin_day(kNewYear + hour / 24);
      paved.begin_day(kNewYear + hour / 24);
    }
    ++hour;
    const LandOutflow out = forest.step(curve_mm(5), curve_mm(6));
    const std::array ours{out.surface_mm, out.interflow_mm, out.groundwater_mm,
                          paved.step(curve_mm(5), curve_mm(6)).surface_mm};
    for (std::size_t index = 0; index < paths.size(); ++index) {
      Comparison& path = paths[index];
      const double theirs = curve_mm(index + 1);
      path = {path.ours + ours[index], path.theirs + theirs,
              std::max(path.worst, std::abs(ours[index] - theirs)), std::max(path.peak, theirs)};
    }
  }
  REQUIRE(hour == 8760);
  for (std::size_t index = 0; index < paths.size(); ++index) {
    CAPTURE(index);
    CHECK(paths[index].ours == near(paths[index].theirs, 1e-5));
    // On pavement, HSPF stops its iteration at a change of 1%.
    CHECK(paths[index].worst < (index < 3 ? 1e-5 : 0.01) * paths[index].peak);
  }
}

TEST_CASE("rain is divided between the zones and groundwater") {
  // Capacity runs from 0 to 4 mm, so 2^2 / (2 x 4) = 0.5 mm of 2 is left over, and an empty upper zone takes
  // it. A lower zone at its nominal storage keeps half of the 1.5 mm that soaks in.
  WaterParameters soil = bare_soil();
  soil.soil.upper_zone_from_start = true;
  soil.soil.deep_share = 0.2;
  LandWater water = on_new_year(soil);
  CHECK(water.step(2, 0).deep_mm == near(0.15, 1e-12));
  CHECK(water.stores().upper_mm == near(0.5, 1e-12));
  CHECK(water.stores().lower_mm == near(150.75, 1e-12));
  CHECK(water.stores().groundwater_mm == near(0.6, 1e-12));

  // By HSPF's table, an excess of 2.36 UZSN fills an empty upper zone to 2 UZSN.
  const WaterParameters tabled = bare_soil();
  LandWater filled = on_new_year(tabled);
  filled.step(2 + 2.36 * 20, 0);
  CHECK(filled.stores().upper_mm == near(40, 1e-12));
}

TEST_CASE("interflow and groundwater recede by their constants in a day") {
  WaterParameters soil = bare_soil();
  soil.initial.interflow_mm = 10;
  soil.initial.groundwater_mm = 100;
  LandWater water = on_new_year(soil);
  for (int hour = 0; hour < 24; ++hour) water.step(0, 0);
  CHECK(water.stores().interflow_mm == near(6, 1e-12));
  CHECK(water.stores().groundwater_mm == near(97, 1e-12));
}

TEST_CASE("evaporation is met by interception, then the upper and lower zones") {
  // Of 1 mm: 0.2 intercepted; a quarter of the 0.8 left, as UZS / UZSN is 0.5; then half of
  // RPARM = 6.35 mm / (1 - 0.5) / 24, which the 0.6 left exceeds.
  WaterParameters soil{.initial = {.intercepted_mm = 0.2, .upper_mm = 10, .lower_mm = 150}};
  LandWater water = on_new_year(soil);
  CHECK(water.step(0, 1).evaporated_mm == near(0.2 + 0.2 + 6.35 / 24, 1e-12));
  CHECK(water.stores().upper_mm == near(9.8, 1e-12));
}

TEST_CASE("pavement holds its retention, and under steady rain reaches the equilibrium depth") {
  const WaterParameters paved{.impervious = true, .overland = {100 * 0.3048, 0.04, all_year(0.1)}};
  LandWater water = on_new_year(paved);
  CHECK(water.step(2.5, 0).surface_mm == 0);
  for (int hour = 0; hour < 10; ++hour) water.step(kInch, 0);
  CHECK(water.step(kInch, 0).surface_mm == near(kInch, 1e-6));
  // 0.00982 (0.1 x 100 x 1 / 0.2)^0.6 in. HSPF's two constants agree with each other to 0.3%.
  CHECK(water.stores().detained_mm == near(0.10268 * kInch, 0.003));
}

// 50 mm of snow at just under freezing, and then `hours` of this weather.
WeatherStation after_snowfall(SnowMethod method, std::size_t hours, double air_c, double rain_mm = 0) {
  const auto series = [&](double first, double later) {
    std::vector<double> values(hours + 1, later);
    values[0] = first;
    return values;
  };
  return {.snow = method,
          .hours = {.precipitation_mm = series(50, rain_mm),
                    .evaporation_mm = series(0, 0.1),
                    .air_c = series(-1e-9, air_c),
                    .dew_point_c = series(0, 0),
                    .wind_m_s = series(0, 2),
                    .solar_w_m2 = series(0, 300)}};
}

const SnowParameters kPlainSnow{.liquid_capacity = 0, .ground_melt_mm_day = 0, .shade = 0, .forest = 0.3};

SnowHour last_hour(const WeatherStation& station, const SnowParameters& parameters = kPlainSnow) {
  SnowPack pack(parameters, station);
  SnowHour last;
  for (std::size_t hour = 0; hour < station.hours.air_c.size(); ++hour) last = pack.step(hour, 1);
  return last;
}

TEST_CASE("snow melts by degree-days, and by the heat of rain") {
  const SnowHour thaw = last_hour(after_snowfall(SnowMethod::degree_day, 24, 8));
  CHECK(thaw.supply_mm == near(3.0 * 8 / 24, 1e-9));
  CHECK(thaw.demand_mm == near(0.03, 1e-12));  // Only the forest transpires.
  CHECK(last_hour(after_snowfall(SnowMethod::degree_day, 1, 8, 10)).supply_mm ==
        near(10 + 1 + 10.0 * 8 / 80, 1e-6));
  CHECK(last_hour(after_snowfall(SnowMethod::none, 0, 8)).supply_mm == 50);
}

TEST_CASE("a cold pack must be warmed before it melts, and holds some of its melt") {
  // Long at -10 C, the pack averages -5 C: 50 mm x 9 F x 0.00695 = 3.13 mm of melt, at 1 mm an hour.
  WeatherStation station = after_snowfall(SnowMethod::degree_day, 52, -10);
  std::fill(station.hours.air_c.end() - 4, station.hours.air_c.end(), 8);
  CHECK(last_hour(station).supply_mm == near(4 - 3.1275, 1e-9));
  // Two hours melt 2 mm, and 3% of the 48 mm left is held.
  SnowParameters holding = kPlainSnow;
  holding.liquid_capacity = 0.03;
  CHECK(last_hour(after_snowfall(SnowMethod::degree_day, 2, 8), holding).supply_mm == near(2 - 1.44, 1e-6));
}

TEST_CASE("snow's energy balance") {
  // At 5 C (9 F above freezing), two hours old, with a sky 17.4% clear. In langleys: sunshine 25.813 x
  // (1 - 0.82979) = 4.3935, and long-wave (0.2 x 9 - 6.6) x 0.174 = -0.8352; 8 melt a millimetre.
  // Convection: 0.00026 x 4.4739 mi x 9 F = 0.010469 in.
  CHECK(last_hour(after_snowfall(SnowMethod::energy_balance, 1, 5)).supply_mm ==
        near(0.44479 + 0.26591, 1e-4));
  // Dry air, 4.212 mb at a dew point of -5 C against 6.108: 0.1 x 0.0002 x 4.4739 mi x 1.896 mb.
  WeatherStation dry = after_snowfall(SnowMethod::energy_balance, 1, 0);
  dry.hours.dew_point_c[1] = -5;
  CHECK(last_hour(dry).sublimated_mm == near(0.00016965 * kInch, 1e-3));
}

TEST_CASE("daylight, Hamon's evaporation and monthly values") {
  CHECK(daylight_hours(-20, Date::of(2018, 9, 3)) == near(11.7, 0.005));  // FAO paper 56, example 9.
  // Saturated air at 20 C holds 17.3 g/m3.
  CHECK(hamon_evaporation_mm(20, 15) == near(0.0055 * kInch * 1.25 * 1.25 * 17.3, 0.002));
  const Monthly months{31, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
  CHECK(value_on(months, Date::of(2018, 1, 11)) == near(21, 1e-12));
  CHECK(value_on(months, Date::of(2018, 12, 31)) == near(30, 1e-12));
}

TEST_CASE("a day's weather keeps its totals and means when spread over its hours") {
  const WeatherSeries hours = hours_from_days({.precipitation_mm = {12},
                                               .evaporation_mm = {3},
                                               .least_air_c = {0},
                                               .most_air_c = {10},
                                               .solar_w_m2 = {100}},
                                              kNewYear, 39, {.first_hour = 22, .hours = 4});
  const auto sum = [](const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
  };
  CHECK(hours.precipitation_mm[19] == 0);
  CHECK(hours.precipitation_mm[20] == 3);
  CHECK(sum(hours.precipitation_mm) == 12);
  CHECK(sum(hours.evaporation_mm) == near(3, 1e-12));
  CHECK(hours.evaporation_mm[5] == 0);
  CHECK(sum(hours.solar_w_m2) == near(2400, 1e-12));
  CHECK(sum(hours.air_c) == near(120, 1e-12));
  CHECK(hours.air_c[15] == near(10, 1e-12));
}

TEST_CASE("rain detaches soil, and runoff takes what it can carry") {
  constexpr double kTonAnAcre = 224.170;  // g/m2
  const SedimentParameters given{
      .detachment = {0.4, 2}, .transport = {1, 2}, .cover = all_year(0.5), .attachment_per_day = 0.1};
  LooseSoil soil(given, false);
  soil.begin_day(kNewYear, false);
  // 2 in of rain detaches 0.5 x 0.4 x 4 = 0.8 ton. 0.5 in of water carries 0.25, and four fifths of it
  // leaves.
  CHECK(soil.step(2 * kInch, 0, 0.4 * kInch, 0.1 * kInch) == near(0.2 * kTonAnAcre, 1e-5));
  soil.begin_day(kNewYear + 1, true);
  // Snow shelters the soil, and only 90% of the 0.6 ton is still loose.
  CHECK(soil.step(kInch, 1, 3 * kInch, 0) == near(0.54 * kTonAnAcre, 1e-5));

  const SedimentParameters gullied{.gullies = {0.1, 3}};
  CHECK(LooseSoil(gullied, false).step(0, 0, 2 * kInch, 0) == near(0.8 * kTonAnAcre, 1e-5));

  const SedimentParameters dusty{.transport = {1, 2}, .dust_g_m2_day = 2};
  LooseSoil street(dusty, true);
  for (const bool dry : {true, false, true}) street.begin_day(kNewYear, dry);
  CHECK(street.step(0, 0, kInch, 0) == 4);
}

TEST_CASE("a pollutant builds up towards its limit, and WSQOP of runoff takes 90%") {
  const BuildUp given{.g_m2_day = all_year(2), .loss_per_day = all_year(0.25), .wash_off_mm_h = 10};
  BuiltUpStore store(given);
  for (int day = 0; day < 5; ++day) store.begin_day(kNewYear + day);
  CHECK(store.wash(10) == near(0.9 * 8 * (1 - std::pow(0.75, 5)), 0.001));
}

TEST_CASE("the budgets of water, soil and build-up close in random weather") {
  const Period period{kNewYear, kNewYear + 499, 40};
  std::mt19937 dice(10);
  const auto share = [&] { return static_cast<double>(dice()) / 0x1p32; };
  WeatherSeries days;
  for (std::size_t day = 0; day < period.days(); ++day) {
    const double air_c = 8 - 14 * std::cos(static_cast<double>(day) / 58) + 12 * (share() - 0.5);
    days.precipitation_mm.push_back(share() < 0.35 ? 70 * std::pow(share(), 3) : 0);
    days.least_air_c.push_back(air_c - 5);
    days.most_air_c.push_back(air_c + 5);
    days.dew_point_c.push_back(air_c - 6 * share());
    days.wind_m_s.push_back(6 * share());
    days.solar_w_m2.push_back(250 * share());
  }
  WeatherStation station{.hours = hours_from_days(days, period.start, 39, {})};
  station.hours.evaporation_mm = estimated_evaporation_mm(station.hours.air_c, period.start, 39);
  const double fallen_mm =
      std::accumulate(days.precipitation_mm.begin() + 40, days.precipitation_mm.end(), 0.0);

  for (int trial = 0; trial < 12; ++trial) {
    CAPTURE(trial);
    station.snow = static_cast<SnowMethod>(trial % 3);
    LandUse use{.water = hspf_segments()[trial / 6],
                .sediment = {.detachment = {0.3, 2},
                             .transport = {1, 2},
                             .gullies = {0.01, 2},
                             .attachment_per_day = 0.1},
                .qualities = {{.build_up = {all_year(1), all_year(0.1)}}}};
    use.water.overland.from_mean_depth = use.water.soil.upper_zone_from_start = trial % 2 == 0;
    use.water.soil.groundwater_evaporation = 0.1 * share();
    const LandYield yield = simulate_land(use, station, period);
    CHECK(yield.water.precipitation_mm == near(fallen_mm, 1e-12));
    CHECK(std::abs(yield.water.error()) < 1e-12);
    CHECK(std::abs(yield.sediment.error()) < 1e-12);
    CHECK(std::abs(yield.qualities[0].build_up.error()) < 1e-12);
    const auto judged = [](const SharedSeries& series) {
      return std::accumulate(series->begin() + 40, series->end(), 0.0);
    };
    CHECK(judged(yield.total_m3_s) * kSecondsPerDay * 1000 ==
          near(yield.water.surface_mm + yield.water.interflow_mm + yield.water.groundwater_mm, 1e-12));
    CHECK(judged(yield.sediment_kg_yr) / kKgYrPerGDay == near(yield.sediment.washed, 1e-12));
    CHECK(judged(yield.qualities[0].surface_kg_yr) / kKgYrPerGDay ==
          near(yield.qualities[0].build_up.washed, 1e-12));
  }
}

TEST_CASE("banks erode only above the threshold, over the perimeter wetted beyond it") {
  // A rectangle 2 m wide, by Manning's equation at depths of 0.5 and 1 m.
  const Reach reach{.length_m = 100,
                    .channel = {.bottom_width_m = 2,
                                .side_slope = 0,
                                .manning_n = 0.05,
                                .slope = 0.01,
                                .bank_depth_m = 0.5,
                                .flood_plain_width_m = 30}};
  const double full_m3_s = 2 * std::pow(1.0 / 3, 2.0 / 3);
  const double flood_m3_s = 4 * std::pow(0.5, 2.0 / 3);
  CHECK(bank_full_flow_m3_s(reach.channel) == near(full_m3_s, 1e-9));
  const DailySeries scoured = scoured_bank_m2(reach, DailySeries{0, full_m3_s, flood_m3_s}, full_m3_s, 2);
  CHECK(scoured[0] + scoured[1] == 0);
  CHECK(scoured[2] == near(std::pow(flood_m3_s / full_m3_s - 1, 2) * 1 * 100, 1e-6));
  CHECK(flow_exceeded_m3_s(DailySeries{3, 9, 1, 7, 5, 2, 8, 4, 10, 6}, 0.2) == 8);
}

TEST_CASE("failing septic systems and sewer overflows") {
  // Of 100 homes in the high zone, 28 x 50 + 19 x 25 = 1,875 gallons a day.
  CHECK(septic_flow_m3_s(100, kSepticZones[3]) * kSecondsPerDay == near(7.09765, 1e-5));
  const WeatherStation station{
      .hours = hours_from_days({.precipitation_mm = {12.7, 12.8, 0}}, kNewYear, 39, {0, 7})};
  CHECK(overflow_of({1, 2, 3}, station, 12.7) == DailySeries{0, 2, 0});
}

TEST_CASE("the potency factor is the slope of iron on TSS") {
  // Anscombe's first set (1973): slope 0.500, intercept 3.00, R2 0.667. The last sample has too little TSS.
  const std::vector<IronAndSolids> samples{{8.04, 10},  {6.95, 8},  {7.58, 13}, {8.81, 9},
                                           {8.33, 11},  {9.96, 14}, {7.24, 6},  {4.26, 4},
                                           {10.84, 12}, {4.82, 7},  {5.68, 5},  {50, 1.9}};
  const PotencyFit fit = fit_potency(samples);
  CHECK(fit.samples == 11);
  CHECK(fit.slope.value() == near(0.5, 0.001));
  CHECK(fit.intercept_mg_l == near(3, 0.001));
  CHECK(fit.r_squared == near(0.667, 0.001));
  CHECK(fit.qualifies());
  CHECK_FALSE(
      fit_potency(std::vector<IronAndSolids>{{1, 10}, {2, 20}, {3, 30}, {4, 40}, {5, 50}}).qualifies());
  CHECK_FALSE(fit_potency(std::vector<IronAndSolids>{{1, 10}, {2, 10}}).slope);

  const std::vector<SlopeGroup> groups = group_slopes({7, 1, 20, 2, 8, 3}, 3);
  REQUIRE(groups.size() == 3);
  CHECK(std::array{groups[0].mean, groups[1].mean, groups[2].mean} == std::array{2.0, 7.5, 20.0});
  CHECK(group_slopes({}, 3).empty());
}

TEST_CASE("stressors are graded at the edges of Table 2-1's ranges") {
  const auto grade = [](std::string_view cause, double value) {
    return std::ranges::find(stressors(), cause, &Stressor::cause)->evidence_of(value);
  };
  CHECK(grade("acidity", 6.3) == Evidence::eliminated);
  CHECK(grade("acidity", 6.0) == Evidence::equivocal);
  CHECK(grade("acidity", 5.99) == Evidence::weak);
  CHECK(grade("acidity", 4.3) == Evidence::likely);
  CHECK(grade("acidity", 4.29) == Evidence::definite);
  CHECK(grade("metals toxicity", 0.09) == Evidence::eliminated);
  CHECK(grade("metals toxicity", 0.227) == Evidence::possible);
  CHECK(grade("ionic strength", 1532.9) == Evidence::likely);
}

}  // namespace
}  // namespace loadline::test
