#include "service/jobs/examples.hpp"

#include "service/embedded.hpp"
#include "service/input/input_files.hpp"
#include "service/input/text.hpp"
#include "service/jobs/job.hpp"

namespace loadline {

EmbeddedFiles example_files();

namespace {

// A folder is an example if it has a scenario.yaml, whose `name` is its title.
std::vector<Example> built_in_examples() {
  std::map<std::string, Example> folders;
  for (const EmbeddedFile& file : example_files()) {
    const std::size_t slash = file.name.find('/');
    folders[std::string(file.name.substr(0, slash))].files.emplace(file.name.substr(slash + 1), file.bytes);
  }
  std::vector<Example> found;
  for (auto& [name, folder] : folders) {
    const auto scenario = folder.files.find(std::string(kScenarioFileName));
    if (scenario == folder.files.end()) continue;
    Diagnostics ignored;
    const std::optional<YamlNode> document = read_yaml(scenario->second, name, ignored);
    const YamlNode* title = document ? document->find("name") : nullptr;
    found.push_back({name, title != nullptr ? title->text : name, std::move(folder.files)});
  }
  return found;
}

}  // namespace

std::span<const Example> examples() {
  static const std::vector<Example> all = built_in_examples();
  return all;
}

const Example& example_named(const std::string& name, int http_status) {
  std::vector<std::string_view> names;
  for (const Example& example : examples()) {
    if (example.name == name) return example;
    names.emplace_back(example.name);
  }
  throw Refusal(http_status, "found the example " + in_quotes(name) + "; expected " + one_of(names));
}

}  // namespace loadline
