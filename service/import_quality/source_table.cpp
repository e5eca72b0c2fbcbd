#include "service/import_quality/source_table.hpp"

#include <algorithm>

#include "service/import_quality/acidity.hpp"
#include "service/input/text.hpp"
#include "service/report/numbers.hpp"

namespace loadline::quality {

Parameter reach_option() {
  return {"reach",
          "ID=REACH,...",
          "dmr, samples: the reach that each outlet or station enters",
          ValueKind::text,
          {}};
}

Parameter category_option() {
  return {"category", "NAME", "dmr, samples: the category of the sources", ValueKind::text, {}};
}

ReachChoice::ReachChoice(const Request& request) {
  const std::string text = request.value("reach").value_or("");
  for (const std::string_view pair : split_at(text, ",")) {
    const std::size_t equals = pair.rfind('=');
    const std::string_view reach = equals == std::string_view::npos ? pair : trimmed(pair.substr(equals + 1));
    std::string& chosen =
        equals == std::string_view::npos ? others_ : by_id_[std::string(trimmed(pair.substr(0, equals)))];
    if (reach.empty() || !chosen.empty())
      throw UsageError("found " + in_quotes(pair) +
                       " in --reach; expected one reach for each id, as ID=REACH");
    chosen = reach;
  }
}

std::string_view ReachChoice::reach_of(const std::string& id) const {
  const auto found = by_id_.find(id);
  return found == by_id_.end() ? others_ : found->second;
}

void ReachChoice::check_against(std::span<const std::string_view> ids) const {
  for (const auto& [id, reach] : by_id_) {
    if (ids.empty() || std::ranges::find(ids, id) != ids.end()) continue;
    throw UsageError("found " + in_quotes(id) + " in --reach; expected an id from the file, such as " +
                     in_quotes(nearest_name(id, ids).value_or(ids.front())));
  }
}

SourceQuality source_quality(const Sample& sample) {
  const std::array<const Result*, 4> results{
      net_acidity_of(sample), sample.find(Analyte::fe, Fraction::total),
      sample.find(Analyte::al, Fraction::total), sample.find(Analyte::mn, Fraction::total)};
  SourceQuality quality;
  for (std::size_t index = 0; index < results.size(); ++index) {
    if (results[index] != nullptr) quality[index] = results[index]->estimate();
  }
  return quality;
}

void QualityMean::add(const SourceQuality& quality, double volume) {
  for (std::size_t index = 0; index < sums_.size(); ++index) {
    if (!quality[index]) continue;
    sums_[index].mass += *quality[index] * volume;
    sums_[index].volume += volume;
    sums_[index].values += *quality[index];
    sums_[index].count += 1;
  }
}

SourceQuality QualityMean::mean() const {
  SourceQuality quality;
  for (std::size_t index = 0; index < sums_.size(); ++index) {
    const Sums& sums = sums_[index];
    if (sums.count > 0) quality[index] = sums.volume > 0 ? sums.mass / sums.volume : sums.values / sums.count;
  }
  return quality;
}

void append_field(std::string& csv, std::optional<double> value) {
  csv += ',';
  if (value) append_number(csv, *value);
}

}  // namespace loadline::quality
