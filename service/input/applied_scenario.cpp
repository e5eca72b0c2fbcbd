// A self-contained copy of a scenario, with a result applied.
#include <set>

#include "service/input/input_files.hpp"
#include "service/input/scenario_file.hpp"
#include "service/input/sections/controls.hpp"

namespace loadline {
namespace {

void collect_file_names(const YamlNode& node, std::set<std::string>& names) {
  if (node.names_file) names.insert(node.text.substr(0, node.text.find('#')));  // Without any sheet.
  for (const YamlNode& item : node.items) collect_file_names(item, names);
}

}  // namespace

std::vector<OutputFile> applied_scenario(const ScenarioFile& file, const Controls& controls) {
  YamlNode document = *file.document;
  std::vector<ControlTable> tables = control_tables(file.scenario, controls);
  for (const ControlTable& table : tables) document.erase(table.key);
  std::set<std::string> still_named;
  collect_file_names(document, still_named);

  FileNames names;
  std::vector<OutputFile> files{{names.claim(kScenarioFileName)}};
  for (const InputFile& input : file.inputs) {
    if (!still_named.contains(input.name)) continue;
    names.claim(input.name);
    files.push_back({input.name, input.bytes});
  }
  for (ControlTable& table : tables) {
    if (!table.csv) continue;
    files.push_back({names.claim(table.key + ".csv"), std::move(*table.csv)});
    document.set({.kind = YamlNode::Kind::scalar, .key = table.key, .text = files.back().path});
  }
  files.front().bytes =
      "# Written by Loadline. The sources keep their baseline loads; `reductions`, `alkalinity` and\n"
      "# `structures` hold the result.\n" +
      write_yaml(document);
  return files;
}

}  // namespace loadline
