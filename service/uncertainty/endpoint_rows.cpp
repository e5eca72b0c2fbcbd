// Endpoints as a scenario would state them.
#include <fmt/format.h>

#include "service/input/yaml.hpp"
#include "service/uncertainty/reliable.hpp"

namespace loadline {
namespace {

YamlNode scalar_node(std::string key, std::string text) {
  return {.kind = YamlNode::Kind::scalar, .key = std::move(key), .text = std::move(text)};
}

// Numbers have the digits that read back exactly, in the units that go without saying.
YamlNode endpoint_row(const Scenario& scenario, const Endpoint& endpoint) {
  YamlNode row{.kind = YamlNode::Kind::map};
  const auto set = [&](const char* key, const auto& value, std::string_view unit = "") {
    row.set(scalar_node(key, fmt::format("{}{}", value, unit)));
  };
  set("pollutant", endpoint.name());
  if (endpoint.min) set("min", *endpoint.min);
  if (endpoint.max) set("max", *endpoint.max);
  set("margin", endpoint.margin.amount);
  if (endpoint.average_days > 1) set("average", endpoint.average_days, " d");
  if (endpoint.percentile) set("percentile", *endpoint.percentile);
  if (endpoint.exceedances)
    set("exceedances", fmt::format("{} per {} yr", endpoint.exceedances->count, endpoint.exceedances->years));
  if (endpoint.along) set("along", "true");
  if (endpoint.below_flow_m3_s > 0) set("below_flow", endpoint.below_flow_m3_s, " m3/s");
  if (endpoint.basis) set("basis", name_of(*endpoint.basis));
  set("reaches", scenario.reaches[endpoint.reaches.front()].id);
  return row;
}

}  // namespace

void write_endpoints_into_document(ScenarioFile& input) {
  YamlNode document = *input.document;
  document.erase("criteria");
  document.erase("no_margin");
  YamlNode& rows = document.set({.kind = YamlNode::Kind::list, .key = "endpoints"});
  for (const Endpoint& endpoint : input.scenario.endpoints)
    rows.items.push_back(endpoint_row(input.scenario, endpoint));
  if (const YamlNode* earlier = document.find("assumptions");
      earlier == nullptr || earlier->kind != YamlNode::Kind::list) {
    YamlNode lines{.kind = YamlNode::Kind::list, .key = "assumptions"};
    if (earlier != nullptr && !earlier->text.empty()) lines.items.push_back(scalar_node("", earlier->text));
    document.set(std::move(lines));
  }
  document.find("assumptions")->items.push_back(scalar_node("", input.assumptions.back()));
  input.document = std::make_shared<const YamlNode>(std::move(document));
}

}  // namespace loadline
