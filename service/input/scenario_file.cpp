#include "service/input/scenario_file.hpp"

#include <algorithm>

#include "service/input/file_kind.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/sha256.hpp"

namespace loadline {
namespace {

std::string hash_of(const std::vector<InputFile>& inputs, const ReadOptions& options) {
  std::vector<std::string_view> parts;
  parts.reserve(inputs.size() + 1);
  for (const InputFile& input : inputs) parts.emplace_back(input.bytes);
  if (options.gauge_area) parts.emplace_back(*options.gauge_area);
  return sha256_of(parts);
}

void read_document(YamlNode& document, const ReadOptions& options, Reading& reading, Draft& draft) {
  const Field whole{.name = "scenario"};
  document.line = std::max<std::size_t>(document.line, 1);
  if (document.kind != YamlNode::Kind::map) {
    Value(reading, whole, document)
        .reject("YAML with the keys period, hydrology and reaches; `loadline new` writes an example");
    return;
  }
  if (const YamlNode* key = ph_tmdl_key(document)) {
    reading.diagnostics.error(reading.files.place_of(*key), "a file for the hydrogen-ion method",
                              "a scenario of reaches; run `loadline ph-tmdl` on this file");
    return;
  }
  if (!check_format(document, reading)) return;
  apply_gauge_options(options, document, reading);
  const Record top(Value(reading, whole, document), top_level_schema());
  for (const Section* section : all_sections()) section->read(top, draft);
  if (reading.diagnostics.error_count() > 0) return;
  warn_of_implausible_water(draft, reading.diagnostics);
  warn_of_idle_keys(draft);
  check_parts(draft, reading.diagnostics);
}

}  // namespace

ScenarioFile read_scenario(const std::filesystem::path& path, const ReadOptions& options) {
  Reading reading;
  Draft draft;
  if (options.confined) reading.files.confine();
  std::optional<YamlNode> document = reading.files.open_scenario(path);
  if (document) read_document(*document, options, reading, draft);
  if (reading.diagnostics.error_count() > 0) throw InputError(reading.files.listed_diagnostics());

  ScenarioFile file = std::move(draft.file);
  file.warnings = reading.files.listed_diagnostics();
  file.inputs = reading.files.finish(*document);
  file.sha256 = hash_of(file.inputs, options);
  file.document = std::make_shared<const YamlNode>(std::move(*document));
  return file;
}

}  // namespace loadline
