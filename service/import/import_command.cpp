// loadline import
#include <fmt/core.h>

#include <algorithm>

#include "service/import/download.hpp"
#include "service/import/importer.hpp"
#include "service/report/screen.hpp"

namespace loadline {
namespace {

const std::vector<Importer>& importers() {
  static const std::vector<Importer> table{
      flow_importer(), network_importer(), weather_importer(), samples_importer(), dmr_importer(),
  };
  return table;
}

bool has_parameter(const std::vector<Parameter>& parameters, const std::string& name) {
  return std::ranges::count(parameters, name, &Parameter::name) > 0;
}

Outcome run_import(const Request& request) {
  const Importer& kind = *std::ranges::find(importers(), request.values.at("kind"), &Importer::name);
  for (const auto& [name, value] : request.values) {
    if (name == "kind" || name == "download" || name == "out" || has_parameter(table_flags(), name)) continue;
    if (!has_parameter(kind.options, name))
      throw UsageError(fmt::format("import {} has no option --{}", kind.name, name));
  }
  const std::string& file = request.values.at("download");
  Diagnostics diagnostics;
  Imported imported = kind.run(read_requested_file(request), file, request, diagnostics);
  pass_on(diagnostics, imported.notes, request);

  const std::optional<std::string> folder = request.value("out");
  if (!folder) return {.summary = std::move(imported.csv)};
  Screen screen;
  screen.line(std::string("The table is ").append(kind.file_name).append(", in the folder of results."));
  return {.summary = screen.text(),
          .files = {text_file(kind.file_name, std::move(imported.csv))},
          .inputs = {file}};
}

}  // namespace

Command import_command() {
  Parameter kinds{"kind", "KIND", "What the file holds:"};
  std::vector<Parameter> options{
      {"out", "DIR", "Write the table here; no file is overwritten", ValueKind::output_path}};
  std::map<std::string, std::vector<std::string>> by_kind;
  for (const Importer& kind : importers()) {
    kinds.help += (kinds.choices.empty() ? " " : ", ") + kind.name;
    kinds.choices.push_back(kind.name);
    for (const Parameter& option : kind.options) {
      by_kind[kind.name].push_back(option.name);
      if (!has_parameter(options, option.name)) options.push_back(option);
    }
  }
  for (Parameter& flag : table_flags()) options.push_back(std::move(flag));
  return {.name = "import",
          .help = "Print an agency's download as one of our tables",
          .arguments = {kinds, {"download", "FILE", "The download, as it came", ValueKind::input_path}},
          .options = options,
          .delivery = Delivery::new_files,
          .run = run_import,
          .options_by_kind = by_kind};
}

}  // namespace loadline
