// ./run bench [NAME...] [--flag value...]: runs the named benchmarks, or all of them.
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <thread>
#include <vector>

#include "bench/bench.hpp"
#include "engine/numerics/vector_math.hpp"

namespace loadline::bench {
namespace {

struct Entry {
  std::string_view purpose;
  void (*run)(const Flags&);
};

std::map<std::string, Entry>& registry() {
  static std::map<std::string, Entry> entries;
  return entries;
}

// In a process of its own, so that its peak memory is its own.
bool run_apart(const std::string& name, const Flags& flags) {
  fmt::print("\n{}: {}\n", name, registry().at(name).purpose);
  std::fflush(stdout);
  const pid_t child = fork();
  if (child == 0) {
    int status = 0;
    try {
      registry().at(name).run(flags);
    } catch (const std::exception& error) {
      fmt::print("  failed: {}\n", error.what());
      status = 1;
    }
    std::fflush(stdout);
    _exit(status);
  }
  int status = 1;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

int run_benchmarks(const std::vector<std::string>& arguments) {
  Flags flags;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (arguments[i].starts_with("--") && i + 1 < arguments.size()) {
      flags.set(arguments[i], arguments[i + 1]);
      ++i;
    } else if (registry().contains(arguments[i])) {
      names.push_back(arguments[i]);
    } else {
      fmt::print("usage: ./run bench [NAME...] [--gauge FILE --gauge-area AREA] [--swmm PROGRAM]\n");
      for (const auto& [name, entry] : registry()) fmt::print("  {:22}{}\n", name, entry.purpose);
      return arguments[i] == "--help" ? 0 : 2;
    }
  }
  if (names.empty()) {
    for (const auto& entry : registry()) names.push_back(entry.first);
  }
  fmt::print("{} cores, {}\n", std::thread::hardware_concurrency(), vector_math::instruction_set());
  const auto failures =
      std::ranges::count_if(names, [&](const std::string& name) { return !run_apart(name, flags); });
  return failures == 0 ? 0 : 1;
}

}  // namespace

std::optional<std::string> Flags::get(const std::string& name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::nullopt : std::optional(found->second);
}

Benchmark::Benchmark(std::string_view name, std::string_view purpose, void (*run)(const Flags&)) {
  registry()[std::string(name)] = {purpose, run};
}

double seconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double median_seconds(int runs, const std::function<void()>& work) {
  std::vector<double> seconds(static_cast<std::size_t>(runs));
  for (double& one : seconds) one = seconds_of(work);
  std::ranges::sort(seconds);
  return seconds[seconds.size() / 2];
}

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

void report(std::string_view what, std::string_view figure, std::string_view target) {
  fmt::print("  {:52}{:>22}{}{}\n", what, figure, target.empty() ? "" : "   target: ", target);
  std::fflush(stdout);
}

std::filesystem::path example_path(std::string_view name) {
  return std::filesystem::path(LOADLINE_SOURCE_DIR) / "scenarios" / name;
}

ScenarioFile paint_creek(const Flags& flags) {
  return read_scenario(example_path("paint-creek"),
                       {.gauge_file = flags.get("--gauge"), .gauge_area = flags.get("--gauge-area")});
}

}  // namespace loadline::bench

int main(int argc, char** argv) {
  try {
    return loadline::bench::run_benchmarks({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
