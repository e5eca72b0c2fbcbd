#include "tests/service/input_support.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace loadline::test {
namespace {

// Writes each value that it is given, so that two scenarios can be compared bit for bit.
struct Dump {
  std::ostringstream out;

  template <class... Values>
  void line(const Values&... values) {
    (put(values), ...);
    out << '\n';
  }
  template <class T>
  void put(const T& value) {
    if constexpr (requires { out << value; }) {
      out << std::hexfloat << value << ' ';
    } else if constexpr (requires { value.has_value(); }) {
      value ? put(*value) : put("none");
    } else if constexpr (requires { value.index(); }) {
      put(value.index());
      std::visit([&](const auto& alternative) { put(alternative); }, value);
    } else if constexpr (requires { value.values; }) {
      put(value.values);
    } else {
      put(value.size());
      for (const auto& item : value) put(item);
    }
  }
  void put(const NoWater& /*water*/) {}
  void put(const MonthlyFlow& water) { put(water.m3_s); }
  void put(const DatedFlow& water) { put(water.m3_s); }
  void put(const SharedFlow& water) { line(*water.m3_s, water.scale); }
  void put(const SharedLoad& load) { line(*load.kg_yr, load.scale); }
  void put(const BalancingFlow& /*water*/) {}
  void put(const Rating::Piece& p) {
    line(p.from.flow_m3_s, p.from.area_m2, p.from.top_width_m, p.from.perimeter_m);
  }
  void put(const LandRunoff& water) { put(water.area_m2); }
  void put(const NoLoad& /*load*/) {}
  void put(const Concentration& load) { put(load.mg_l); }
  void put(const ConstantLoad& load) { put(load.kg_yr); }
  void put(const FlowFollowingLoad& load) { put(load.mean_kg_yr); }
  void put(const PowerLaw& load) { line(load.a, load.b); }
  void put(const DatedConcentration& load) { put(load.mg_l); }
  void put(const DatedLoad& load) { put(load.kg_yr); }
  void put(const Date& date) { put(date.days_since_1970); }
  void put(const PhPoint& point) { line(point.net_acidity_mg_l, point.ph); }
  void put(const Weather& weather) { line(weather.air_temperature_c, weather.wind_m_s); }
  void put(const ChemistrySettings& c) {
    line(c.ferrous_abiotic_constant, c.ferric_log_k, c.limestone_alkalinity_mg_l, c.protons_add_acidity,
         c.simulate_oxygen, c.weather, c.heat_transfer_coefficient);
  }
  void put(const Floor& floor) { line(floor.mg_l, floor.at_criterion, floor.at_background); }
  void put(const Exceedances& allowed) { line(allowed.count, allowed.years); }
  void put(const Gauge& gauge) { line(gauge.id, gauge.runoff_m_s); }
  void put(const Source& s) {
    line(s.id, s.reach, s.category, s.position_m, s.water, s.loads, s.start, s.end, s.permit);
  }
  void put(const Category& c) {
    line(c.id, c.kind == CategoryKind::point, c.floor, c.max_reduction, c.weight);
  }
  void put(const Reach& r) {
    line(r.gauge, r.supplied_flow_m3_s, r.channel.bank_depth_m, r.channel.flood_plain_width_m,
         r.channel.rating.pieces());
    line(r.id, r.name, r.downstream, r.tags, r.length_m, r.area_m2, r.channel.bottom_width_m,
         r.channel.side_slope, r.channel.manning_n, r.channel.slope, r.dispersion_m2_day,
         r.sediment_diameter_m, r.ph_curve.a, r.ph_curve.b, r.al_rate, r.mn_rate);
    line(r.ph_curve.points, r.al_at_solubility, r.bacteria_mg_l, r.limestone_rate_per_day,
         r.sediment_demand_g_m2_day);
  }
  void put(const Endpoint& e) {
    line(e.name(), e.min, e.max, e.margin.amount, e.margin.is_share, e.average_days, e.percentile,
         e.exceedances, e.along, e.below_flow_m3_s, e.reaches);
  }
};

}  // namespace

std::string small_scenario(const Texts& changes) {
  const Texts base{
      {"period", "{start: 2020-01-01, end: 2020-01-10}"},
      {"hydrology", "{runoff: 0.015 m3/s/km2}"},
      {"reaches", "[{id: up, downstream: down}, {id: down, tags: [trout]}]"},
      {"reach_defaults", "{length: 1 km, area: 5 km2, bottom_width: 2 m, slope: 0.01}"},
      {"categories", "{permit: {kind: point}, aml: {kind: nonpoint}}"},
  };
  std::string yaml;
  for (const Texts* texts : {&changes, &base}) {
    for (const auto& [key, text] : *texts) {
      if (text.empty() || (texts == &base && changes.contains(key))) continue;
      yaml.append(key).append(": ").append(text).append("\n");
    }
  }
  return yaml;
}

InputFolder::InputFolder(const Texts& files) {
  std::string pattern = (std::filesystem::temp_directory_path() / "loadline-input-XXXXXX").string();
  REQUIRE(mkdtemp(pattern.data()) != nullptr);
  path_ = pattern;
  for (const auto& [name, bytes] : files) write(name, bytes);
}

InputFolder::InputFolder(const std::vector<OutputFile>& files) : InputFolder() {
  for (const OutputFile& file : files) write(file.path, file.bytes);
}

InputFolder::~InputFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

void InputFolder::write(const std::string& name, const std::string& bytes) const {
  std::filesystem::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name, std::ios::binary) << bytes;
}

std::vector<std::string> InputFolder::messages(const ReadOptions& options) const {
  std::vector<Diagnostic> diagnostics;
  try {
    diagnostics = read_scenario(path_, options).warnings;
  } catch (const InputError& error) {
    diagnostics = error.diagnostics();
  }
  std::vector<std::string> lines;
  for (Diagnostic& diagnostic : diagnostics) {
    diagnostic.location.file = std::filesystem::path(diagnostic.location.file).filename();
    diagnostic.source_line.clear();
    lines.push_back(to_text(diagnostic));
  }
  return lines;
}

ScenarioFile read_small(const Texts& changes, const Texts& files) {
  const InputFolder folder(files);
  folder.write("scenario.yaml", small_scenario(changes));
  return read_scenario(folder.path());
}

std::vector<std::string> messages_of(const Texts& changes, const Texts& files) {
  const InputFolder folder(files);
  folder.write("scenario.yaml", small_scenario(changes));
  return folder.messages();
}

void check_messages(const std::vector<std::string>& messages, const std::vector<std::string>& expected) {
  std::string found;
  for (const std::string& message : messages) found += message;
  INFO(found);
  CHECK(messages.size() == expected.size());
  for (std::size_t index = 0; index < std::min(messages.size(), expected.size()); ++index) {
    CHECK_MESSAGE(messages[index].find(expected[index]) != std::string::npos, expected[index]);
  }
}

std::string exact_text(const ScenarioFile& file) {
  const Scenario& s = file.scenario;
  Dump dump;
  dump.line(s.name, file.description, file.assumptions, file.allocation.order,
            file.allocation.add_alkalinity);
  dump.line(s.period.start.days_since_1970, s.period.days(), s.period.warm_up_days, s.water_temperature_c);
  dump.line(s.gauges, s.reaches, s.sources, s.categories, s.endpoints, s.chemistry);
  dump.line(s.controls.remaining, s.controls.dose_mg_l, s.solver.tolerance, s.solver.dry_flow_m3_s);
  return dump.out.str();
}

}  // namespace loadline::test
