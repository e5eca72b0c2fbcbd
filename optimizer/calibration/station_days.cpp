#include "optimizer/calibration/station_days.hpp"

#include <algorithm>

#include "engine/endpoints/judge.hpp"
#include "engine/land/landscape.hpp"
#include "engine/pollutants/sediment.hpp"
#include "engine/transport/parcel_solver.hpp"
#include "engine/watershed/reach_graph.hpp"

namespace loadline::calibration {
namespace {

/// Keeps the items that are marked. An empty list stays empty.
template <class Item>
void keep_marked(std::vector<Item>& items, const std::vector<bool>& marked) {
  std::vector<Item> kept;
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (marked[index]) kept.push_back(std::move(items[index]));
  }
  items = std::move(kept);
}

std::vector<std::size_t> indices_after(const std::vector<bool>& marked) {
  std::vector<std::size_t> indices(marked.size());
  for (std::size_t index = 1; index < marked.size(); ++index)
    indices[index] = indices[index - 1] + (marked[index - 1] ? 1 : 0);
  return indices;
}

/// Drops the other reaches, with all that is in them, and the endpoints.
void keep_reaches(Scenario& scenario, const std::vector<bool>& reaches) {
  const std::vector<std::size_t> new_reach = indices_after(reaches);
  std::vector<bool> sources;
  for (Source& source : scenario.sources) {
    sources.push_back(reaches[source.reach]);
    source.reach = new_reach[source.reach];
  }
  const std::vector<std::size_t> new_source = indices_after(sources);
  std::vector<bool> sites;
  for (Site& site : scenario.sites) {
    sites.push_back(reaches[site.reach]);
    site.reach = new_reach[site.reach];
    for (std::size_t& source : site.sources) source = new_source[source];
  }
  for (Reach& reach : scenario.reaches) {
    const bool goes_on = reach.downstream && reaches[*reach.downstream];
    reach.downstream = goes_on ? std::optional(new_reach[*reach.downstream]) : std::nullopt;
  }
  keep_marked(scenario.reaches, reaches);
  keep_marked(scenario.controls.dose_mg_l, reaches);
  keep_marked(scenario.sources, sources);
  keep_marked(scenario.controls.remaining, sources);
  keep_marked(scenario.sites, sites);
  keep_marked(scenario.controls.trains, sites);
  scenario.endpoints.clear();
  scenario.land = nullptr;
  if (!scenario.sediment) return;
  SedimentSettings sediment = *scenario.sediment;
  keep_marked(sediment.reaches, reaches);
  scenario.sediment = std::make_shared<const SedimentSettings>(std::move(sediment));
}

/// A source of nothing, so that a segment ends at the station.
void mark_position(Scenario& scenario, const Station& station) {
  scenario.sources.push_back(
      {.id = "station:" + station.id, .reach = station.reach, .position_m = *station.position_m});
  if (!scenario.controls.remaining.empty())
    scenario.controls.remaining.push_back(PerPollutant<double>::all(1));
}

std::size_t segment_at(const Network& network, std::size_t reach, std::optional<double> position_m) {
  std::size_t segment = network.of_reach[reach].last();
  while (position_m && network.segments[segment].start_m >= *position_m) --segment;
  return segment;
}

DailySeries days_of_sum(const DailySum& sum, std::size_t days) {
  DailySeries values(days);
  sum.fill({0, days}, values);
  return values;
}

}  // namespace

double StationDays::value(Measured measured, std::size_t day) const {
  if (measured == Measured::flow) return daily.flow_m3_s[day];
  if (measured == Measured::ph && !daily.mg_l[Pollutant::ph].empty()) return daily.mg_l[Pollutant::ph][day];
  const DailySeries& mg_l = daily.mg_l[pollutant_of(measured)];
  if (mg_l.empty()) return 0;
  return measured == Measured::ph ? ph_curve.ph(mg_l[day]) : mg_l[day];
}

