#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "service/import/formats/formats.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

using GeoJson = nlohmann::json;

const GeoJson& member_of(const GeoJson& object, const char* key) {
  static const GeoJson absent;
  const auto found = object.find(key);
  return found == object.end() ? absent : *found;
}

std::string scalar_text(const GeoJson& value) {
  if (value.is_string()) return value.get<std::string>();
  return value.is_number() || value.is_boolean() ? value.dump() : "";
}

// Heights and measures are dropped. What is not a list of points gives WKT that will not parse.
std::string points_text(const GeoJson& points) {
  std::string text;
  for (const GeoJson& point : points) {
    if (!point.is_array() || point.size() < 2) return "()";
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", scalar_text(point[0]), scalar_text(point[1]));
  }
  return "(" + text + ")";
}

std::string line_text(const GeoJson& geometry) {
  const std::string type = scalar_text(member_of(geometry, "type"));
  const GeoJson& coordinates = member_of(geometry, "coordinates");
  if (type == "LineString") return "LINESTRING " + points_text(coordinates);
  if (type != "MultiLineString") return "";
  std::string parts;
  for (const GeoJson& part : coordinates) parts += (parts.empty() ? "" : ", ") + points_text(part);
  return "MULTILINESTRING (" + parts + ")";
}

std::optional<Table> table_of_features(const GeoJson& features, std::string_view file,
                                       Diagnostics& diagnostics) {
  std::vector<std::string> cells{"geometry"};
  std::map<std::string, std::size_t> columns;
  for (const GeoJson& feature : features) {
    const GeoJson& properties = member_of(feature, "properties");
    if (!properties.is_object()) continue;
    for (const auto& property : properties.items()) {
      if (columns.try_emplace(property.key(), cells.size()).second)
        cells.push_back(trimmed(property.key()).empty() ? "unnamed" : property.key());
    }
  }
  Table table(file);
  if (!table.add_row(cells, 0, diagnostics)) return std::nullopt;
  for (const GeoJson& feature : features) {
    for (std::string& cell : cells) cell.clear();
    cells.front() = line_text(member_of(feature, "geometry"));
    if (const GeoJson& properties = member_of(feature, "properties"); properties.is_object()) {
      for (const auto& property : properties.items())
        cells[columns.at(property.key())] = scalar_text(property.value());
    }
    if (!table.add_row(cells, 0, diagnostics)) return std::nullopt;
  }
  return table;
}

bool has_next_page(const GeoJson& document) {
  const GeoJson& links = member_of(document, "links");
  return std::any_of(links.begin(), links.end(),
                     [](const GeoJson& link) { return scalar_text(member_of(link, "rel")) == "next"; });
}

}  // namespace

bool is_geojson(std::string_view bytes) {
  bytes = trimmed(without_byte_order_mark(bytes));
  return bytes.starts_with('{') && trimmed(bytes.substr(1)).starts_with('"');
}

std::optional<Table> read_geojson(std::string_view bytes, std::string_view file, Diagnostics& diagnostics) {
  GeoJson document;
  try {
    document = GeoJson::parse(bytes);
  } catch (const GeoJson::exception& error) {
    const std::string_view what = error.what();
    diagnostics.error({file}, "JSON with a mistake: " + printable(what.substr(what.find(' ') + 1), 160),
                      "a whole GeoJSON file");
    return std::nullopt;
  }
  const GeoJson& features = member_of(document, "features");
  if (!features.is_array() || features.empty()) {
    diagnostics.error({file}, "JSON without features", "a GeoJSON FeatureCollection");
    return std::nullopt;
  }
  if (has_next_page(document)) {
    diagnostics.report(Severity::warning, {file}, "a link to a next page",
                       "the whole download; ask the server for a higher limit");
  }
  return table_of_features(features, file, diagnostics);
}

}  // namespace loadline
