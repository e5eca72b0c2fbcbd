// Paint Creek in EPA SWMM 5.2, at the longest routing step that holds SWMM's own mass errors to 1%.
#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <iterator>
#include <numeric>
#include <sstream>
#include <stdexcept>

#include "bench/bench.hpp"
#include "bench/swmm_input.hpp"

namespace loadline::bench {
namespace {

constexpr std::array kRoutingStepsS{86400, 43200, 21600, 14400, 10800, 7200,
                                    5400,  4500,  3600,  2700,  1800,  900};

class SwmmFolder {
 public:
  SwmmFolder() : path_((std::filesystem::temp_directory_path() / "loadline-swmm-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make " + path_);
  }
  SwmmFolder(const SwmmFolder&) = delete;
  SwmmFolder& operator=(const SwmmFolder&) = delete;
  ~SwmmFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  std::string file(std::string_view extension) const { return fmt::format("{}/run.{}", path_, extension); }

 private:
  std::string path_;
};

void run_swmm(const std::string& program, const SwmmFolder& folder) {
  std::array words{program, folder.file("inp"), folder.file("rpt"), folder.file("out")};
  std::array<char*, 5> arguments{words[0].data(), words[1].data(), words[2].data(), words[3].data(), nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  const int error = posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot run " + program);
  int status = 1;
  if (waitpid(child, &status, 0) != child || status != 0) throw std::runtime_error(program + " failed");
}

// The figures on one row of one of the report's continuity tables.
std::vector<double> row_of(const std::string& text, std::string_view table, std::string_view label,
                           std::size_t count) {
  const std::size_t start = text.find(".. ", text.find(label, text.find(table)));
  std::vector<double> figures(count);
  std::istringstream row(start == std::string::npos ? "" : text.substr(start + 3, 100));
  for (double& figure : figures) row >> figure;
  if (row) return figures;
  const std::size_t error = text.find("ERROR");
  throw std::runtime_error(error == std::string::npos ? fmt::format("SWMM's report has no {}", table)
                                                      : text.substr(error, text.find('\n', error) - error));
}

struct SwmmRun {
  double seconds = 0;
  double worst_error_percent = 0;
  double out_m3 = 0;
  std::vector<double> out_kg;  // In the order of kAllocatedPollutants.
};

SwmmRun time_swmm(const std::string& program, const std::string& input) {
  constexpr std::string_view kFlow = "Flow Routing Continuity";
  constexpr std::string_view kQuality = "Quality Routing Continuity";
  const SwmmFolder folder;
  std::ofstream(folder.file("inp")) << input;
  SwmmRun run{.seconds = seconds_of([&] { run_swmm(program, folder); })};
  std::ifstream file(folder.file("rpt"));
  const std::string text(std::istreambuf_iterator<char>(file), {});
  run.out_m3 = 1000 * row_of(text, kFlow, "External Outflow", 2)[1];
  run.out_kg = row_of(text, kQuality, "External Outflow", kAllocatedPollutants.size());
  run.worst_error_percent = std::abs(row_of(text, kFlow, "Continuity Error", 1)[0]);
  for (const double error : row_of(text, kQuality, "Continuity Error", kAllocatedPollutants.size()))
    run.worst_error_percent = std::max(run.worst_error_percent, std::abs(error));
  return run;
}

// SWMM takes one rate for the whole network: here, the mass that we remove over the mass that we hold.
PerPollutant<double> mean_loss_per_day(const Model& model, const Simulation& ours) {
  PerPollutant<double> per_day;
  for (const Pollutant metal : {Pollutant::fe, Pollutant::al, Pollutant::mn}) {
    double held_g_days = 0;
    for (std::size_t segment = 0; segment < model.flows.size(); ++segment) {
      const DailySeries& mg_l = ours.reaches[model.network.segments[segment].reach].outlet->mg_l[metal];
      held_g_days +=
          std::inner_product(mg_l.begin(), mg_l.end(), model.flows[segment].storage_m3.begin(), 0.0);
    }
    per_day[metal] = 1000 * ours.budget[metal].removed_kg / held_g_days;
  }
  return per_day;
}

// Our outflow with the alkalinity that SWMM was not given put back.
double positive_out_kg(const Model& model, const Simulation& ours, Pollutant pollutant) {
  double positive_in_kg = 0;
  for (std::size_t segment = 0; segment < model.flows.size(); ++segment) {
    const DailySeries g_day = positive_load(model, segment, pollutant);
    positive_in_kg += std::reduce(g_day.begin(), g_day.end()) / 1000;
  }
  return ours.budget[pollutant].out_kg + positive_in_kg - ours.budget[pollutant].in_kg;
}

void report_outlet(const Model& model, const Simulation& ours, const SwmmRun& swmm) {
  const auto days = static_cast<double>(model.calendar.days());
  const Buffer<double>& outflow = model.flows.back().outflow_m3_day;
  report("mean outlet flow, m3/s: SWMM; ours",
         fmt::format("{:.3f}; {:.3f}", swmm.out_m3 / days / kSecondsPerDay,
                     std::reduce(outflow.begin(), outflow.end()) / days / kSecondsPerDay));
  for (std::size_t i = 0; i < kAllocatedPollutants.size(); ++i) {
    const Pollutant pollutant = kAllocatedPollutants[i];
    report(
        fmt::format("mean outlet load of {}, kg/day: SWMM; ours",
                    pollutant == Pollutant::net_acidity ? "acid" : name_of(pollutant)),
        fmt::format("{:.1f}; {:.1f}", swmm.out_kg[i] / days, positive_out_kg(model, ours, pollutant) / days));
  }
}

void compare_with_swmm(const Flags& flags) {
  const std::optional<std::string> program = flags.get("--swmm");
  if (!program) {
    report("skipped: needs --swmm PROGRAM, the path of runswmm", "");
    return;
  }
  const Scenario scenario = paint_creek(flags).scenario;
  const Model model(scenario);
  const Simulation ours = simulate(scenario);
  const PerPollutant<double> loss_per_day = mean_loss_per_day(model, ours);
  for (const int step_s : kRoutingStepsS) {
    const SwmmRun swmm = time_swmm(*program, swmm_input(model, loss_per_day, step_s));
    report(fmt::format("SWMM at {} s: worst mass error; time", step_s),
           fmt::format("{:.2f}%; {:.2f} s", swmm.worst_error_percent, swmm.seconds), "1%");
    if (swmm.worst_error_percent > 1) continue;
    const double our_s = median_seconds(41, [&] { simulate(scenario); });
    report("our simulation, with hydraulics and endpoints", fmt::format("{:.4f} s", our_s));
    report("SWMM's time over ours", fmt::format("{:.1f}", swmm.seconds / our_s), "150; aim 300");
    report_outlet(model, ours, swmm);
    return;
  }
  throw std::runtime_error("no routing step holds SWMM's mass errors to 1%");
}

const Benchmark kSwmm("swmm", "Paint Creek beside EPA SWMM 5.2", compare_with_swmm);

}  // namespace
}  // namespace loadline::bench
