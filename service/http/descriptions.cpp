#include "service/http/descriptions.hpp"

#include <nlohmann/json.hpp>

#include "service/jobs/examples.hpp"
#include "service/jobs/submission.hpp"
#include "service/report/study.hpp"

namespace loadline {
namespace {

using Json = nlohmann::ordered_json;

std::string reply_text(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

const char* kind_name(ValueKind kind) {
  if (kind == ValueKind::flag) return "flag";
  if (kind == ValueKind::count) return "count";
  return kind == ValueKind::input_path ? "input_path" : "text";
}

// The server chooses where results go.
Json parameters_json(const std::vector<Parameter>& parameters) {
  Json list = Json::array();
  for (const Parameter& parameter : parameters) {
    if (parameter.kind == ValueKind::output_path) continue;
    list.push_back({{"name", parameter.name},
                    {"kind", kind_name(parameter.kind)},
                    {"placeholder", parameter.placeholder},
                    {"choices", parameter.choices},
                    {"help", parameter.help}});
  }
  return list;
}

}  // namespace

std::string commands_json() {
  Json list = Json::array();
  for (const Command& command : commands()) {
    if (!is_offered(command)) continue;
    list.push_back({{"name", command.name},
                    {"help", command.help},
                    {"arguments", parameters_json(command.arguments)},
                    {"options", parameters_json(command.options)}});
  }
  return reply_text(list);
}

std::string examples_json() {
  Json list = Json::array();
  for (const Example& example : examples()) {
    Json paths = Json::array();
    for (const auto& [path, bytes] : example.files) paths.push_back(path);
    list.push_back({{"name", example.name}, {"title", example.title}, {"files", std::move(paths)}});
  }
  return reply_text(list);
}

std::string openapi_json(std::string_view outline) {
  Json json = Json::parse(outline);
  json["info"]["version"] = program_version();
  Json& fields = json["components"]["schemas"]["Submission"]["properties"];
  for (const Command& command : commands()) {
    if (!is_offered(command)) continue;
    fields["command"]["enum"].push_back(command.name);
    for (const std::vector<Parameter>* parameters : {&command.arguments, &command.options}) {
      for (const Parameter& parameter : *parameters) {
        if (parameter.kind == ValueKind::output_path || fields.contains(parameter.name)) continue;
        fields[parameter.name] = {{"type", "string"}, {"description", parameter.help}};
      }
    }
  }
  return reply_text(json);
}

std::string error_json(std::string_view message) {
  return reply_text({{"error", message}});
}

}  // namespace loadline
