#include "service/compare/saved_result.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

#include "service/input/diagnostics.hpp"
#include "service/input/limits.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

constexpr int kResultFormat = 1;
constexpr std::string_view kAResult = "the --out folder of simulate, allocate or design, or its result.json";

[[noreturn]] void refuse_result(const std::filesystem::path& file, std::string_view found,
                                std::string_view expected = kAResult, std::size_t line = 0) {
  throw InputError({{.location = {file.string(), line},
                     .message = fmt::format("found {}; expected {}", found, expected)}});
}

nlohmann::json parse_result_file(const std::filesystem::path& file) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  if (error) refuse_result(file, "no such file");
  if (size > limits::kInputBytes) refuse_result(file, "a file of more than 1 GB");
  std::string bytes(size, '\0');
  if (!std::ifstream(file, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size)))
    refuse_result(file, "a file that cannot be read");
  try {
    return nlohmann::json::parse(bytes);
  } catch (const nlohmann::json::parse_error& mistake) {
    const auto line_ends = std::ranges::count(std::string_view(bytes).substr(0, mistake.byte), '\n');
    refuse_result(file, "text that is not JSON, or is cut short", kAResult,
                  static_cast<std::size_t>(line_ends) + 1);
  }
}

void check_is_ours(const nlohmann::json& result, const std::filesystem::path& file) {
  if (!result.contains("program") || result.at("program") != "loadline")
    refuse_result(file, "JSON that Loadline did not write");
  const double format = result.at("format");
  if (format > kResultFormat) {
    refuse_result(file, fmt::format("format {}, from a later Loadline", format),
                  fmt::format("format {}. Compare them with the later version", kResultFormat));
  }
  if (!result.contains("endpoints"))
    refuse_result(file, "a result of " + in_quotes(result.at("command").get<std::string>()));
}

// A counted pollutant has `x_counts_yr` in place of `x_kg_yr`.
Cell saved_number(const nlohmann::json& item, const std::string& key) {
  if (!item.at(key).is_null()) return item.at(key).get<double>();
  const auto counts = item.find(key.substr(0, key.rfind("kg_yr")) + "counts_yr");
  return counts == item.end() ? Cell() : Cell(counts->get<double>() / kCountsPerKg);
}

SavedEntries saved_entries(const nlohmann::json& list, std::initializer_list<const char*> keys,
                           std::initializer_list<const char*> numbers, const char* flag = nullptr) {
  SavedEntries entries;
  for (const nlohmann::json& item : list.get_ref<const nlohmann::json::array_t&>()) {
    SavedEntry& entry = entries.emplace_back();
    for (const char* key : keys) entry.key.push_back(item.at(key).get<std::string>());
    for (const char* key : numbers) entry.cells.push_back(saved_number(item, key));
    if (flag != nullptr) entry.cells.emplace_back(std::string(item.at(flag).get<bool>() ? "yes" : "no"));
  }
  return entries;
}

SavedResult saved_result(const nlohmann::json& result, const std::filesystem::path& file) {
  const nlohmann::json& period = result.at("period");
  SavedResult saved{
      .file = file,
      .name = result.at("name"),
      .command = result.at("command"),
      .method = result.at("method").is_null() ? "" : result.at("method").get<std::string>(),
      .period = period.at("start").get<std::string>() + " to " + period.at("end").get<std::string>(),
      .input_sha256 = result.at("input_sha256"),
      .endpoints = saved_entries(result.at("endpoints"), {"reach", "pollutant", "bound", "statistic"},
                                 {"value", "target"}, "met"),
      .sources = saved_entries(result.at("sources"), {"id", "pollutant"}, {"allocated_kg_yr"}),
      .tmdl = saved_entries(result.at("tmdl"), {"reach", "pollutant"},
                            {"tmdl_kg_yr", "wla_kg_yr", "la_kg_yr", "mos_kg_yr"}),
      .alkalinity = saved_entries(result.at("alkalinity"), {"reach"}, {"kg_yr"})};
  for (const nlohmann::json& source : result.at("sources")) {
    if (source.contains("allocated_counts_yr"))
      saved.counted.insert(source.at("pollutant").get<std::string>());
  }
  if (result.contains("design")) {
    saved.structures = saved_entries(result.at("design").at("structures"), {"site", "kind"}, {"cost_usd"});
    saved.cost_usd = result.at("design").at("cost_usd");
  }
  return saved;
}

}  // namespace

SavedResult read_saved_result(const std::filesystem::path& path) {
  std::error_code absent;
  const std::filesystem::path file =
      std::filesystem::is_directory(path, absent) ? path / "result.json" : path;
  try {
    const nlohmann::json result = parse_result_file(file);
    check_is_ours(result, file);
    return saved_result(result, file);
  } catch (const nlohmann::json::exception& mistake) {
    const std::string_view reason = mistake.what();
    refuse_result(file,
                  fmt::format("a damaged result ({})", printable(reason.substr(reason.find(' ') + 1), 100)),
                  "result.json as Loadline wrote it");
  }
}

}  // namespace loadline
