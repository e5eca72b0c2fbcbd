#include "service/input/sections/source_water.hpp"

#include <fmt/core.h>

#include "service/input/sections/quality.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

// Built on first use, as another file's schema lists them.
struct WaterFields {
  Field flow{.name = "flow",
             .measures = {between(0, 1e6, "m3/s")},
             .form = "a list of twelve, or {file, column}",
             .meaning = "Its own water: constant, monthly or dated."};
  std::array<Field, 12> months;
  Field flow_file{.name = "flow_file", .form = "a table's path", .meaning = "A dated flow, for tables."};
  Field flow_column{
      .name = "flow_column", .form = "a column's name", .meaning = "The column of `flow_file`."};
  Field area{.name = "area",
             .measures = {between(0, 1e7, "km2").usually(0, 10'000)},
             .meaning = "Further land, whose runoff it is; not part of the reach's `area`."};

  WaterFields() {
    const std::vector<std::string_view> names =
        split_at("jan feb mar apr may jun jul aug sep oct nov dec", " ");
    for (std::size_t month = 0; month < months.size(); ++month) {
      months[month] = {.name = fmt::format("flow_{}", names[month]),
                       .measures = flow.measures,
                       .meaning = "A monthly flow; give all twelve."};
    }
  }
};

const WaterFields& fields() {
  static const WaterFields all;
  return all;
}

struct MonthColumns {
  MonthlyFlow flow;
  bool given = false;
  bool reported = false;  // A heading has a mistake.
};

MonthColumns read_months(const Record& record) {
  MonthColumns months;
  const Field* first_blank = nullptr;
  for (std::size_t month = 0; month < months.flow.m3_s.size(); ++month) {
    const std::optional<Value> value = record.written(fields().months[month]);
    if (!value) {
      if (first_blank == nullptr) first_blank = &fields().months[month];
    } else if (value->reported()) {
      months.reported = true;
    } else {
      months.flow.m3_s[month] = value->number().value_or(0);
      months.given = true;
    }
  }
  if (months.given && !months.reported && first_blank != nullptr) {
    record.report_missing(*first_blank, "a flow for each of the twelve months, with 0 for none");
  }
  return months;
}

SourceWater read_dated(const DatedTable& table, const std::optional<Period>& running, Draft& draft) {
  const std::optional<DailySeries> m3_s = draft.flow_series.read(table.file, table.column, running);
  if (!m3_s) return MonthlyFlow{};  // A mistake, or a source that never runs.
  return DatedFlow{padded(*m3_s, running, draft)};
}

SourceWater read_flow(const Value& flow, const std::optional<Period>& running, Draft& draft) {
  if (!flow.is_map()) return MonthlyFlow{flow.monthly().value_or(Monthly{})};
  return read_dated(dated_table_in(flow), running, draft);
}

}  // namespace

std::vector<const Field*> source_water_fields() {
  std::vector<const Field*> list{&fields().flow};
  for (const Field& month : fields().months) list.push_back(&month);
  list.insert(list.end(), {&fields().flow_file, &fields().flow_column, &fields().area});
  return list;
}

SourceWater read_source_water(const Record& record, const std::optional<Period>& running, Draft& draft) {
  SourceWater water;
  std::string_view given_as;
  const auto take = [&](std::string_view name, bool reported, SourceWater kind) {
    water = std::move(kind);
    if (reported) return;
    if (!given_as.empty())
      record.error(fmt::format("both {} and {}", given_as, name), "one kind of water for a source");
    given_as = name;
  };
  const Value flow = record[fields().flow];
  const Value file = record[fields().flow_file];
  const Value column = record[fields().flow_column];
  const Value area = record[fields().area];
  if (flow.given()) take(flow.field().name, flow.reported(), read_flow(flow, running, draft));
  const MonthColumns months = read_months(record);
  if (months.given || months.reported) take("monthly flows", months.reported, months.flow);
  if (file.given()) take(file.field().name, file.reported(), read_dated({file, column}, running, draft));
  if (column.given() && !file.given()) column.reject("a flow_file as well");
  if (area.given()) take(area.field().name, area.reported(), LandRunoff{area.number().value_or(0)});
  return water;
}

}  // namespace loadline
