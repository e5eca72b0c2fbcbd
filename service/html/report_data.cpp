// The numbers that the page draws, in the reader's units. page/data.js gives their form.
#include <algorithm>
#include <charconv>
#include <limits>
#include <nlohmann/json.hpp>

#include "service/html/charted_reaches.hpp"
#include "service/html/packed_series.hpp"
#include "service/html/page.hpp"
#include "service/input/dates.hpp"
#include "service/report/numbers.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

using Json = nlohmann::json;

constexpr std::size_t kMostTableCells = 60'000;
constexpr std::size_t kMostDailyBytes = 3'600'000;
constexpr std::size_t kMostMapPoints = 60'000;
constexpr std::size_t kLargestSources = 10;

/// As the CSV files have it; null if it is not finite.
Json rounded(double value) {
  std::string text;
  append_number(text, value);
  if (text.empty()) return nullptr;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

Json cell_data(const Cell& cell, const Unit& unit) {
  if (const auto* number = std::get_if<double>(&cell)) return rounded(unit.from_base(*number));
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  if (const auto* date = std::get_if<Date>(&cell)) return format_date(*date);
  return nullptr;
}

Json table_data(const ResultTable& table, UnitSystem units) {
  Json columns = Json::array();
  std::vector<Unit> column_units;
  for (const ResultColumn& column : table.columns) {
    const ShownUnit shown = shown_unit(column.kind, units);
    columns.push_back({{"name", column.name}, {"unit", shown.name}});
    column_units.push_back(shown.unit);
  }
  Json rows = Json::array();
  for (const Row& row : table.rows) {
    if (rows.size() * row.size() >= kMostTableCells) break;
    Json& cells = rows.emplace_back(Json::array());
    for (std::size_t at = 0; at < row.size(); ++at) cells.push_back(cell_data(row[at], column_units[at]));
  }
  return {{"name", table.name},
          {"title", table.title},
          {"columns", std::move(columns)},
          {"rows", std::move(rows)},
          {"rowCount", table.rows.size()}};
}

/// Long lines keep every nth point, and their ends.
Json line_data(const std::vector<LonLat>& line, std::size_t stride) {
  Json points = Json::array();
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (at % stride != 0 && at + 1 != line.size()) continue;
    points.push_back({std::round(line[at].longitude * 1e5) / 1e5, std::round(line[at].latitude * 1e5) / 1e5});
  }
  return points;
}

Json reaches_data(const Study& study, const Unit& distance) {
  const auto& geometry = study.input.geometry;
  std::size_t points = 0;
  for (const auto& line : geometry) points += line.size();
  Json reaches = Json::array();
  for (const Reach& reach : study.scenario().reaches) {
    const std::size_t index = reaches.size();
    reaches.push_back(
        {{"id", reach.id},
         {"name", reach.name},
         {"below", reach.downstream ? Json(*reach.downstream) : Json()},
         {"length", rounded(distance.from_base(reach.length_m))},
         {"line", index < geometry.size() ? line_data(geometry[index], 1 + points / kMostMapPoints)
                                          : Json::array()}});
  }
  return reaches;
}

ShownUnit quality_unit(Pollutant pollutant, UnitSystem units) {
  const bool is_heat = pollutant == Pollutant::temperature;
  return shown_unit(is_heat ? ColumnKind::temperature : ColumnKind::concentration, units);
}

/// The runs that are drawn: the baseline, and the result where that is another.
std::vector<const Simulation*> runs_of(const Study& study) {
  if (!study.changes_scenario()) return {&study.result()};
  return {&study.baseline(), &study.result()};
}

/// One entry for each bound of each endpoint, with its verdicts.
Json limits_data(const Study& study, UnitSystem units) {
  const Unit distance = shown_unit(ColumnKind::stream_length, units).unit;
  const std::vector<const Simulation*> runs = runs_of(study);
  std::map<std::pair<std::size_t, Bound>, Json> limits;
  for (std::size_t index = 0; index < study.result().verdicts.size(); ++index) {
    const Verdict& verdict = study.result().verdicts[index];
    const Endpoint& endpoint = study.scenario().endpoints[verdict.endpoint];
    const Unit unit = quality_unit(endpoint.pollutant, units).unit;
    Json& limit = limits[{verdict.endpoint, verdict.bound}];
    if (limit.is_null()) {
      limit = {{"quantity", endpoint.name()},
               {"bound", name_of(verdict.bound)},
               {"statistic", statistic_of(endpoint, verdict.bound)},
               {"criterion", rounded(unit.from_base(verdict.criterion))},
               {"target", rounded(unit.from_base(verdict.target))},
               {"verdicts", Json::array()}};
    }
    Json standings = Json::array();
    for (const Simulation* run : runs) {
      const Verdict& each = run->verdicts[index];
      standings.push_back({each.value ? rounded(unit.from_base(*each.value)) : Json(),
                           rounded(distance.from_base(each.position_m)), each.met});
    }
    limit["verdicts"].push_back({verdict.reach, std::move(standings)});
  }
  Json list = Json::array();
  for (auto& [key, limit] : limits) list.push_back(std::move(limit));
  return list;
}

/// Flow, pH or a pollutant.
struct ChartedQuantity {
  std::string_view key;
  std::string_view name;
  ShownUnit shown;
  double scale = 1;  ///< Of packed_series.
  Pollutant pollutant = Pollutant::net_acidity;
};

