// import network: flowlines as a table of reaches.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "service/import/flowlines.hpp"
#include "service/import/formats/formats.hpp"
#include "service/import/importer.hpp"
#include "service/input/geometry.hpp"
#include "service/input/text.hpp"
#include "service/report/csv_writer.hpp"
#include "service/report/numbers.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

constexpr double kFlattestSlope = 1e-5;  // NHDPlus's own floor.
constexpr double kAssumedSlope = 0.001;
constexpr double kShortestKm = 0.001;

std::vector<Flowline> above_outlet(std::vector<Flowline> lines, const std::string& outlet,
                                   ImportNotes& notes) {
  const auto last = std::ranges::find(lines, flowline_key(outlet), &Flowline::id);
  if (last == lines.end())
    throw UsageError("--outlet: found " + in_quotes(outlet) + "; expected the id of a flowline in the file");
  last->downstream.reset();
  std::vector<bool> kept(lines.size());
  kept[static_cast<std::size_t>(last - lines.begin())] = true;
  for (std::size_t index = lines.size(); index-- > 0;) {
    if (lines[index].downstream) kept[index] = kept[*lines[index].downstream];
  }
  std::vector<std::size_t> position(lines.size());
  std::vector<Flowline> basin;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    position[index] = basin.size();
    if (kept[index]) basin.push_back(std::move(lines[index]));
  }
  for (Flowline& line : basin) {
    if (line.downstream) line.downstream = position[*line.downstream];
  }
  notes.push_back(fmt::format("Skipped {} that do not drain to {}.", lines.size() - basin.size(), outlet));
  return basin;
}

/// What is worked out for each flowline.
struct ReachEstimate {
  double drainage_km2 = 0;
  double slope = kAssumedSlope;
  bool slope_is_estimated = false;
};

bool has_slope(const Flowline& line) {
  return line.slope && *line.slope > 0 && *line.slope <= 1;
}

// A missing slope is the nearest one downstream; failing that, one upstream.
std::vector<ReachEstimate> estimate_reaches(const std::vector<Flowline>& lines) {
  std::vector<std::optional<double>> slopes(lines.size());
  for (std::size_t index = lines.size(); index-- > 0;) {
    const Flowline& line = lines[index];
    if (line.downstream) slopes[index] = slopes[*line.downstream];
    if (has_slope(line)) slopes[index] = line.slope;
  }
  std::vector<ReachEstimate> estimates(lines.size());
  for (std::size_t index = 0; index < lines.size(); ++index) {
    const Flowline& line = lines[index];
    ReachEstimate& estimate = estimates[index];
    estimate.drainage_km2 += line.area_km2.value_or(0);
    estimate.slope = std::max(slopes[index].value_or(kAssumedSlope), kFlattestSlope);
    estimate.slope_is_estimated = estimate.slope != line.slope;
    if (!line.downstream) continue;
    estimates[*line.downstream].drainage_km2 += estimate.drainage_km2;
    if (!slopes[*line.downstream]) slopes[*line.downstream] = slopes[index];
  }
  return estimates;
}

// The national curve of bankfull width (Bieger and others, 2015). The bed's share of it is assumed.
double bottom_width_m(double drainage_km2) {
  constexpr double kBedShare = 0.6;
  return kBedShare * 2.70 * std::pow(std::max(drainage_km2, 0.1), 0.352);
}

void note_areas(const std::vector<Flowline>& lines, const std::vector<ReachEstimate>& estimates,
                ImportNotes& notes) {
  std::size_t outlets = 0;
  std::size_t largest = lines.size() - 1;
  double sum_km2 = 0;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    if (lines[index].downstream) continue;
    ++outlets;
    sum_km2 += estimates[index].drainage_km2;
    if (estimates[index].drainage_km2 > estimates[largest].drainage_km2) largest = index;
  }
  notes.push_back(fmt::format("Made {} that drain {} km2 through {}; the largest is {}.",
                              counted(lines.size(), "reach", "reaches"), readable_number(sum_km2),
                              counted(outlets, "outlet", "outlets"), lines[largest].id));
  const double found_km2 = estimates[largest].drainage_km2;
  const double stated_km2 = lines[largest].total_area_km2.value_or(found_km2);
  if (std::abs(stated_km2 - found_km2) <= 0.02 * stated_km2) return;
  notes.push_back(fmt::format(
      "TotDASqKM gives {} km2 at that outlet, but the catchments above it add up to {} km2. Only they give "
      "runoff; add any water from outside the table as a source.",
      readable_number(stated_km2), readable_number(found_km2)));
}

