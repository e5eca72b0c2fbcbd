#include "service/jobs/job_json.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

namespace loadline {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::array<std::string_view, 5> kStateNames{"queued", "running", "done", "failed", "cancelled"};
constexpr std::array<std::string_view, 3> kSeverityNames{"error", "warning", "note"};

template <class Enum>
Enum value_named(std::span<const std::string_view> names, const std::string& name) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw std::runtime_error("unknown name " + name);
  return static_cast<Enum>(found - names.begin());
}

std::string one_line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json tree_of(const JobProgress& progress) {
  return {{"step", progress.step}, {"share", progress.share}};
}

Json tree_of(const JobResult& result) {
  Json diagnostics = Json::array();
  for (const Diagnostic& diagnostic : result.diagnostics) {
    diagnostics.push_back({{"severity", kSeverityNames.at(static_cast<std::size_t>(diagnostic.severity))},
                           {"file", diagnostic.location.file},
                           {"line", diagnostic.location.line},
                           {"message", diagnostic.message},
                           {"text", diagnostic.source_line}});
  }
  Json files = Json::array();
  for (const auto& [path, bytes] : result.file_bytes) files.push_back({{"path", path}, {"bytes", bytes}});
  return {{"state", kStateNames.at(static_cast<std::size_t>(result.state))},
          {"exit_status", result.exit_status ? Json(*result.exit_status) : Json()},
          {"summary", result.summary},
          {"diagnostics", std::move(diagnostics)},
          {"files", std::move(files)}};
}

Json tree_of(const Job& job) {
  Json json{{"id", job.id},
            {"command", job.order.command},
            {"name", job.order.name},
            {"submitted", job.order.submitted},
            {"progress", tree_of(job.result.state == JobState::done ? JobProgress{"", 1} : job.progress)}};
  json.update(tree_of(job.result));
  return json;
}

Json tree_of(const YamlNode& node) {
  if (node.kind == YamlNode::Kind::blank) return nullptr;
  if (node.kind == YamlNode::Kind::scalar) return node.text;
  Json json = node.kind == YamlNode::Kind::list ? Json::array() : Json::object();
  for (const YamlNode& item : node.items) {
    if (json.is_array()) {
      json.push_back(tree_of(item));
    } else {
      json[item.key] = tree_of(item);
    }
  }
  return json;
}

JobResult result_in(const Json& json) {
  JobResult result{.state = value_named<JobState>(kStateNames, json.at("state")),
                   .summary = json.at("summary")};
  if (!json.at("exit_status").is_null()) result.exit_status = json.at("exit_status").get<int>();
  for (const Json& item : json.at("diagnostics")) {
    result.diagnostics.push_back({value_named<Severity>(kSeverityNames, item.at("severity")),
                                  {item.at("file"), item.at("line")},
                                  item.at("message"),
                                  item.at("text")});
  }
  for (const Json& file : json.at("files")) result.file_bytes[file.at("path")] = file.at("bytes");
  return result;
}

}  // namespace

std::string job_json(const Job& job) {
  return one_line(tree_of(job));
}

std::string job_json(std::span<const Job> jobs) {
  Json list = Json::array();
  for (const Job& job : jobs) list.push_back(tree_of(job));
  return one_line(list);
}

std::string job_json(const JobOrder& order) {
  return one_line({{"command", order.command},
                   {"name", order.name},
                   {"values", order.values},
                   {"outline", order.outline},
                   {"submitted", order.submitted},
                   {"sequence", order.sequence}});
}

std::string job_json(const JobResult& result) {
  return one_line(tree_of(result));
}

std::string job_json(const JobProgress& progress) {
  return one_line(tree_of(progress));
}

JobOrder parse_job_order(std::string_view text) {
  const Json json = Json::parse(text);
  return {.command = json.at("command"),
          .name = json.at("name"),
          .values = json.at("values").get<std::map<std::string, std::string>>(),
          .outline = json.at("outline"),
          .submitted = json.at("submitted"),
          .sequence = json.at("sequence")};
}

JobResult parse_job_result(std::string_view text) {
  return result_in(Json::parse(text));
}

std::variant<JobProgress, JobResult> parse_job_news(std::string_view text) {
  const Json json = Json::parse(text);
  if (json.contains("state")) return result_in(json);
  return JobProgress{json.at("step"), json.at("share")};
}

std::string outline_json(const YamlNode& scenario) {
  Json json = Json::object();
  for (const char* key : {"endpoints", "allocation", "criteria", "design"}) {
    if (const YamlNode* node = scenario.find(key)) json[key] = tree_of(*node);
  }
  return one_line(json);
}

}  // namespace loadline