bool is_simulated(const Scenario& scenario, const Station& station, Measured measured) {
  if (station.source && std::holds_alternative<NoWater>(scenario.sources[*station.source].water))
    return false;
  if (measured == Measured::flow) return true;
  if (station.source &&
      (measured == Measured::ph || measured == Measured::oxygen || measured == Measured::temperature))
    return false;
  return measured < Measured::fe2 || carried_pollutants(scenario).has(pollutant_of(measured));
}

std::vector<bool> catchments_of(const Scenario& scenario, std::span<const std::size_t> mouths) {
  std::vector<bool> inside(scenario.reaches.size());
  for (const std::size_t mouth : mouths) inside[mouth] = true;
  const std::vector<std::size_t> order = headwaters_first(scenario.reaches);
  for (std::size_t left = order.size(); left > 0; --left) {
    const std::optional<std::size_t> below = scenario.reaches[order[left - 1]].downstream;
    if (below && inside[*below]) inside[order[left - 1]] = true;
  }
  return inside;
}

DailyValues discharge_of(const Scenario& scenario, std::size_t source) {
  const Calendar calendar(scenario.period);
  DailySum water(scenario, calendar);
  water.add_water(scenario.sources[source]);
  const DailySeries m3_day = days_of_sum(water, calendar.days());
  DailyValues daily;
  for (const double m3 : m3_day) {
    daily.flow_m3_s.push_back(m3 / kSecondsPerDay);
    daily.dry.push_back(m3 <= 0);
  }
  using enum Pollutant;
  for (const Pollutant pollutant : {net_acidity, fe, al, mn, fe2, chloride, selenium, tss, fecal_coliform}) {
    DailySum load(scenario, calendar);
    load.add_load(scenario.sources[source], pollutant, scenario.controls.remaining_of(source, pollutant),
                  m3_day);
    DailySeries& mg_l = daily.mg_l[pollutant] = days_of_sum(load, calendar.days());
    std::ranges::transform(mg_l, m3_day, mg_l.begin(),
                           [](double g, double m3) { return m3 > 0 ? g / m3 : 0; });
  }
  return daily;
}

std::vector<StationDays> simulate_stations(Scenario scenario, std::span<const Station> stations,
                                           std::span<const Sample> samples) {
  refresh_land(scenario);
  std::vector<bool> wanted(stations.size());
  for (const Sample& sample : samples) wanted[sample.station] = true;
  std::vector<StationDays> days(stations.size());
  std::vector<std::size_t> in_stream;
  std::vector<std::size_t> mouths;
  for (std::size_t index = 0; index < stations.size(); ++index) {
    const Station& station = stations[index];
    if (station.position_m) mark_position(scenario, station);
    if (!wanted[index]) continue;
    days[index].ph_curve = scenario.reaches[station.reach].ph_curve;
    if (station.source) {
      days[index].daily = discharge_of(scenario, *station.source);
    } else {
      in_stream.push_back(index);
      mouths.push_back(station.reach);
    }
  }
  if (in_stream.empty()) return days;

  const std::vector<bool> kept = catchments_of(scenario, mouths);
  const std::vector<std::size_t> new_reach = indices_after(kept);
  keep_reaches(scenario, kept);
  const Model model(scenario);
  std::vector<std::vector<std::size_t>> stations_of_segment(model.network.segments.size());
  for (const std::size_t index : in_stream) {
    const std::size_t segment =
        segment_at(model.network, new_reach[stations[index].reach], stations[index].position_m);
    stations_of_segment[segment].push_back(index);
    days[index].daily.dry = dry_days(model, {segment, false});
    for (const double m3_day : model.flows[segment].outflow_m3_day)
      days[index].daily.flow_m3_s.push_back(m3_day / kSecondsPerDay);
  }
  if (std::ranges::all_of(samples, [](const Sample& sample) { return sample.measured == Measured::flow; }))
    return days;
  ParcelSolver(model).run_all({scenario.controls, model.carried},
                              [&](std::size_t segment, SegmentOutput& output) {
                                for (const std::size_t index : stations_of_segment[segment])
                                  days[index].daily.mg_l = output.outlet_mg_l;
                              });
  return days;
}

}  // namespace loadline::calibration