void note_estimates(const std::vector<Flowline>& lines, const std::vector<ReachEstimate>& estimates,
                    ImportNotes& notes) {
  const auto note = [&](std::ptrdiff_t count, std::string_view what) {
    if (count > 0)
      notes.push_back(
          fmt::format("{}: {}.", counted(static_cast<std::size_t>(count), "reach", "reaches"), what));
  };
  note(std::ranges::count(lines, true, &Flowline::is_minor_path),
       "the minor path of a split (tag minor_path). Water from above takes the main path, so it counts once");
  note(std::ranges::count_if(lines, [](const Flowline& line) { return line.area_km2.value_or(0) == 0; }),
       "no catchment area in the file, so no runoff of their own");
  note(std::ranges::count(estimates, true, &ReachEstimate::slope_is_estimated),
       std::ranges::any_of(lines, has_slope)
           ? "no usable slope, so the nearest one is assumed (tag estimated_slope)"
           : "no slope in the file, so 0.001 is assumed (tag estimated_slope)");
  note(std::ranges::count_if(lines, [](const Flowline& line) { return line.length_km < kShortestKm; }),
       "lengthened to 1 m");
  notes.emplace_back("Every bottom_width is an estimate from drainage area (tag estimated_channel).");
}

// Empty if there is none that a scenario would take.
std::vector<std::string_view> usable_geometry(const Table& table, const std::vector<Flowline>& lines,
                                              ImportNotes& notes) {
  const std::optional<std::size_t> column = column_among(table, {"geometry", "wkt", "geom", "shape"});
  if (!column) return {};
  const Field field{.name = "geometry"};
  Reading trial;
  std::vector<std::string_view> texts;
  for (const Flowline& line : lines) {
    const bool usable = !read_geometry(Value(trial, field, table, line.row, *column)).empty();
    texts.push_back(usable ? table.cell(line.row, *column) : "");
  }
  const auto without = static_cast<std::size_t>(std::ranges::count(texts, std::string_view()));
  if (without > 0) {
    notes.push_back(counted(without, "reach has", "reaches have") +
                    " no line in longitude and latitude (EPSG:4326), and so no geometry.");
  }
  if (without == texts.size()) texts.clear();
  return texts;
}

std::string reach_table(const std::vector<Flowline>& lines, const std::vector<ReachEstimate>& estimates,
                        const std::vector<std::string_view>& geometry) {
  std::string csv = "id,name,downstream,tags,length (km),area (km2),bottom_width (m),slope";
  csv += geometry.empty() ? "\n" : ",geometry\n";
  for (std::size_t index = 0; index < lines.size(); ++index) {
    const Flowline& line = lines[index];
    const ReachEstimate& estimate = estimates[index];
    csv += fmt::format("{},{},{},estimated_channel{}{},{},{},{:.2f},{}", csv_field(line.id),
                       csv_field(printable(line.name, 200)),
                       line.downstream ? csv_field(lines[*line.downstream].id) : "",
                       estimate.slope_is_estimated ? " estimated_slope" : "",
                       line.is_minor_path ? " minor_path" : "", std::max(line.length_km, kShortestKm),
                       line.area_km2.value_or(0), bottom_width_m(estimate.drainage_km2), estimate.slope);
    if (!geometry.empty()) csv += ',' + csv_field(geometry[index]);
    csv += '\n';
  }
  return csv;
}

std::optional<Table> read_flowline_table(std::string_view bytes, std::string_view file,
                                         const TableOptions& options, Diagnostics& diagnostics) {
  if (is_dbase(bytes)) return read_dbase(bytes, file, diagnostics);
  std::string converted;
  const std::optional<std::string_view> text = decode_download(bytes, file, options, converted, diagnostics);
  if (!text) return std::nullopt;
  return is_geojson(*text) ? read_geojson(*text, file, diagnostics)
                           : read_table(*text, file, diagnostics, options);
}

Imported import_network(std::string_view bytes, std::string_view file, const Request& request,
                        Diagnostics& diagnostics) {
  Imported result;
  const std::optional<Table> table = read_flowline_table(bytes, file, table_options_of(request), diagnostics);
  if (!table) return result;
  std::vector<Flowline> lines = read_flowlines(*table, diagnostics, result.notes);
  if (lines.empty()) return result;
  if (const auto outlet = request.value("outlet"))
    lines = above_outlet(std::move(lines), *outlet, result.notes);

  const std::vector<ReachEstimate> estimates = estimate_reaches(lines);
  note_areas(lines, estimates, result.notes);
  note_estimates(lines, estimates, result.notes);
  result.csv = reach_table(lines, estimates, usable_geometry(*table, lines, result.notes));
  return result;
}

}  // namespace

Importer network_importer() {
  return {.name = "network",
          .file_name = "reaches.csv",
          .options = {{"outlet", "ID", "Keep only this flowline and those above it"}},
          .run = import_network};
}

}  // namespace loadline
