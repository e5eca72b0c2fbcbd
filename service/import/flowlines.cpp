#include "service/import/flowlines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "service/input/text.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

using ColumnIndex = std::optional<std::size_t>;

/// A flowline drains to the one whose `own` is its `next`.
struct LinkColumns {
  ColumnIndex own;
  ColumnIndex next;
  bool by_nodes = false;
};

struct FlowlineColumns {
  explicit FlowlineColumns(const Table& table)
      : id(column_among(table, {"comid", "nhdplusid", "nhdplus_comid", "featureid"})),
        name(column_among(table, {"gnis_name"})),
        length(column_among(table, {"lengthkm"})),
        area(column_among(table, {"areasqkm"})),
        total_area(column_among(table, {"totdasqkm", "totaldrainageareasqkm"})),
        slope(column_among(table, {"slope"})),
        divergence(column_among(table, {"divergence"})),
        type(column_among(table, {"ftype", "fcode"})) {
    for (const LinkColumns& pair :
         {LinkColumns{column_among(table, {"hydroseq"}), column_among(table, {"dnhydroseq"})},
          LinkColumns{id, column_among(table, {"tocomid", "tonhdpid"})},
          LinkColumns{column_among(table, {"fromnode"}), column_among(table, {"tonode"}), true}}) {
      if (!links.own && pair.own && pair.next) links = pair;
    }
  }
  ColumnIndex id, name, length, area, total_area, slope, divergence, type;
  LinkColumns links;
};

bool is_blank_number(std::string_view text) {
  return text.empty() || equal_ignoring_case(text, "NA") || equal_ignoring_case(text, "NULL") ||
         equal_ignoring_case(text, "<Null>") || equal_ignoring_case(text, "NaN");
}

// None for a blank, or for a negative mark such as -9998.
std::optional<double> flowline_number(const Table& table, std::size_t row, ColumnIndex column, double most,
                                      Diagnostics& diagnostics) {
  const std::string_view text = cell_if_any(table, row, column);
  if (is_blank_number(text)) return std::nullopt;
  const std::optional<double> number = parse_number(text);
  if (number && *number <= most) return *number >= 0 ? number : std::nullopt;
  diagnostics.error(table.place_of(row), table.columns()[*column].name + " " + in_quotes(text),
                    fmt::format("a number up to {:g}, or a blank", most));
  return std::nullopt;
}

Flowline read_flowline(const Table& table, std::size_t row, const FlowlineColumns& columns,
                       Diagnostics& diagnostics) {
  const auto number = [&](ColumnIndex column, double most) {
    return flowline_number(table, row, column, most, diagnostics);
  };
  const std::string_view name = cell_if_any(table, row, columns.name);
  const std::optional<double> length_km = number(columns.length, 1e4);
  Flowline line{.id = flowline_key(table.cell(row, *columns.id)),
                .name = is_blank_number(name) ? "" : name,
                .row = row,
                .length_km = length_km.value_or(0),
                .area_km2 = number(columns.area, 1e7),
                .total_area_km2 = number(columns.total_area, 1e8),
                .slope = number(columns.slope, 1e6),
                .is_minor_path = parse_number(cell_if_any(table, row, columns.divergence)) == 2};
  if (line.id.empty() || printable(line.id, 64) != line.id)
    diagnostics.error(table.place_of(row), "the id " + in_quotes(line.id), "a COMID or NHDPlusID");
  if (!length_km)
    diagnostics.error(table.place_of(row), "no length for flowline " + in_quotes(line.id), "its LengthKM");
  return line;
}

