#include "service/input/sections/quality.hpp"

#include <algorithm>

namespace loadline {
namespace {

// The engine's "gram" of temperature warms a cubic metre by one degree.
constexpr double kKgYrPerWatt = kSecondsPerDay / kJoulesPerCubicMetreDegree * kKgYrPerGDay;

// Built on first use, as other files' schemas list it.
struct DatedKeys {
  Field file{.name = "file", .form = "a table's path", .required = true, .meaning = "A dated table."};
  Field column{.name = "column",
               .form = "a column's name",
               .meaning = "The column of values, if there are several and none has the key's name."};
  Schema schema{"a dated series", {&file, &column}};
};

const DatedKeys& dated_keys() {
  static const DatedKeys keys;
  return keys;
}

// What makes an amount of this kind a load in the engine's unit; none for a concentration or temperature.
std::optional<double> kg_yr_per(Dimension dimension) {
  if (dimension == Dimension::thermal_load) return kKgYrPerWatt;
  return dimension == Dimension::load ? std::optional(1.0) : std::nullopt;
}

void scale(DailySeries& series, double factor) {
  for (double& day : series) day *= factor;
}

SourceLoad share_of(SourceLoad load, double share) {
  if (auto* concentration = std::get_if<Concentration>(&load)) concentration->mg_l *= share;
  if (auto* constant = std::get_if<ConstantLoad>(&load)) constant->kg_yr *= share;
  if (auto* following = std::get_if<FlowFollowingLoad>(&load)) following->mean_kg_yr *= share;
  if (auto* law = std::get_if<PowerLaw>(&load)) law->a *= share;
  if (auto* dated = std::get_if<DatedConcentration>(&load)) scale(dated->mg_l, share);
  if (auto* rates = std::get_if<DatedLoad>(&load)) scale(rates->kg_yr, share);
  if (auto* shared = std::get_if<SharedLoad>(&load)) shared->scale *= share;
  return load;
}

SourceLoad read_map(const Value& value, Pollutant pollutant, const QualityContext& context, Draft& draft) {
  const YamlNode& map = *value.node();
  const bool is_dated =
      map.find(dated_keys().file.name) != nullptr || map.find(dated_keys().column.name) != nullptr;
  if (!is_dated && pollutant != Pollutant::temperature) return read_power_law(value, pollutant);
  return read_dated_quality(dated_table_in(value), value.field(), context, draft);
}

}  // namespace

const Schema& dated_table_schema() {
  return dated_keys().schema;
}

DatedTable dated_table_in(const Value& map) {
  const Record record(map, dated_keys().schema);
  return {record[dated_keys().file], record[dated_keys().column]};
}

PerPollutant<Field> quality_keys(bool with_loads) {
  PerPollutant<Field> keys =
      quality_fields({.form = "{a, b}, or {file, column}", .meaning = "None if left out."}, with_loads);
  keys[Pollutant::fe2].measures.push_back(between(0, 100, "%"));
  keys[Pollutant::fe2].meaning = "The part of `fe` that is ferrous; none if left out.";
  keys[Pollutant::oxygen].meaning = "Saturated if left out.";
  keys[Pollutant::temperature].form = "{file, column}";
  keys[Pollutant::temperature].meaning = "`water_temperature` if left out.";
  keys[Pollutant::carbon].meaning =
      "Inorganic, as C. For [equilibrium chemistry](equilibrium.md), which assumes it if left out.";
  keys[Pollutant::sulfate].meaning = keys[Pollutant::calcium].meaning = "Likewise.";
  return keys;
}

DailySeries padded(const DailySeries& days, const std::optional<Period>& running, const Draft& draft) {
  if (!draft.period) return {};
  DailySeries series(draft.period->days());
  if (running) std::ranges::copy(days, series.begin() + (running->start - draft.period->start));
  return series;
}

SourceLoad read_dated_quality(const DatedTable& table, const Field& key, const QualityContext& context,
                              Draft& draft) {
  Field cell{.name = key.name, .measures = key.measures, .form = "a blank for a missing day"};
  std::erase_if(cell.measures, [](const Measure& measure) { return measure.dimension == Dimension::share; });
  const std::optional<DatedSeries> series =
      draft.flow_series.read(table.file, table.column, cell, context.running, context.copies);
  if (!series) return ConstantLoad{};  // A mistake, or a source that never runs.
  DailySeries days = padded(series->values, context.running, draft);
  const std::optional<double> to_kg_yr = kg_yr_per(series->dimension);
  if (!to_kg_yr) return DatedConcentration{std::move(days)};
  scale(days, *to_kg_yr);
  return DatedLoad{std::move(days)};
}

SourceLoad read_quality(const Value& value, Pollutant pollutant, const SourceLoad& iron,
                        const QualityContext& context, Draft& draft) {
  if (!value.given()) return NoLoad{};
  if (const std::optional<Process> process = process_of(pollutant); process && pollutant != Pollutant::fe2)
    draft.note_need(value, *process);
  if (value.is_map()) return read_map(value, pollutant, context, draft);
  const std::optional<Quantity> amount = value.quantity();
  if (!amount) return ConstantLoad{};  // It still counts as given, so that its endpoints are not blamed.
  if (amount->dimension == Dimension::share) {
    if (std::holds_alternative<NoLoad>(iron) && amount->value > 0)
      value.warn("fe as well; without that, this share has no effect");
    return share_of(iron, amount->value);
  }
  const std::optional<double> to_kg_yr = kg_yr_per(amount->dimension);
  if (!to_kg_yr) return Concentration{amount->value};
  const double kg_yr = amount->value * *to_kg_yr;
  return context.follows_flow ? SourceLoad(FlowFollowingLoad{kg_yr}) : ConstantLoad{kg_yr};
}

}  // namespace loadline
