#include "service/compare/comparison.hpp"

#include <algorithm>
#include <map>

namespace loadline {
namespace {

using EntryPair = std::pair<const SavedEntry*, const SavedEntry*>;

/// In A's order, then those of B alone. Entries with the same key pair off in turn.
std::vector<EntryPair> paired_entries(const SavedEntries& a, const SavedEntries& b) {
  std::vector<EntryPair> pairs;
  std::multimap<std::vector<std::string>, std::size_t> unpaired;
  for (const SavedEntry& entry : a) {
    unpaired.emplace(entry.key, pairs.size());
    pairs.emplace_back(&entry, nullptr);
  }
  for (const SavedEntry& entry : b) {
    const auto match = unpaired.lower_bound(entry.key);
    if (match == unpaired.end() || match->first != entry.key) {
      pairs.emplace_back(nullptr, &entry);
      continue;
    }
    pairs[match->second].second = &entry;
    unpaired.erase(match);
  }
  return pairs;
}

/// What an entry that one result lacks counts for: a source that is not there has no load.
enum class Lacking : std::uint8_t { unknown, zero };

Cell change_between(const Cell& a, const Cell& b, Lacking lacking) {
  const auto* from = std::get_if<double>(&a);
  const auto* to = std::get_if<double>(&b);
  if (lacking == Lacking::unknown && (from == nullptr || to == nullptr)) return {};
  return (to ? *to : 0) - (from ? *from : 0);
}

/// `table` comes with the columns of the key.
ResultTable side_by_side(ResultTable table, const std::vector<ResultColumn>& figures, const SavedEntries& a,
                         const SavedEntries& b, Lacking lacking) {
  for (const ResultColumn& figure : figures) {
    table.columns.push_back({figure.name + "_a", figure.kind});
    table.columns.push_back({figure.name + "_b", figure.kind});
    if (&figure == &figures.front()) table.columns.push_back({"change", figure.kind});
  }
  for (const auto& [in_a, in_b] : paired_entries(a, b)) {
    const std::vector<std::string>& key = (in_a ? in_a : in_b)->key;
    Row row(key.begin(), key.end());
    for (std::size_t figure = 0; figure < figures.size(); ++figure) {
      const Cell from = in_a ? in_a->cells[figure] : Cell();
      const Cell to = in_b ? in_b->cells[figure] : Cell();
      row.insert(row.end(), {from, to});
      if (figure == 0) row.push_back(change_between(from, to, lacking));
    }
    table.add(std::move(row));
  }
  return table;
}

/// The load of all the sources by pollutant, and the alkalinity added.
SavedEntries total_loads(const SavedResult& result) {
  SavedEntries totals;
  const auto add = [&](const std::string& name, const Cell& load) {
    auto total = std::ranges::find_if(totals, [&](const SavedEntry& entry) { return entry.key[0] == name; });
    if (total == totals.end()) total = totals.insert(total, {{name}, {0.0}});
    if (const auto* kg_yr = std::get_if<double>(&load)) std::get<double>(total->cells[0]) += *kg_yr;
  };
  for (const SavedEntry& source : result.sources) add(source.key[1], source.cells[0]);
  for (const SavedEntry& dose : result.alkalinity) add("alkalinity_added", dose.cells[0]);
  return totals;
}

}  // namespace

Comparison compare_results(const SavedResult& a, const SavedResult& b) {
  constexpr ColumnKind kLoad = ColumnKind::yearly_load;
  CountedNames counted = a.counted;
  counted.insert(b.counted.begin(), b.counted.end());
  return {
      side_by_side({"compare_totals", "Loads of all sources", {{"pollutant"}}}, {{"load", kLoad}},
                   total_loads(a), total_loads(b), Lacking::zero),
      side_by_side({"compare_endpoints", "Endpoints", {{"reach"}, {"pollutant"}, {"bound"}, {"statistic"}}},
                   {{"value", ColumnKind::number}, {"target", ColumnKind::number}, {"met"}}, a.endpoints,
                   b.endpoints, Lacking::unknown),
      side_by_side({"compare_sources", "Loads by source", {{"source"}, {"pollutant"}}}, {{"load", kLoad}},
                   a.sources, b.sources, Lacking::zero),
      side_by_side({"compare_tmdl", "TMDL by reach", {{"reach"}, {"pollutant"}}},
                   {{"tmdl", kLoad}, {"wla", kLoad}, {"la", kLoad}, {"mos", kLoad}}, a.tmdl, b.tmdl,
                   Lacking::unknown),
      side_by_side({"compare_structures", "Structures", {{"site"}, {"kind"}}}, {{"cost", ColumnKind::money}},
                   a.structures, b.structures, Lacking::zero),
      counted};
}

}  // namespace loadline