void link_flowlines(std::vector<Flowline>& lines, const Table& table, const LinkColumns& links,
                    Diagnostics& diagnostics) {
  std::unordered_map<std::string, std::size_t> by_id;
  std::unordered_map<std::string, std::size_t> by_link;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    const Flowline& line = lines[index];
    const auto [holder, is_new] = by_link.try_emplace(flowline_key(table.cell(line.row, *links.own)), index);
    if (!by_id.try_emplace(line.id, index).second || (!is_new && !links.by_nodes)) {
      diagnostics.error(table.place_of(line.row), "flowline " + in_quotes(line.id) + " or its Hydroseq twice",
                        "each once; a spreadsheet may have rounded long numbers");
    } else if (!is_new && lines[holder->second].is_minor_path) {
      holder->second = index;
    } else if (!is_new && !line.is_minor_path) {
      diagnostics.error(table.place_of(line.row), "a split at " + in_quotes(line.id) + " with two main paths",
                        "Divergence 2 on the minor one, or Hydroseq and DnHydroseq");
    }
  }
  for (Flowline& line : lines) {
    const auto below = by_link.find(flowline_key(table.cell(line.row, *links.next)));
    if (below != by_link.end()) line.downstream = below->second;
  }
}

// Kahn's order: a flowline is ready once all those above it are placed.
std::vector<Flowline> sorted_downstream(std::vector<Flowline> lines, const Table& table,
                                        Diagnostics& diagnostics) {
  std::vector<std::size_t> waiting(lines.size());
  for (const Flowline& line : lines) {
    if (line.downstream) ++waiting[*line.downstream];
  }
  std::vector<std::size_t> order;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    if (waiting[index] == 0) order.push_back(index);
  }
  std::vector<std::size_t> position(lines.size());
  for (std::size_t next = 0; next < order.size(); ++next) {
    position[order[next]] = next;
    const std::optional<std::size_t> below = lines[order[next]].downstream;
    if (below && --waiting[*below] == 0) order.push_back(*below);
  }
  for (std::size_t index = 0; index < lines.size(); ++index) {
    if (waiting[index] == 0) continue;
    diagnostics.error(table.place_of(lines[index].row), "a loop through " + in_quotes(lines[index].id),
                      "every flowline to lead to an outlet");
    return {};
  }
  std::vector<Flowline> sorted;
  for (const std::size_t index : order) {
    Flowline& line = sorted.emplace_back(std::move(lines[index]));
    if (line.downstream) line.downstream = position[*line.downstream];
  }
  return sorted;
}

}  // namespace

std::string flowline_key(std::string_view text) {
  const std::optional<double> number = parse_number(text);
  const bool is_decorated = text.find_first_of(".eE") != std::string_view::npos;
  return number && is_decorated && *number == std::floor(*number) && std::abs(*number) < 9e15
             ? fmt::format("{:.0f}", *number)
             : std::string(text);
}

std::vector<Flowline> read_flowlines(const Table& table, Diagnostics& diagnostics, ImportNotes& notes) {
  const FlowlineColumns columns(table);
  if (!columns.id || !columns.length || !columns.links.own) {
    diagnostics.error(table.header_place(), listed_columns(table),
                      "COMID or NHDPlusID, LengthKM, and links: Hydroseq and DnHydroseq, ToCOMID, or "
                      "FromNode and ToNode. Join the flowlines to their value-added attributes (VAA)");
    return {};
  }
  std::vector<Flowline> lines;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view type = cell_if_any(table, row, columns.type);
    const std::string_view link = table.cell(row, *columns.links.own);
    const bool is_coast = equal_ignoring_case(type, "Coastline") || type.starts_with("566");
    if (is_coast || is_blank_number(link) || parse_number(link).value_or(1) <= 0) continue;
    lines.push_back(read_flowline(table, row, columns, diagnostics));
  }
  notes.push_back(fmt::format("Read {}, linked by {} and {}.", counted(table.rows(), "flowline", "flowlines"),
                              table.columns()[*columns.links.own].name,
                              table.columns()[*columns.links.next].name));
  if (lines.size() < table.rows()) {
    notes.push_back(
        fmt::format("Skipped {} on a coast or outside the routed network.", table.rows() - lines.size()));
  }
  if (lines.empty()) diagnostics.error(table.header_place(), "no routed flowlines", "at least one");
  link_flowlines(lines, table, columns.links, diagnostics);
  if (diagnostics.error_count() > 0) return {};
  return sorted_downstream(std::move(lines), table, diagnostics);
}

}  // namespace loadline