std::vector<ChartedQuantity> charted_quantities(const Scenario& scenario, UnitSystem units) {
  std::vector<ChartedQuantity> quantities{{"ph", "pH"}};
  PollutantSet shown = carried_pollutants(scenario);
  if (scenario.chemistry.equilibrium) shown.add(Pollutant::al_dissolved);
  for (const Pollutant pollutant : shown) {
    // These would crowd out the reaches' other series.
    const auto judges_it = [&](const Endpoint& endpoint) { return endpoint.pollutant == pollutant; };
    if ((is_major_ion(pollutant) || pollutant == Pollutant::mn_oxide) &&
        std::ranges::none_of(scenario.endpoints, judges_it))
      continue;
    quantities.push_back({name_of(pollutant), plain_name(pollutant), quality_unit(pollutant, units),
                          negligible_mg_l(pollutant), pollutant});
  }
  quantities.push_back({"flow", "flow", shown_unit(ColumnKind::flow, units), 1e-5});
  return quantities;
}

std::string packed_days(const ChartedQuantity& quantity, const Reach& reach, const DailyValues& values,
                        const Period& period) {
  const bool is_flow = quantity.key == "flow";
  DailySeries days;
  for (std::size_t day = period.warm_up_days; day < period.days(); ++day) {
    double value = is_flow ? values.flow_m3_s[day] : values.mg_l[quantity.pollutant][day];
    if (quantity.key == "ph") value = values.ph(reach, day);
    if (values.dry[day] && !is_flow) value = std::numeric_limits<double>::quiet_NaN();
    days.push_back(quantity.shown.unit.from_base(value));
  }
  return packed_series(days, quantity.scale);
}

/// By reach, quantity and run. A series that repeats the one before it is left empty.
Json daily_data(const Study& study, const std::vector<ChartedQuantity>& quantities) {
  const Scenario& scenario = study.scenario();
  Json daily = Json::array();
  std::size_t bytes = 0;
  for (const std::size_t reach : reaches_by_interest(scenario)) {
    if (bytes > kMostDailyBytes) break;
    Json series;
    for (const ChartedQuantity& quantity : quantities) {
      std::string previous;
      for (const Simulation* run : runs_of(study)) {
        const std::optional<DailyValues>& values = run->reaches[reach].outlet;
        if (!values) break;
        std::string text = packed_days(quantity, scenario.reaches[reach], *values, scenario.period);
        series[std::string(quantity.key)].push_back(text == previous ? "" : text);
        bytes += text == previous ? 0 : text.size();
        previous = std::move(text);
      }
    }
    if (!series.is_null()) daily.push_back({{"reach", reach}, {"series", std::move(series)}});
  }
  return daily;
}

/// One pollutant's loads by category and for its largest sources. Only an allocation changes them: treatment
/// acts on a site's water, not on one source's.
Json shares_data(const Study& study, Pollutant pollutant, const Unit& unit) {
  const Scenario& scenario = study.scenario();
  std::vector<const Simulation*> runs = runs_of(study);
  if (study.allocation() == nullptr) runs.resize(1);
  using Load = std::pair<std::string, std::vector<double>>;
  std::vector<Load> categories;
  std::vector<Load> sources;
  categories.reserve(scenario.categories.size());
  for (const Category& category : scenario.categories)
    categories.emplace_back(category.id, std::vector<double>(runs.size()));
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    Load& load = sources.emplace_back(scenario.sources[index].id, std::vector<double>());
    for (std::size_t run = 0; run < runs.size(); ++run) {
      load.second.push_back(unit.from_base(runs[run]->sources[index].cuttable_kg_yr[pollutant]));
      categories[scenario.sources[index].category].second[run] += load.second.back();
    }
  }
  std::erase_if(sources, [](const Load& load) { return load.second.front() <= 0; });
  std::ranges::stable_sort(sources, {}, [](const Load& load) { return -load.second.front(); });
  sources.resize(std::min(sources.size(), kLargestSources));
  return {{"quantity", name_of(pollutant)}, {"categories", categories}, {"sources", sources}};
}

Json stream_data(const Study& study, UnitSystem units) {
  const Scenario& scenario = study.scenario();
  const ShownUnit distance = shown_unit(ColumnKind::stream_length, units);
  const ShownUnit load = shown_unit(ColumnKind::yearly_load, units);
  const std::vector<ChartedQuantity> quantities = charted_quantities(scenario, units);
  Json stream{{"distanceUnit", distance.name},
              {"loadUnit", load.name},
              {"firstDay", scenario.period.date_of(scenario.period.warm_up_days).days_since_1970},
              {"packingStep", kPackingStep},
              {"reaches", reaches_data(study, distance.unit)},
              {"mainstem", mainstem_of(scenario)},
              {"limits", limits_data(study, units)},
              {"daily", daily_data(study, quantities)}};
  const std::string change = study.design() != nullptr ? " treatment" : " the cuts";
  stream["runs"] = study.changes_scenario() ? Json::array({"Before" + change, "After" + change})
                                            : Json::array({"Simulated"});
  for (const ChartedQuantity& each : quantities) {
    stream["quantities"].push_back(
        {{"key", each.key}, {"name", each.name}, {"unit", each.shown.name}, {"scale", each.scale}});
  }
  for (const Pollutant pollutant : kAllocatedPollutants)
    stream["shares"].push_back(shares_data(study, pollutant, load.unit));
  return stream;
}

std::string page_with(const ReportText& text, Json stream, std::span<const ResultTable> tables,
                      UnitSystem units) {
  Json data{{"stream", std::move(stream)}, {"tables", Json::array()}};
  for (const ResultTable& table : tables) data["tables"].push_back(table_data(table, units));
  return report_page(text, data.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace

std::string study_report(const Study& study, std::span<const ResultTable> tables, UnitSystem units) {
  return page_with(report_text(study, units), stream_data(study, units), tables, units);
}

std::string tables_report(const ReportText& text, std::span<const ResultTable> tables, UnitSystem units) {
  return page_with(text, nullptr, tables, units);
}

}  // namespace loadline
