// loadline new
#include "service/commands/command.hpp"
#include "service/input/scenario_file.hpp"
#include "service/report/screen.hpp"

namespace loadline {
namespace {

Outcome run_new(const Request& request) {
  Outcome outcome;
  Screen screen;
  screen.line("Made a starter scenario, which runs as it is:");
  for (OutputFile& file : starter_scenario()) {
    screen.line("  " + (std::filesystem::path(request.values.at("folder")) / file.path).string());
    outcome.files.push_back(text_file(file.path, std::move(file.bytes)));
  }
  screen.line("Put in your own watershed, then run check, simulate or allocate on the folder.");
  outcome.summary = screen.text();
  return outcome;
}

}  // namespace

Command new_command() {
  return {.name = "new",
          .help = "Make a starter scenario",
          .arguments = {{"folder", "DIR", "Where to put it; no file there is overwritten",
                         ValueKind::output_path}},
          .delivery = Delivery::new_files,
          .run = run_new};
}

}  // namespace loadline
