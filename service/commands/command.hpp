// A command, described as data. The command line, and anything else that offers commands, reads this.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/simulation/progress.hpp"
#include "service/input/diagnostics.hpp"
#include "service/report/result_file.hpp"

namespace loadline {

enum class ExitStatus : std::uint8_t { done = 0, failed = 1, bad_input = 2, not_met = 3 };

enum class ValueKind : std::uint8_t {
  text,
  flag,         ///< Takes no value on the command line. In a request it is "true" or "false".
  count,        ///< A whole number, 0 to kMostCount.
  input_path,   ///< A file or folder that is read.
  output_path,  ///< A folder that is written.
};
inline constexpr std::size_t kMostCount = 4096;

/// An argument or an option.
struct Parameter {
  std::string name;         ///< An option is given as --name.
  std::string placeholder;  ///< What stands for its value in help: DIR.
  std::string help;
  ValueKind kind = ValueKind::text;
  std::vector<std::string> choices;  ///< If there are any, no other value is allowed.
};

struct Request {
  std::map<std::string, std::string> values;  ///< By Parameter::name, as the user typed them.
  Progress progress;
  std::function<void(const Diagnostic&)> warn;  ///< Hears of warnings before the work starts.
  bool confined = false;                        ///< Its scenarios are read with ReadOptions::confined.

  std::optional<std::string> value(const std::string& name) const {
    const auto found = values.find(name);
    return found == values.end() ? std::nullopt : std::optional(found->second);
  }
};

struct Outcome {
  ExitStatus status = ExitStatus::done;
  std::string summary;
  std::vector<ResultFile> files;              ///< Not yet written.
  std::vector<std::filesystem::path> inputs;  ///< Files that were read, which writing must leave alone.
};

/// What becomes of a command's files, in the folder that its `output_path` parameter names.
enum class Delivery : std::uint8_t {
  results,   ///< They replace earlier results.
  new_files  ///< They become the user's, and replace nothing.
};

struct Command {
  std::string name;
  std::string help;
  std::vector<Parameter> arguments;  ///< All are required.
  std::vector<Parameter> options;
  Delivery delivery = Delivery::results;
  /// The files and folders that it may write, so that a clash is found before the work starts.
  std::vector<std::string> writes;
  /// Writes and prints nothing. Throws InputError or UsageError for what the user must put right.
  Outcome (*run)(const Request&) = nullptr;
  /// The options that hold only for some values of the first argument, so that the help fits a screen.
  std::map<std::string, std::vector<std::string>> options_by_kind;
};

/// Every command, in the order of the help.
std::span<const Command> commands();

/// Throws UsageError if there is none of that name.
const Command& command_named(std::string_view name);

}  // namespace loadline
