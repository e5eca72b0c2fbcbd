// To add a command, give it a file of its own and name it here.
#include "service/commands/command.hpp"
#include "service/input/text.hpp"

namespace loadline {

Command new_command();
Command check_command();
Command simulate_command();
Command allocate_command();
Command design_command();
Command calibrate_command();
Command uncertainty_command();
Command ph_tmdl_command();
Command speciate_command();
Command compare_command();
Command import_command();
Command low_flow_command();
Command screen_command();
Command potency_command();
Command serve_command();

std::span<const Command> commands() {
  static const std::vector<Command> table{
      new_command(),         check_command(),     simulate_command(), allocate_command(), design_command(),
      uncertainty_command(), calibrate_command(), ph_tmdl_command(),  speciate_command(), compare_command(),
      import_command(),      low_flow_command(),  screen_command(),   potency_command(),  serve_command(),
  };
  return table;
}

const Command& command_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Command& command : commands()) {
    if (command.name == name) return command;
    names.emplace_back(command.name);
  }
  std::string message = "found the command " + in_quotes(name) + "; expected " + one_of(names);
  if (const auto nearest = nearest_name(name, names))
    message += ". Did you mean " + in_quotes(*nearest) + "?";
  throw UsageError(message);
}

}  // namespace loadline
