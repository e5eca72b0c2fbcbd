#include "service/input/sections/source_loads.hpp"

#include <fmt/core.h>

namespace loadline {
namespace {

// Built on first use, as another file's schema lists them.
struct LoadFields {
  PerPollutant<Field> quality = quality_keys(true);
  PerPollutant<Field> a = quality_fields({.meaning = "A power law's `a`, for tables."}, false, "_a");
  PerPollutant<Field> b = pollutant_fields(
      {.measures = power_law_exponent().measures, .meaning = "A power law's `b`, for tables."}, "_b");
  PerPollutant<Field> file =
      pollutant_fields({.form = "a table's path", .meaning = "A dated series, for tables."}, "_file");
  PerPollutant<Field> column =
      pollutant_fields({.form = "a column's name", .meaning = "The column of that file."}, "_column");
};

const LoadFields& load_fields() {
  static const LoadFields all;
  return all;
}

SourceLoad read_power_law_columns(const Value& a, const Value& b, const Value& other_form) {
  if (a.given() != b.given() && !a.reported() && !b.reported()) {
    (a.given() ? a : b).reject(fmt::format("both {} and {}", a.field().name, b.field().name));
  } else if (other_form.given() && !a.reported() && !b.reported()) {
    other_form.reject(fmt::format("a blank, as {} and {} are given", a.field().name, b.field().name));
  }
  return PowerLaw{.a = a.number().value_or(0), .b = b.number().value_or(0)};
}

SourceLoad read_load(const Record& record, const SourceLoadFields& fields, Pollutant pollutant,
                     const SourceLoad& whole, const QualityContext& context, Draft& draft) {
  const Value value = record[fields.quality[pollutant]];
  const Value a = record[fields.a[pollutant]];
  const Value b = record[fields.b[pollutant]];
  const DatedTable table{record[fields.file[pollutant]], record[fields.column[pollutant]]};
  if (table.column.given() && !table.file.given())
    table.column.reject(fmt::format("{} as well", table.file.field().name));
  if (const std::optional<Process> process = process_of(pollutant))
    draft.note_need(a.given() ? a : table.file, *process);

  if (a.given() || b.given()) return read_power_law_columns(a, b, value.given() ? value : table.file);
  if (!table.file.given()) return read_quality(value, pollutant, whole, context, draft);
  if (value.given() && !table.file.reported())
    value.reject(fmt::format("a blank, as {} is given", table.file.field().name));
  return read_dated_quality(table, value.field(), context, draft);
}

// A source without water can have loads only.
void drop_concentration(const Record& record, Pollutant pollutant, SourceLoad& load) {
  const auto* constant = std::get_if<Concentration>(&load);
  if (constant == nullptr && !std::holds_alternative<DatedConcentration>(load)) return;
  if ((constant == nullptr || constant->mg_l != 0) && !record.has_unknown_key()) {
    const bool is_heat = pollutant == Pollutant::temperature;
    record.error(
        fmt::format("a {} for a source without water", is_heat ? "temperature" : "concentration"),
        fmt::format("a flow or an area as well, or loads such as {}", is_heat                 ? "500 kW"
                                                                      : is_counted(pollutant) ? "5e9 counts/d"
                                                                                              : "5 kg/d"));
  }
  load = NoLoad{};
}

}  // namespace

std::vector<const Field*> source_load_fields() {
  const LoadFields& fields = load_fields();
  std::vector<const Field*> list;
  for (const PerPollutant<Field>* form :
       {&fields.quality, &fields.a, &fields.b, &fields.file, &fields.column}) {
    const bool is_power_law = form == &fields.a || form == &fields.b;
    for (const Pollutant pollutant : all_pollutants()) {
      if (!is_power_law || pollutant != Pollutant::temperature) list.push_back(&(*form)[pollutant]);
    }
  }
  return list;
}

SourceLoadFields::SourceLoadFields(const Scenario& scenario)
    : pollutants(with_declared(all_pollutants(), scenario)),
      quality(load_fields().quality, scenario),
      a(load_fields().a, scenario),
      b(load_fields().b, scenario),
      file(load_fields().file, scenario),
      column(load_fields().column, scenario) {}

Schema SourceLoadFields::added_to(Schema schema) const {
  for (const NamedFields* form : {&quality, &a, &b, &file, &column})
    schema = form->added_to(std::move(schema));
  return schema;
}

PerPollutant<SourceLoad> read_source_loads(const Record& record, const SourceLoadFields& fields,
                                           bool has_water, const QualityContext& context, Draft& draft) {
  PerPollutant<SourceLoad> loads;
  for (const Pollutant pollutant : fields.pollutants) {
    loads[pollutant] = read_load(record, fields, pollutant, loads[whole_of(pollutant)], context, draft);
  }
  if (has_water) return loads;
  for (const Pollutant pollutant : fields.pollutants) drop_concentration(record, pollutant, loads[pollutant]);
  return loads;
}

}  // namespace loadline
