// What the benchmarks share. Each is one file that registers itself with a `Benchmark`.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "service/input/scenario_file.hpp"

namespace loadline::bench {

/// The command line's `--name value` pairs.
class Flags {
 public:
  void set(const std::string& name, const std::string& value) { values_[name] = value; }
  std::optional<std::string> get(const std::string& name) const;

 private:
  std::map<std::string, std::string> values_;
};

struct Benchmark {
  Benchmark(std::string_view name, std::string_view purpose, void (*run)(const Flags&));
};

/// The wall-clock time of one call.
double seconds_of(const std::function<void()>& work);
/// The median of several.
double median_seconds(int runs, const std::function<void()>& work);
/// The most memory that this benchmark's process has held so far.
double peak_megabytes();

/// Prints one line: what was measured, the figure, and what it is held against.
void report(std::string_view what, std::string_view figure, std::string_view target = "");

std::filesystem::path example_path(std::string_view name);
/// Paint Creek, on the record given by --gauge and --gauge-area if there is one.
ScenarioFile paint_creek(const Flags& flags);

}  // namespace loadline::bench
