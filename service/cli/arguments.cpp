#include "service/cli/arguments.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "service/install/manual.hpp"
#include "service/report/study.hpp"

namespace loadline {
namespace {

constexpr const char* kFooter =
    "Exit status: 0 done; 2 bad input or usage; 3 an endpoint cannot be met; 1 any other failure.";

CLI::Option* add_parameter(CLI::App& app, const std::string& spelling, const Parameter& parameter,
                           Request& request) {
  const auto keep = [&request, name = parameter.name](const std::string& value) {
    request.values[name] = value;
  };
  return app.add_option_function<std::string>(spelling, keep, parameter.help);
}

// The help of a command with kinds describes the options of the kind that is named; without one, it lists
// them.
void fold_kinds(CLI::App& parser, const Command& command, std::span<const std::string> words) {
  const auto named = command.options_by_kind.find(words.size() > 1 ? words[1] : "");
  const bool has_kind = named != command.options_by_kind.end();
  for (const Parameter& option : command.options) {
    if (!option.choices.empty()) parser.get_option("--" + option.name)->type_name(option.placeholder);
  }
  std::string footer =
      fmt::format("Options by kind, which 'loadline {} KIND --help' describes:\n", command.name);
  for (const auto& [kind, options] : command.options_by_kind) {
    footer += fmt::format("  {:<10}--{}\n", kind, fmt::join(options, ", --"));
    for (const std::string& option : options) {
      if (has_kind && std::ranges::count(named->second, option) > 0) continue;
      if (CLI::Option* listed = parser.get_option_no_throw("--" + option)) parser.remove_option(listed);
    }
  }
  if (!has_kind) parser.footer(footer + kFooter);
}

void add_command(CLI::App& app, const Command& command, Invocation& invocation) {
  CLI::App& parser = *app.add_subcommand(command.name, command.help);
  for (const Parameter& argument : command.arguments) {
    add_parameter(parser, argument.placeholder, argument, invocation.request)->type_name("")->required();
  }
  for (const Parameter& option : command.options) {
    if (option.kind == ValueKind::flag) {
      const auto raise = [&invocation, name = option.name] { invocation.request.values[name] = "true"; };
      parser.add_flag_callback("--" + option.name, raise, option.help);
      continue;
    }
    add_parameter(parser, "--" + option.name, option, invocation.request)
        ->type_name(option.choices.empty() ? option.placeholder
                                           : fmt::format("{}", fmt::join(option.choices, "|")));
  }
  parser.callback([&invocation, &command] { invocation.command = &command; });
}

}  // namespace

Invocation parse_arguments(std::span<const std::string> words) {
  if (words.size() == 1 && words.front() == "--man-page") return {.text = manual_page()};
  if (words.size() == 1 && words.front() == "--bash-completion") return {.text = bash_completion()};
  const bool names_command = !words.empty() && !words.front().starts_with('-');
  const std::string usage = names_command ? "loadline " + command_named(words.front()).name : "loadline";

  Invocation invocation;
  CLI::App app("Loadline designs TMDLs for streams damaged by acid mine drainage.", "loadline");
  app.set_version_flag("--version", fmt::format("loadline {}", program_version()))->group("");
  app.footer(kFooter);
  app.require_subcommand(0, 1);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("Positionals", "Arguments");
  app.group("Commands");
  for (const Command& command : commands()) add_command(app, command, invocation);
  app.get_help_ptr()->group("");  // The list of commands then fits one screen.
  app.footer(std::string(
                 "loadline COMMAND --help gives a command's options, and loadline --version the version.\n") +
             kFooter);
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    for (CLI::App* parser : app.get_subcommands()) {
      const Command& command = command_named(parser->get_name());
      if (!command.options_by_kind.empty()) fold_kinds(*parser, command, words);
    }
    return {.text = app.help()};
  } catch (const CLI::CallForVersion& version) {
    return {.text = fmt::format("{}\n", version.what())};
  } catch (const CLI::ParseError& error) {
    throw UsageError(fmt::format("{}. See '{} --help'.", error.what(), usage));
  }
  if (!invocation.command) {
    std::vector<std::string_view> names;
    for (const Command& command : commands()) names.emplace_back(command.name);
    throw UsageError(fmt::format("expected a command: {}. See 'loadline --help'.", fmt::join(names, ", ")));
  }
  return invocation;
}

}  // namespace loadline
