// What the two imports share in writing a scenario's table of sources.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "service/commands/command.hpp"
#include "service/import_quality/sample.hpp"

namespace loadline::quality {

/// --reach and --category.
Parameter reach_option();
Parameter category_option();

/// The value of --reach: "ID=REACH,ID=REACH". A bare reach is for all the others.
class ReachChoice {
 public:
  explicit ReachChoice(const Request& request);
  /// Empty if it has none.
  std::string_view reach_of(const std::string& id) const;
  /// Throws UsageError if an id was named that is not among these.
  void check_against(std::span<const std::string_view> ids) const;

 private:
  std::map<std::string, std::string> by_id_;
  std::string others_;
};

inline constexpr std::string_view kQualityHeadings = "net_acidity (mg/L),fe (mg/L),al (mg/L),mn (mg/L)";
/// In the order of those headings.
using SourceQuality = std::array<std::optional<double>, 4>;

/// Net acidity and total metals, as a scenario takes them.
SourceQuality source_quality(const Sample& sample);

/// Flow-weighted means, which keep the loads. Where no water flowed, they are plain means.
class QualityMean {
 public:
  void add(const SourceQuality& quality, double volume);
  SourceQuality mean() const;

 private:
  struct Sums {
    double mass = 0;
    double volume = 0;
    double values = 0;
    double count = 0;
  };
  std::array<Sums, 4> sums_{};
};

/// A comma, and then the number if there is one.
void append_field(std::string& csv, std::optional<double> value);

}  // namespace loadline::quality
