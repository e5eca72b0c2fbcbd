#include "service/input/scenario_file.hpp"

#include <fmt/core.h>
#include <openssl/evp.h>

#include <array>
#include <stdexcept>

#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

// Each part follows its length, so that no two lists of parts run together alike.
std::string sha256_of(const std::vector<std::string_view>& parts) {
  const std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  const auto add = [&](std::string_view bytes) {
    return EVP_DigestUpdate(context.get(), bytes.data(), bytes.size()) == 1;
  };
  bool ok = context && EVP_DigestInit_ex(context.get(), EVP_sha256(), nullptr) == 1;
  for (const std::string_view part : parts) ok = ok && add(fmt::format("{}\n", part.size())) && add(part);
  std::array<unsigned char, 32> digest{};
  if (!ok || EVP_DigestFinal_ex(context.get(), digest.data(), nullptr) != 1) {
    throw std::runtime_error("OpenSSL could not compute a SHA-256");
  }
  std::string hex;
  for (const unsigned char byte : digest) hex += fmt::format("{:02x}", byte);
  return hex;
}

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
  if (!check_format(document, reading)) return;
  apply_gauge_options(options, document, reading);
  const Record top(Value(reading, whole, document), top_level_schema());
  for (const Section* section : all_sections()) section->read(top, draft);
  if (reading.diagnostics.error_count() > 0) return;
  warn_of_implausible_water(draft, reading.diagnostics);
  warn_of_idle_keys(draft);
  check_ferrous_iron(draft, reading.diagnostics);
}

}  // namespace

ScenarioFile read_scenario(const std::filesystem::path& path, const ReadOptions& options) {
  Reading reading;
  Draft draft;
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
