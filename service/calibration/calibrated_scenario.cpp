// The calibrated scenario: the user's own files as they were, with the fitted values listed on top.
#include <fmt/core.h>

#include <algorithm>

#include "service/calibration/reading.hpp"
#include "service/calibration/results.hpp"

namespace loadline::calibration {
namespace {

YamlNode scalar_node(std::string key, std::string text) {
  return {.kind = YamlNode::Kind::scalar, .key = std::move(key), .text = std::move(text)};
}

// fmt's `{}` writes the shortest text that reads back as the same double.
YamlNode number_node(std::string key, double value, std::string_view unit = {}) {
  return scalar_node(std::move(key), fmt::format("{}{}{}", value + 0.0, unit.empty() ? "" : " ", unit));
}

/// The items under a top-level key, which becomes a list if it was one item or none.
std::vector<YamlNode>& items_under(YamlNode& document, std::string_view key) {
  YamlNode* old = document.find(key);
  if (old != nullptr && old->kind == YamlNode::Kind::list) return old->items;
  YamlNode list{.kind = YamlNode::Kind::list, .key = std::string(key)};
  if (old != nullptr && !old->text.empty()) list.items.emplace_back(*old).key.clear();
  return document.set(std::move(list)).items;
}

YamlNode calibrated_row(const std::string& name, YamlNode value) {
  value.key = "value";
  return {.kind = YamlNode::Kind::map, .items = {scalar_node("name", name), std::move(value)}};
}

void add_curve_rows(const NewCurve& change, const Scenario& scenario, std::vector<YamlNode>& rows) {
  const std::string place = "@reach:" + scenario.reaches[change.reach].id;
  if (change.curve.points.empty()) {
    rows.push_back(calibrated_row("ph_a" + place, number_node("", change.curve.a)));
    rows.push_back(calibrated_row("ph_b" + place, number_node("", change.curve.b)));
    return;
  }
  YamlNode points{.kind = YamlNode::Kind::list};
  for (const PhPoint& point : change.curve.points)
    points.items.push_back({.kind = YamlNode::Kind::list,
                            .items = {number_node("", point.net_acidity_mg_l), number_node("", point.ph)}});
  rows.push_back(calibrated_row("ph_curve" + place, std::move(points)));
}

void add_rows(const Adjustment& adjustment, const Scenario& scenario, std::vector<YamlNode>& rows) {
  if (const auto* curve = std::get_if<NewCurve>(&adjustment)) return add_curve_rows(*curve, scenario, rows);
  if (const auto* law = std::get_if<NewLaw>(&adjustment)) {
    rows.push_back(
        calibrated_row(fmt::format("{}@source:{}", name_of(law->pollutant), scenario.sources[law->source].id),
                       {.kind = YamlNode::Kind::map,
                        .items = {number_node("a", law->law.a, "mg/L"), number_node("b", law->law.b)}}));
    return;
  }
  const auto& [name, value] = std::get<NewValue>(adjustment);
  const ParameterQuantity* quantity = quantity_named(name);
  rows.push_back(calibrated_row(name, number_node("", value, quantity->unit)));
}

YamlNode source_row(const UnknownLoad& load, const Scenario& scenario) {
  return {.kind = YamlNode::Kind::map,
          .items = {scalar_node("id", load.source_id(scenario)),
                    scalar_node("reach", scenario.reaches[load.reach].id),
                    scalar_node("category", scenario.categories[load.category].id),
                    scalar_node("pattern", load.follows_flow ? "flow" : "constant"),
                    scalar_node(std::string(name_of(load.pollutant)), "0 kg/yr"),
                    scalar_node("notes", "Its load is under calibrated")}};
}

}  // namespace

std::vector<OutputFile> calibrated_scenario(const CalibrationStudy& study) {
  const Scenario& scenario = study.input.scenario;
  const std::vector<Adjustment>& adjustments = study.found.fitting.adjustments;
  YamlNode document = *study.input.document;
  for (const UnknownLoad& load : study.found.new_sources)
    items_under(document, "sources").push_back(source_row(load, scenario));
  for (const Adjustment& adjustment : adjustments)
    add_rows(adjustment, scenario, items_under(document, kCalibratedKey));
  if (!adjustments.empty()) {
    items_under(document, "assumptions")
        .push_back(scalar_node(
            "", "The values under `calibrated` were fitted to samples, from inputs with SHA-256 " +
                    study.input.sha256 + "."));
  }
  ScenarioFile file = study.input;
  file.document = std::make_shared<const YamlNode>(document);
  std::vector<OutputFile> files = applied_scenario(file, scenario.controls);
  std::string& yaml = files.front().bytes;
  while (yaml.starts_with('#')) yaml.erase(0, yaml.find('\n') + 1);
  yaml.insert(0,
              "# Written by Loadline. The tables are as they were; `calibrated` holds the fitted values.\n");
  return files;
}

}  // namespace loadline::calibration
