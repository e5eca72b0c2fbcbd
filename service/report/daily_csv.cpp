#include "service/report/daily_csv.hpp"

#include "service/input/dates.hpp"
#include "service/report/csv_writer.hpp"
#include "service/report/numbers.hpp"

namespace loadline {
namespace {

ColumnKind kind_of(Pollutant pollutant) {
  return pollutant == Pollutant::temperature ? ColumnKind::temperature : ColumnKind::concentration;
}

std::vector<ResultColumn> daily_columns(PollutantSet carried) {
  std::vector<ResultColumn> columns{
      {"date", ColumnKind::date}, {"reach"}, {"flow", ColumnKind::flow}, {"ph", ColumnKind::number}};
  for (const Pollutant pollutant : carried) {
    columns.push_back({std::string(name_of(pollutant)), kind_of(pollutant)});
  }
  return columns;
}

void append_quality(std::string& text, const Reach& reach, const DailyValues& values, std::size_t day,
                    PollutantSet carried, const Unit& temperature_unit) {
  if (values.dry[day]) {
    text.append(1 + carried.size(), ',');
    return;
  }
  text += ',';
  append_number(text, values.ph(reach, day));
  for (const Pollutant pollutant : carried) {
    text += ',';
    const double value = values.mg_l[pollutant][day];
    append_number(text, pollutant == Pollutant::temperature ? temperature_unit.from_base(value) : value);
  }
}

}  // namespace

void write_daily_csv(const Scenario& scenario, const Simulation& simulation, UnitSystem units,
                     const Sink& sink) {
  const Period& period = scenario.period;
  std::vector<std::string> dates(period.days());
  for (std::size_t day = 0; day < dates.size(); ++day) dates[day] = format_date(period.date_of(day));
  const Unit flow_unit = shown_unit(ColumnKind::flow, units).unit;
  const Unit temperature_unit = shown_unit(ColumnKind::temperature, units).unit;
  PollutantSet carried = carried_pollutants(scenario);
  if (scenario.chemistry.equilibrium) carried.add(Pollutant::al_dissolved);

  std::string text = csv_header(daily_columns(carried), units);
  for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
    const std::optional<DailyValues>& values = simulation.reaches[reach].outlet;
    if (!values) continue;
    const std::string id = ',' + csv_field(scenario.reaches[reach].id) + ',';
    for (std::size_t day = period.warm_up_days; day < dates.size(); ++day) {
      text += dates[day];
      text += id;
      append_number(text, flow_unit.from_base(values->flow_m3_s[day]));
      append_quality(text, scenario.reaches[reach], *values, day, carried, temperature_unit);
      text += '\n';
      if (text.size() < kCsvChunkBytes) continue;
      sink(text);
      text.clear();
    }
  }
  sink(text);
}

}  // namespace loadline
