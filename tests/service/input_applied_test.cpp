// The self-contained copy of a scenario, and the hash of its inputs.
#include <random>
#include <set>

#include "service/input/text.hpp"
#include "tests/service/input_support.hpp"

namespace loadline::test {
namespace {

Controls random_controls(const Scenario& scenario, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> share(0, 1);
  Controls controls;
  for (const Source& source : scenario.sources) {
    auto cut = PerPollutant<double>::all(1);
    cut[Pollutant::net_acidity] = share(random);
    cut[Pollutant::fe] = 0;
    cut[Pollutant::al] = 1e-17 * share(random);
    controls.remaining.push_back(source.category == kBackground ? PerPollutant<double>::all(1) : cut);
  }
  controls.dose_mg_l.resize(scenario.reaches.size());
  for (double& dose : controls.dose_mg_l) dose = 300 * share(random);
  return controls;
}

// Applies `controls`, checks the copy, and returns it as read.
ScenarioFile check_round_trip(ScenarioFile file, const Controls& controls) {
  const std::vector<OutputFile> files = applied_scenario(file, controls);
  std::set<std::string> names;
  for (const OutputFile& output : files) {
    CHECK(output.path.find('/') == std::string::npos);
    CHECK(names.insert(lower_case(output.path)).second);
  }
  const InputFolder folder(files);
  ScenarioFile copy = read_scenario(folder.path());
  CHECK(copy.inputs.size() == files.size());
  for (const InputFile& input : copy.inputs)
    CHECK(std::filesystem::path(input.path).parent_path() == folder.path());
  file.scenario.controls = controls;
  CHECK(exact_text(copy) == exact_text(file));
  return copy;
}

std::string flows(const std::string& cfs) {
  return "date,flow (cfs)\r\n2020-01-01," + cfs + "\r\n2020-01-05,1.1\r\n2020-01-10,0.7\r\n";
}

TEST_CASE("an applied scenario reads back bit for bit, wherever its tables lay") {
  const InputFolder folder(Texts{
      {"outside/Flow.csv", flows("2")},
      {"outside/flow.csv", flows("3")},
      {"outside/gauge 1.csv", flows("4")},
      {"outside/scenario.yaml",
       "id,reach,category,fe (kg/d)\n\"=1+1\",up,aml,1\n\"'=1+1\",up,aml,2\n\"a,\"\"b\"\"\",up,aml,3\n"},
      {"in/flow.csv", flows("5")},
      {"in/tables/reductions.csv",
       "id,reach,category,flow_file,fe\nx,up,aml,../outside/flow.csv,1\ny,up,aml,flow.csv,1\n"},
  });
  const std::string absolute = folder.path() / "outside/scenario.yaml";
  folder.write(
      "in/my.yaml",
      small_scenario({{"name", "'Creek: #1'"},
                      {"description", "|\n  Two\n  lines"},
                      {"hydrology", "{gauge: {file: &g ../outside/Flow.csv, drainage_area: 3 mi2}}"},
                      {"sources", "[tables/reductions.csv, " + absolute +
                                      ", {id: z, reach: down, category: permit, flow: {file: *g}}]"}}));

  for (const ReadOptions& options :
       {ReadOptions{}, ReadOptions{(folder.path() / "outside/gauge 1.csv").string(), "7 km2"}}) {
    const ScenarioFile file = read_scenario(folder.path() / "in/my.yaml", options);
    const ScenarioFile once = check_round_trip(file, random_controls(file.scenario, 1));
    for (std::size_t table = 1; table < file.inputs.size(); ++table)
      CHECK(once.inputs[table].bytes == file.inputs[table].bytes);
    CHECK(once.inputs[once.inputs.size() - 2].bytes.find("\n=") == std::string::npos);

    const ScenarioFile twice = check_round_trip(once, random_controls(file.scenario, 2));
    CHECK(twice.inputs.size() == once.inputs.size());
    CHECK(check_round_trip(twice, {}).inputs.size() == file.inputs.size());
  }
}

TEST_CASE("Paint Creek reads back bit for bit") {
  const ScenarioFile file = read_scenario(source_dir() / "scenarios/paint-creek");
  CHECK(file.warnings.empty());
  check_round_trip(file, random_controls(file.scenario, 3));
}

TEST_CASE("the hash follows the inputs' bytes, not their folder") {
  const Texts files{
      {"scenario.yaml", small_scenario({{"hydrology", "{gauge: {file: g.csv, drainage_area: 3 mi2}}"}})},
      {"g.csv", flows("2")}};
  const InputFolder folder(files);
  const std::string hash = read_scenario(folder.path()).sha256;
  CHECK(read_scenario(InputFolder(files).path() / "scenario.yaml").sha256 == hash);
  CHECK(read_scenario(folder.path(), {{}, "4 mi2"}).sha256 != hash);
  folder.write("g.csv", flows("3"));
  CHECK(read_scenario(folder.path()).sha256 != hash);

  // From coreutils: (wc -c < scenario.yaml; cat scenario.yaml) | sha256sum
  folder.write("scenario.yaml",
               "period: {start: 2020-01-01, end: 2020-01-01}\nhydrology: {runoff: 1 mm/d}\n"
               "reaches: [{id: a, length: 1 m, bottom_width: 1 m, slope: 0.1}]\n");
  CHECK(read_scenario(folder.path()).sha256 ==
        "7a10842e33517530561ddcf9a3a7fe48dd7ab15fc31fe8fa340a29e1631b1095");
}

}  // namespace
}  // namespace loadline::test
