#include "service/commands/execute.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <new>

#include "service/input/text.hpp"
#include "service/report/result_folder.hpp"
#include "service/report/screen.hpp"

namespace loadline {
namespace {

namespace fs = std::filesystem;

std::optional<std::size_t> parse_count(std::string_view text) {
  std::size_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || end != text.data() + text.size() || count > kMostCount) return std::nullopt;
  return count;
}

void check_value(const Parameter& parameter, const std::string& label, const std::string& value) {
  const auto refuse = [&](const std::string& expected) {
    throw UsageError(fmt::format("{}: found {}; expected {}", label, in_quotes(value), expected));
  };
  const std::vector<std::string_view> choices(parameter.choices.begin(), parameter.choices.end());
  if (!choices.empty() && std::ranges::find(choices, value) == choices.end()) refuse(one_of(choices));
  if (parameter.kind == ValueKind::count && !parse_count(value)) {
    refuse(fmt::format("a whole number from 0 to {}", kMostCount));
  }
  if (parameter.kind == ValueKind::flag && value != "true" && value != "false") refuse("true or false");
  if (value.empty()) refuse("a value");
}

void check_request(const Command& command, const Request& request) {
  std::map<std::string, std::string> unknown = request.values;
  for (const Parameter& argument : command.arguments) {
    if (unknown.erase(argument.name) == 0) throw UsageError(command.name + " needs " + argument.placeholder);
    check_value(argument, argument.placeholder, request.values.at(argument.name));
  }
  for (const Parameter& option : command.options) {
    if (unknown.erase(option.name) > 0)
      check_value(option, "--" + option.name, request.values.at(option.name));
  }
  if (!unknown.empty())
    throw UsageError(command.name + " has no option " + in_quotes(unknown.begin()->first));
}

std::vector<fs::path> paths_given(const Command& command, const Request& request, ValueKind kind) {
  std::vector<fs::path> paths;
  for (const std::vector<Parameter>* parameters : {&command.arguments, &command.options}) {
    for (const Parameter& parameter : *parameters) {
      const std::optional<std::string> value = request.value(parameter.name);
      if (value && parameter.kind == kind) paths.emplace_back(*value);
    }
  }
  return paths;
}

void check_destination(const Command& command, const Request& request, const fs::path& folder) {
  for (const Parameter& argument : command.arguments) {
    if (argument.kind != ValueKind::input_path) continue;
    std::error_code absent;
    const fs::path input = fs::canonical(request.values.at(argument.name), absent);
    if (absent || !fs::equivalent(fs::is_directory(input) ? input : input.parent_path(), folder, absent))
      continue;
    throw UsageError(fmt::format("--out {} is {} own folder; choose another, such as {}", folder.string(),
                                 argument.name == "scenario" ? "the scenario's" : argument.placeholder + "'s",
                                 (folder / "out").string()));
  }
  check_result_folder(folder, command.writes, paths_given(command, request, ValueKind::input_path));
}

}  // namespace

Outcome run_command(const Command& command, const Request& request) {
  check_request(command, request);
  const std::vector<fs::path> folders = paths_given(command, request, ValueKind::output_path);
  if (command.delivery == Delivery::results && !folders.empty())
    check_destination(command, request, folders.front());
  Outcome outcome;
  with_threads(*parse_count(request.value("threads").value_or("0")), [&] { outcome = command.run(request); });
  return outcome;
}

std::string deliver(const Command& command, const Request& request, const Outcome& outcome) {
  const std::vector<fs::path> folders = paths_given(command, request, ValueKind::output_path);
  if (folders.empty()) {
    return command.writes.empty() ? "" : "Nothing was written. Add --out DIR to get the tables.\n";
  }
  if (command.delivery == Delivery::new_files) {
    write_new_files(folders.front(), outcome.files);
    return "";
  }
  write_results(folders.front(), outcome.files, outcome.inputs, request.progress);
  return clipped("The results are in " + folders.front().string(), kScreenColumns) + '\n';
}

Failure failure_of(const std::exception& error) {
  if (dynamic_cast<const InputError*>(&error)) return {ExitStatus::bad_input, error.what()};
  if (dynamic_cast<const std::bad_alloc*>(&error))
    return {ExitStatus::failed, "loadline: error: out of memory\n"};
  return {dynamic_cast<const UsageError*>(&error) ? ExitStatus::bad_input : ExitStatus::failed,
          fmt::format("loadline: error: {}\n", printable(error.what(), 8192))};
}

}  // namespace loadline
