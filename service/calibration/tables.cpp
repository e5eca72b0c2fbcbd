// The tables of a calibration.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "optimizer/parameters/scenario_parameter.hpp"
#include "service/calibration/results.hpp"
#include "service/report/wording.hpp"

namespace loadline::calibration {
namespace {

constexpr auto kTrials =
    std::to_array<std::pair<Trial, std::string_view>>({{Trial::before, "before"},
                                                       {Trial::calibration, "calibration"},
                                                       {Trial::held_out_before, "held out, before"},
                                                       {Trial::held_out, "held out"},
                                                       {Trial::left_out, "left out"}});

Cell text_cell(std::string_view text) {
  return text.empty() ? Cell() : Cell(std::string(text));
}

Cell censoring_cell(Censoring censoring) {
  return text_cell(censoring == Censoring::none ? "" : censoring == Censoring::below ? "<" : ">");
}

ShownUnit parameter_unit(std::string_view name, UnitSystem units) {
  const std::string_view unit = quantity_named(name)->unit;
  if (unit == "m") return {"um", unit_named("um")};
  return unit == "kg/yr" ? shown_unit(ColumnKind::yearly_load, units) : ShownUnit{unit};
}

ResultTable parameters_table(const CalibrationStudy& study, UnitSystem units) {
  constexpr ColumnKind kNumber = ColumnKind::number;
  ResultTable table{"parameters",
                    "Fitted values",
                    {{"parameter"},
                     {"unit"},
                     {"start", kNumber},
                     {"value", kNumber},
                     {"low_95", kNumber},
                     {"high_95", kNumber},
                     {"min", kNumber},
                     {"max", kNumber},
                     {"caution"}}};
  for (const FittedValue& fitted : study.found.fitting.values) {
    const ShownUnit shown = parameter_unit(fitted.name, units);
    const auto cell = [&](std::optional<double> value) {
      return value ? Cell(shown.unit.from_base(*value)) : Cell();
    };
    table.add({fitted.name, text_cell(shown.name), cell(fitted.start), cell(fitted.value), cell(fitted.low),
               cell(fitted.high), cell(fitted.least), cell(fitted.most), text_cell(caution_about(fitted))});
  }
  return table;
}

void add_agreements(const CalibrationStudy& study, const Cell& station,
                    std::span<const Comparison> comparisons, UnitSystem units, ResultTable& table) {
  const Measured measured = comparisons.front().sample.measured;
  for (const auto& [trial, name] : kTrials) {
    const Agreement fit = agreement_of(pairs_of(study, comparisons, trial, units));
    if (fit.count == 0) continue;
    table.add({station, text_cell(key_of(measured)), text_cell(unit_shown(measured, units).name),
               text_cell(name), static_cast<double>(fit.count), cell_or_blank(fit.s), cell_or_blank(fit.r2),
               cell_or_blank(fit.bias), cell_or_blank(fit.bias_share), cell_or_blank(fit.nse),
               cell_or_blank(fit.kge)});
  }
}

ResultTable agreement_table(const CalibrationStudy& study, UnitSystem units) {
  constexpr ColumnKind kNumber = ColumnKind::number;
  ResultTable table{"agreement",
                    "Agreement with the samples (no station means all of them)",
                    {{"station"},
                     {"quantity"},
                     {"unit"},
                     {"trial"},
                     {"samples", kNumber},
                     {"s", kNumber},
                     {"r2", kNumber},
                     {"bias", kNumber},
                     {"relative_bias", ColumnKind::share},
                     {"nse", kNumber},
                     {"kge", kNumber}}};
  for (std::size_t index = 0; index < kMeasuredCount; ++index) {
    const std::vector<Comparison> all = comparisons_of(study.found, static_cast<Measured>(index));
    if (!all.empty() && all.front().sample.station != all.back().sample.station)
      add_agreements(study, Blank(), all, units, table);
  }
  for (const std::span<const Comparison> series : series_of(study.found))
    add_agreements(study, study.stations()[series.front().sample.station].id, series, units, table);
  return table;
}

ResultTable curves_table(const CalibrationStudy& study) {
  constexpr ColumnKind kNumber = ColumnKind::number;
  ResultTable table{"curves",
                    "pH curves and power laws, against their own samples",
                    {{"reach"},
                     {"source"},
                     {"quantity"},
                     {"a", kNumber},
                     {"b", kNumber},
                     {"points", kNumber},
                     {"samples", kNumber},
                     {"s", kNumber},
                     {"r2", kNumber}}};
  for (const Relation& relation : study.found.fitting.relations) {
    Row row;
    if (const auto* law = std::get_if<NewLaw>(&relation.fitted)) {
      row = {Blank(), relation.place, text_cell(key_of(relation.measured)), law->law.a, law->law.b, Blank()};
    } else if (const PhCurve& curve = std::get<NewCurve>(relation.fitted).curve; curve.points.empty()) {
      row = {relation.place, Blank(), text_cell("ph"), curve.a, curve.b, Blank()};
    } else {
      row = {relation.place, Blank(), text_cell("ph"),
             Blank(),        Blank(), static_cast<double>(curve.points.size())};
    }
    const Agreement& fit = relation.agreement;
    row.insert(row.end(), {static_cast<double>(fit.count), cell_or_blank(fit.s), cell_or_blank(fit.r2)});
    table.add(std::move(row));
  }
  return table;
}

// Several flows on one day count as their mean.
std::vector<Pair> one_a_day(const std::vector<Pair>& flows) {
  std::vector<Pair> days;
  double count = 0;
  for (const Pair& flow : flows) {
    if (days.empty() || days.back().date != flow.date) {
      days.push_back(flow);
      count = 0;
    }
    days.back().observed += (flow.observed - days.back().observed) / ++count;
  }
  return days;
}

ResultTable comparisons_table(const CalibrationStudy& study, UnitSystem units) {
  constexpr ColumnKind kNumber = ColumnKind::number;
  ResultTable table{"comparisons",
                    "Each sample, beside its simulated value",
                    {{"station"},
                     {"date", ColumnKind::date},
                     {"quantity"},
                     {"unit"},
                     {"trial"},
                     {"censored"},
                     {"observed", kNumber},
                     {"before", kNumber},
                     {"simulated", kNumber},
                     {"left_out", kNumber}}};
  for (const Comparison& each : study.found.comparisons) {
    const Sample& sample = each.sample;
    const auto [name, unit] = unit_shown(sample.measured, units);
    table.add({study.stations()[sample.station].id, study.date_of(sample), text_cell(key_of(sample.measured)),
               text_cell(name), text_cell(each.held_out ? "held out" : "calibration"),
               censoring_cell(sample.censoring), unit.from_base(sample.value), unit.from_base(each.before),
               unit.from_base(each.after), each.left_out ? Cell(unit.from_base(*each.left_out)) : Cell()});
  }
  return table;
}

// How far a sample is known to lie beyond a criterion. A dissolved metal shows only the least that the total
// can be, and a censored result only one side.
std::optional<double> distance_beyond(const Sample& sample, bool is_dissolved, Bound bound,
                                      double criterion) {
  const bool is_max = bound == Bound::max;
  if (sample.censoring == (is_max ? Censoring::below : Censoring::above) || (is_dissolved && !is_max))
    return std::nullopt;
  const double distance = is_max ? sample.value - criterion : criterion - sample.value;
  return distance > 0 || (distance == 0 && sample.censoring != Censoring::none) ? std::optional(distance)
                                                                                : std::nullopt;
}

std::optional<Row> exceedance_of(const ScenarioFile& input, const Sample& sample, bool is_dissolved,
                                 std::span<const Endpoint* const> endpoints, UnitSystem units) {
  if (sample.measured == Measured::flow) return std::nullopt;
  const Station& station = input.monitoring->stations[sample.station];
  const auto [unit_name, unit] = unit_shown(sample.measured, units);
  std::optional<Row> row;
  double furthest = -1;
  for (const Endpoint* endpoint : endpoints) {
    if (endpoint->pollutant != pollutant_of(sample.measured) ||
        endpoint->is_ph != (sample.measured == Measured::ph) || (endpoint->is_dissolved && !is_dissolved))
      continue;
    for (const Bound bound : {Bound::min, Bound::max}) {
      const std::optional<double> criterion = endpoint->criterion(bound);
      const std::optional<double> distance =
          criterion ? distance_beyond(sample, is_dissolved, bound, *criterion) : std::nullopt;
      if (!distance || *distance <= furthest) continue;
      furthest = *distance;
      row = Row{station.id,
                input.scenario.period.date_of(sample.day),
                (is_dissolved ? "dissolved " : "") + std::string(key_of(sample.measured)),
                censoring_cell(sample.censoring),
                unit.from_base(sample.value),
                text_cell(unit_name),
                text_cell(name_of(bound)),
                unit.from_base(*criterion),
                statistic_of(*endpoint, bound)};
    }
  }
  return row;
}

}  // namespace

ShownUnit unit_shown(Measured measured, UnitSystem units) {
  if (measured == Measured::ph) return {"s.u."};
  if (measured == Measured::flow) return shown_unit(ColumnKind::flow, units);
  if (measured == Measured::fecal_coliform) return shown_unit(ColumnKind::count_concentration, units);
  return shown_unit(measured == Measured::temperature ? ColumnKind::temperature : ColumnKind::concentration,
                    units);
}

std::string_view plain_name_of(Measured measured) {
  if (measured == Measured::ph) return "pH";
  return measured == Measured::flow ? "flow" : plain_name(pollutant_of(measured));
}

std::string caution_about(const FittedValue& value) {
  if (value.unseen) return "no sample responds to it";
  std::vector<std::string> reasons;
  if (value.at_least || value.at_most)
    reasons.emplace_back(value.at_least ? "at its lower bound" : "at its upper bound");
  if (!value.confused_with.empty()) {
    reasons.push_back(fmt::format("cannot be told from {}", fmt::join(value.confused_with, ", ")));
  } else if (value.weak) {
    reasons.emplace_back("poorly fixed by the samples");
  }
  return fmt::format("{}", fmt::join(reasons, "; "));
}

std::vector<Pair> pairs_of(const CalibrationStudy& study, std::span<const Comparison> comparisons,
                           Trial trial, UnitSystem units) {
  std::vector<Pair> pairs;
  if (comparisons.empty()) return pairs;
  const Unit unit = unit_shown(comparisons.front().sample.measured, units).unit;
  for (const Comparison& each : comparisons) {
    if (each.held_out != (trial == Trial::held_out || trial == Trial::held_out_before)) continue;
    const bool is_before = trial == Trial::before || trial == Trial::held_out_before;
    const std::optional<double> simulated = trial == Trial::left_out ? each.left_out
                                            : is_before              ? each.before
                                                                     : each.after;
    if (simulated)
      pairs.push_back(
          {study.date_of(each.sample), unit.from_base(each.sample.estimate()), unit.from_base(*simulated)});
  }
  return pairs;
}

std::vector<std::span<const Comparison>> series_of(const Calibration& found) {
  std::vector<std::span<const Comparison>> series;
  for (auto first = found.comparisons.begin(); first != found.comparisons.end();) {
    const auto end = std::find_if(first, found.comparisons.end(), [&](const Comparison& each) {
      return each.sample.station != first->sample.station || each.sample.measured != first->sample.measured;
    });
    series.emplace_back(first, end);
    first = end;
  }
  return series;
}

std::vector<Comparison> comparisons_of(const Calibration& found, Measured measured) {
  std::vector<Comparison> all;
  std::ranges::copy_if(found.comparisons, std::back_inserter(all),
                       [&](const Comparison& each) { return each.sample.measured == measured; });
  return all;
}

ResultTable volumes_table(const CalibrationStudy& study) {
  ResultTable table{"flow_volumes",
                    "Errors in the volume of flow",
                    {{"station"},
                     {"trial"},
                     {"volume"},
                     {"days", ColumnKind::number},
                     {"error", ColumnKind::share},
                     {"criterion", ColumnKind::share},
                     {"met"}}};
  for (const std::span<const Comparison> series : series_of(study.found)) {
    if (series.front().sample.measured != Measured::flow) continue;
    for (const auto& [trial, name] : kTrials) {
      if (trial != Trial::calibration && trial != Trial::held_out) continue;
      for (const VolumeError& volume :
           volume_errors(one_a_day(pairs_of(study, series, trial, UnitSystem::si)))) {
        if (!volume.error) continue;
        table.add({study.stations()[series.front().sample.station].id, text_cell(name),
                   text_cell(volume.name), static_cast<double>(volume.days), *volume.error, volume.criterion,
                   text_cell(std::abs(*volume.error) <= volume.criterion ? "yes" : "no")});
      }
    }
  }
  return table;
}

ResultTable exceedances_table(const ScenarioFile& input, UnitSystem units) {
  const Monitoring& monitoring = *input.monitoring;
  std::vector<std::vector<const Endpoint*>> of_reach(input.scenario.reaches.size());
  for (const Endpoint& endpoint : input.scenario.endpoints) {
    for (const std::size_t reach : endpoint.reaches) of_reach[reach].push_back(&endpoint);
  }
  ResultTable table{"exceedances",
                    "Samples that break a criterion",
                    {{"station"},
                     {"date", ColumnKind::date},
                     {"quantity"},
                     {"censored"},
                     {"value", ColumnKind::number},
                     {"unit"},
                     {"bound"},
                     {"criterion", ColumnKind::number},
                     {"applies_to"}}};
  for (const std::vector<Sample>* samples : {&monitoring.samples, &monitoring.dissolved}) {
    for (const Sample& sample : *samples) {
      const Station& station = monitoring.stations[sample.station];
      if (station.source) continue;
      std::optional<Row> row =
          exceedance_of(input, sample, samples == &monitoring.dissolved, of_reach[station.reach], units);
      if (row) table.add(std::move(*row));
    }
  }
  return table;
}

std::vector<ResultTable> calibration_tables(const CalibrationStudy& study, UnitSystem units) {
  return {
      parameters_table(study, units), agreement_table(study, units),   curves_table(study),
      volumes_table(study),           comparisons_table(study, units), exceedances_table(study.input, units)};
}

}  // namespace loadline::calibration
