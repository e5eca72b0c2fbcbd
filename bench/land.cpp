// A large generated watershed driven by hourly weather, read from files as a user's would be.
#include <fmt/format.h>
#include <fmt/os.h>
#include <unistd.h>

#include <cmath>
#include <random>

#include "bench/bench.hpp"
#include "bench/generated_network.hpp"
#include "engine/land/landscape.hpp"
#include "service/input/dates.hpp"

namespace loadline::bench {
namespace {

constexpr std::size_t kLandReaches = 500;
constexpr int kLandUses = 15;
constexpr int kLandStations = 3;
const Period kLandPeriod{Date::of(2004, 1, 1), Date::of(2009, 12, 31)};

double land_share(std::mt19937& dice) {
  return static_cast<double>(dice()) / 0x1p32;
}

void write_hourly_weather(const std::filesystem::path& path, std::mt19937& dice) {
  fmt::ostream file = fmt::output_file(path.string());
  file.print("date,precipitation (mm),air_temperature (C),dew_point (C),wind (m/s),solar (W/m2)\n");
  bool is_wet = false;
  for (std::size_t day = 0; day < kLandPeriod.days(); ++day) {
    const double season = -std::cos(static_cast<double>(day) / 58.13);
    const double mean_c = 6 + 12 * season + 10 * land_share(dice);
    for (int hour = 0; hour < 24; ++hour) {
      is_wet = land_share(dice) < (is_wet ? 0.85 : 0.015);
      const double sun = std::cos((hour - 12) / 3.82);
      file.print("{} {:02}:00,{:.1f},{:.1f},{:.1f},2.5,{:.0f}\n", format_date(kLandPeriod.date_of(day)), hour,
                 is_wet ? -1.4 * std::log(1 - land_share(dice)) : 0, mean_c + 5 * sun, mean_c - 5,
                 std::max(0.0, sun) * (550 + 250 * season));
    }
  }
}

// The reaches are those of the other generated networks.
void write_land_tables(const std::filesystem::path& folder, std::mt19937& dice) {
  fmt::ostream reaches = fmt::output_file((folder / "reaches.csv").string());
  fmt::ostream areas = fmt::output_file((folder / "areas.csv").string());
  reaches.print("id,downstream,tags,length (m),bottom_width (m),manning_n,slope\n");
  areas.print("reach,land_use,area (m2)\n");
  const ScenarioFile network = generated_network(kLandReaches, 400);
  for (std::size_t index = 0; index < kLandReaches; ++index) {
    const Reach& reach = network.scenario.reaches[index];
    reaches.print("{},{},zone-{},{},{},{},{}\n", reach.id,
                  reach.downstream ? network.scenario.reaches[*reach.downstream].id : "",
                  index % kLandStations, reach.length_m, reach.channel.bottom_width_m,
                  reach.channel.manning_n, reach.channel.slope);
    for (int use = 0; use < kLandUses; ++use)
      areas.print("{},use-{},{}\n", reach.id, use,
                  reach.area_m2 * (use == 0 ? 0.65 : 0.05 * land_share(dice)));
  }
}

void write_land_scenario(const std::filesystem::path& folder) {
  std::mt19937 dice(10);
  write_land_tables(folder, dice);
  fmt::ostream yaml = fmt::output_file((folder / "scenario.yaml").string());
  yaml.print("period: {{start: {}, end: {}}}\n", format_date(kLandPeriod.start),
             format_date(kLandPeriod.end));
  yaml.print("{}", R"(reaches: reaches.csv
reach_defaults: {side_slope: 2, dispersion: 1000 m2/d, sediment_diameter: 2 um, al_rate: 1e-18, mn_rate: 1}
categories: {land: {kind: nonpoint}}
endpoints:
  - {pollutant: fe, max: 1.5 mg/L, average: 4 d}
  - {pollutant: chloride, max: 230 mg/L, average: 4 d}
land:
  areas: areas.csv
  banks: {category: land}
  use_defaults: {category: land}
  stations:
)");
  for (int station = 0; station < kLandStations; ++station) {
    write_hourly_weather(folder / fmt::format("weather-{}.csv", station), dice);
    yaml.print("    - {{id: s{0}, file: weather-{0}.csv, latitude: 39}}\n", station);
  }
  yaml.print(
      "  subwatersheds:\n    - {{fe_potency: 0.04, bank_erodibility: 200 g/m2/d, bank_threshold: 2%}}\n");
  for (int station = 0; station < kLandStations; ++station)
    yaml.print("    - {{reaches: zone-{0}, station: s{0}}}\n", station);
  yaml.print("  uses:\n");
  for (int use = 0; use < kLandUses; ++use) {
    yaml.print("    - {{id: use-{}, kser: {}, {}}}\n", use, 0.1 + 0.1 * use,
               use >= 13 ? "impervious: true, nvsi: 0.3 g/m2/d"
                         : fmt::format("krer: 0.3, cover: 0.8, infilt: {} in/h", 0.12 - 0.007 * use));
  }
  yaml.print("  quality:\n");
  for (int use = 0; use < kLandUses; ++use) {
    const auto paths = [&](std::string_view pollutant, double mg_l) {
      yaml.print("    - {{land_use: use-{}, pollutant: {}, surface: {}{}}}\n", use, pollutant, mg_l,
                 use >= 13 ? "" : fmt::format(", interflow: {0}, groundwater: {0}", 2 * mg_l));
    };
    paths("net_acidity", 2 * use - 15);
    paths("fe", 0.05 + 0.05 * use);
    paths("al", 0.03 + 0.03 * use);
    paths("mn", 0.02 + 0.02 * use);
    paths("chloride", 3 + 5 * use);
    yaml.print("    - {{land_use: use-{}, pollutant: fecal_coliform, build_up: {}e8 counts/ac/d}}\n", use,
               1 + use);
  }
}

void simulate_land_at_scale(const Flags& /*flags*/) {
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / fmt::format("loadline-land-{}", getpid());
  std::filesystem::create_directory(folder);
  write_land_scenario(folder);
  ScenarioFile file;
  const double land_s = seconds_of([&] { file = read_scenario(folder); });
  std::filesystem::remove_all(folder);
  Simulation simulation;
  const double stream_s = seconds_of(
      [&] { simulation = simulate(file.scenario, {.daily_reaches = std::vector<std::size_t>{0}}); });
  report("500 sub-watersheds, 15 land uses, 6 hourly years", fmt::format("{:.2f} s", land_s + stream_s),
         "about 10 s");
  report("  reading, and the land under 3 stations", fmt::format("{:.2f} s", land_s));
  report(fmt::format("  the streams, with {} sources", file.scenario.sources.size()),
         fmt::format("{:.2f} s", stream_s));
  report("peak memory", fmt::format("{:.0f} MB", peak_megabytes()), "about 1,000 MB");
  double water_error = 0;
  for (const SimulatedLand& unit : file.scenario.land->units)
    water_error = std::max(water_error, std::abs(unit.yield.water.error()));
  double mass_error = 0;
  for (const Budget& budget : simulation.budget.values)
    mass_error = std::max(mass_error, std::abs(budget.error()));
  report("worst budget error: land's water; streams' mass",
         fmt::format("{:.0e}; {:.0e}", water_error, mass_error));
}

const Benchmark kLandScale("land", "simulate a generated watershed from hourly weather",
                           simulate_land_at_scale);

}  // namespace
}  // namespace loadline::bench
