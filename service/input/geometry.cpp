#include "service/input/geometry.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "service/input/text.hpp"

namespace loadline {
namespace {

/// Each method takes what it names from the front of the text, and says whether it was there.
class WktReader {
 public:
  explicit WktReader(std::string_view text) : rest_(text) {}

  std::optional<std::vector<LonLat>> whole() {
    if (take("SRID=") && !((take("4326") || take("4269")) && take(";"))) return std::nullopt;
    const bool has_parts = take("MULTI");
    if (!take("LINESTRING")) return std::nullopt;
    take("Z");
    take("M");
    const bool is_sound = take("EMPTY") || (has_parts ? parts() : line());
    if (!is_sound || !trimmed(rest_).empty()) return std::nullopt;
    return std::move(points_);
  }

 private:
  bool take(std::string_view word) {
    rest_ = trimmed(rest_);
    if (!equal_ignoring_case(rest_.substr(0, word.size()), word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  bool number(double& value) {
    take("+");
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc()) return false;
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return true;
  }

  bool line() {
    if (!take("(")) return false;
    std::size_t count = 0;
    do {
      LonLat point;
      if (!number(point.longitude) || !number(point.latitude)) return false;
      double height_or_measure = 0;
      if (number(height_or_measure)) number(height_or_measure);
      const bool is_joint = count++ == 0 && !points_.empty() && points_.back() == point;
      if (!is_joint) points_.push_back(point);
    } while (take(","));
    return count >= 2 && take(")");
  }

  bool parts() {
    if (!take("(")) return false;
    do {
      if (!line()) return false;
    } while (take(","));
    return take(")");
  }

  std::string_view rest_;
  std::vector<LonLat> points_;
};

bool is_on_earth(const LonLat& point) {
  return std::abs(point.longitude) <= 180 && std::abs(point.latitude) <= 90;
}

}  // namespace

std::vector<LonLat> read_geometry(const Value& value) {
  const std::optional<std::string_view> text = value.text();
  if (!text) return {};
  std::optional<std::vector<LonLat>> points = WktReader(*text).whole();
  if (!points) {
    value.reject("a line of longitudes and latitudes, such as \"LINESTRING (-81.39 38.07, -81.38 38.08)\"");
  } else if (!std::ranges::all_of(*points, is_on_earth)) {
    value.reject("longitude from -180 to 180, then latitude from -90 to 90; export the layer as EPSG:4326");
  } else {
    return std::move(*points);
  }
  return {};
}

}  // namespace loadline
