#include "service/input/sections/channels.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/input/limits.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

struct RatingColumns {
  Field bottom_width{.name = "bottom_width",
                     .measures = {between(0, 10'000, "m").usually(0, 1000)},
                     .required = true,
                     .meaning = "Of the trapezoidal channel. Not needed with a rating."};
  Field side_slope{.name = "side_slope",
                   .measures = {between(0, 1000)},
                   .fallback = "2",
                   .meaning = "Horizontal over vertical."};
  Field manning_n{.name = "manning_n",
                  .measures = {between(0.001, 10).usually(0.001, 2)},
                  .fallback = "0.035",
                  .meaning = "Roughness."};
  Field slope{
      .name = "slope",
      .measures = {between(1e-8, 1, "m/m").usually(1e-6, 0.5), between(1e-6, 100, "%").usually(1e-4, 50)},
      .required = true,
      .meaning = "Of the bed. Not needed with a rating."};
  Field bank_depth{.name = "bank_depth",
                   .measures = {between(0.001, 1000, "m").usually(0.01, 30)},
                   .meaning = "The depth at which water spills onto the flood plain."};
  Field plain_width{.name = "flood_plain_width",
                    .measures = {between(0, 100'000, "m")},
                    .meaning = "From wall to wall, the channel included; 0 for no flood plain."};

  Field ratings{.name = "ratings", .form = kRowsForm, .meaning = "Channels that are given as tables."};
  Field reach{.name = "reach", .form = "a reach's id", .required = true, .meaning = "Whose rating it is."};
  Field flow{
      .name = "flow", .measures = {between(0, 1e7, "m3/s")}, .required = true, .meaning = "A steady flow."};
  Field area{.name = "area",
             .measures = {between(0, 1e7, "m2")},
             .required = true,
             .meaning = "Of the cross-section at that flow."};
  Field top_width{.name = "top_width",
                  .measures = {between(0, 100'000, "m")},
                  .required = true,
                  .meaning = "Of the water's surface."};
  Field perimeter{.name = "perimeter", .measures = {between(0, 1e6, "m")}, .meaning = "Wetted."};
  Field depth{.name = "depth",
              .measures = {between(0, 1000, "m")},
              .meaning = "At the deepest point. Gives the perimeter, where that is left out."};
};

const RatingColumns& rating_columns() {
  static const RatingColumns all;
  return all;
}

struct Row {
  RatingPoint point;
  double depth_m = 0;  // It and the perimeter are 0 where they are left out.
  Place place;
};

std::optional<Row> read_row(const Record& record) {
  const std::optional<double> flow = record[rating_columns().flow].number();
  const std::optional<double> area = record[rating_columns().area].number();
  const std::optional<double> width = record[rating_columns().top_width].number();
  const std::optional<double> perimeter = record[rating_columns().perimeter].number();
  const std::optional<double> depth = record[rating_columns().depth].number();
  if (!flow || !area || !width) return std::nullopt;
  if (!perimeter && record[rating_columns().perimeter].given()) return std::nullopt;
  if (!depth && record[rating_columns().depth].given()) return std::nullopt;
  if (*flow > 0 && (*area == 0 || *width == 0)) {
    record.error("a flow with no area or no top_width", "both above 0");
    return std::nullopt;
  }
  if (*flow == 0 && *area > 0) record[rating_columns().area].warn("0 at no flow; the row is left out");
  if (*flow > 0 && perimeter && *perimeter < *width * (1 - 1e-9)) {
    return record[rating_columns().perimeter].reject("at least the top_width");
  }
  return Row{{*flow, *area, *width, perimeter.value_or(0)}, depth.value_or(0), record.place()};
}

// What is wrong with a row, given the one of next lower flow; empty if nothing is.
std::string_view fault_of(const Row& low, const Row& row) {
  if (row.point.flow_m3_s == low.point.flow_m3_s) return "the same flow";
  if (row.point.area_m2 <= low.point.area_m2) return "more flow but no more area";
  if (row.point.top_width_m < low.point.top_width_m) return "more flow but less top_width";
  if ((row.point.perimeter_m > 0) != (low.point.perimeter_m > 0)) return "a perimeter in only one";
  if (row.point.perimeter_m < low.point.perimeter_m) return "more flow but less perimeter";
  if ((row.depth_m > 0) != (low.depth_m > 0)) return "a depth in only one";
  return row.depth_m > 0 && row.depth_m <= low.depth_m ? "more flow but no more depth" : "";
}

Rating rating_of(std::string_view reach, std::vector<Row> rows, Diagnostics& diagnostics) {
  const Place start = rows.front().place;
  std::erase_if(rows, [](const Row& row) { return row.point.flow_m3_s == 0; });
  if (rows.size() < 2) {
    diagnostics.error(start, "too short a rating for reach " + in_quotes(reach),
                      "two rows or more with a flow");
    return {};
  }
  std::ranges::stable_sort(rows, {}, [](const Row& row) { return row.point.flow_m3_s; });
  const std::size_t errors_before = diagnostics.error_count();
  for (std::size_t index = 1; index < rows.size(); ++index) {
    const std::string_view fault = fault_of(rows[index - 1], rows[index]);
    if (fault.empty()) continue;
    diagnostics.error(rows[index].place, fmt::format("{}, beside line {}", fault, rows[index - 1].place.line),
                      "rows with the same keys, in which flow, area and depth rise and no width falls");
  }
  if (diagnostics.error_count() > errors_before) return {};

  std::vector<RatingPoint> points;
  std::vector<double> depths_m;
  for (const Row& row : rows) {
    RatingPoint& point = points.emplace_back(row.point);
    if (point.perimeter_m == 0) point.perimeter_m = point.top_width_m + 2 * point.area_m2 / point.top_width_m;
    depths_m.push_back(row.depth_m);
  }
  if (rows[0].point.perimeter_m == 0 && rows[0].depth_m > 0) set_perimeters_from_depths(points, depths_m);
  return Rating(points);
}

void read_flood_plain(const Record& record, const Record& defaults, bool shape_known, Channel& channel) {
  const Value depth = record.get(rating_columns().bank_depth, &defaults);
  const Value width = record.get(rating_columns().plain_width, &defaults);
  const std::optional<double> depth_m = depth.number();
  const std::optional<double> width_m = width.number();
  if (width_m == 0.0) return;
  if (depth.given() != width.given())
    record.error("half of a flood plain", "bank_depth and flood_plain_width");
  if (!depth_m || !width_m || !shape_known) return;
  const double banks_m = channel.bottom_width_m + 2 * channel.side_slope * *depth_m;
  if (*width_m < banks_m * (1 - 1e-9)) {
    record.error(width.shown(), fmt::format("at least the {:.4g} m between the banks", banks_m));
  }
  channel.bank_depth_m = *depth_m;
  channel.flood_plain_width_m = *width_m;
}

Channel read_shape(const Record& record, const Record& defaults) {
  const std::optional<double> width_m = record.get(rating_columns().bottom_width, &defaults).number();
  const std::optional<double> side_slope = record.get(rating_columns().side_slope, &defaults).number();
  Channel channel{.bottom_width_m = width_m.value_or(1),
                  .side_slope = side_slope.value_or(1),
                  .manning_n = record.get(rating_columns().manning_n, &defaults).number().value_or(0),
                  .slope = record.get(rating_columns().slope, &defaults).number().value_or(0)};
  if (channel.bottom_width_m == 0 && channel.side_slope == 0) {
    record.error("bottom_width and side_slope both 0", "a channel that can hold water");
  }
  read_flood_plain(record, defaults, width_m && side_slope, channel);
  return channel;
}

}  // namespace

const std::vector<const Field*>& channel_fields() {
  const RatingColumns& all = rating_columns();
  static const std::vector<const Field*> list{&all.bottom_width, &all.side_slope, &all.manning_n,
                                              &all.slope,        &all.bank_depth, &all.plain_width};
  return list;
}

const Field& ratings_field() {
  return rating_columns().ratings;
}

const Schema& rating_schema() {
  const RatingColumns& all = rating_columns();
  static const Schema schema{
      "ratings",
      {&all.reach, &all.flow, &all.area, &all.top_width, &all.perimeter, &all.depth, &notes_field()}};
  return schema;
}

ChannelReader::ChannelReader(const Record& top) {
  std::map<std::string_view, std::vector<Row>> rows;
  std::map<std::string_view, bool> spoilt;
  const Value tables = top[rating_columns().ratings];
  const bool all_read =
      for_each_record(tables, rating_schema(), limits::kTableRows, [&](const Record& record) {
        const Value reach = record[rating_columns().reach];
        const std::optional<std::string_view> id = reach.id();
        const std::optional<Row> row = read_row(record);
        complete_ = complete_ && id;
        if (!id) return;
        if (ratings_.try_emplace(*id).second) named_reaches_.push_back(reach);
        if (row) rows[*id].push_back(*row);
        spoilt[*id] = spoilt[*id] || !row;
      });
  complete_ = complete_ && all_read;
  for (auto& [id, of_reach] : rows) {
    if (complete_ && !spoilt[id])
      ratings_[id] = rating_of(id, std::move(of_reach), tables.reading().diagnostics);
  }
}

Channel ChannelReader::read(std::string_view reach_id, const Record& record, const Record& defaults) const {
  const auto rated = ratings_.find(reach_id);
  if (rated == ratings_.end() && complete_) return read_shape(record, defaults);
  // A shape that is not used is still checked.
  for (const Field* field : channel_fields()) {
    if (const std::optional<Value> value = record.written(*field)) value->number();
  }
  return {.rating = rated == ratings_.end() ? Rating() : rated->second};
}

void ChannelReader::check_reaches(NameIndex& reaches) const {
  for (const Value& reach : named_reaches_) reaches.resolve(reach);
}

}  // namespace loadline
