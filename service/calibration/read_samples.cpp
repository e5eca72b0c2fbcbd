// Stations, and the samples taken at them, as `import samples` prints them.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "service/calibration/reading.hpp"
#include "service/input/sections/controls.hpp"
#include "service/input/text.hpp"
#include "service/report/wording.hpp"

namespace loadline::calibration {
namespace {

constexpr std::size_t kMostStations = 10'000;
constexpr std::size_t kMostSamples = 1'000'000;

const Field kStationId{
    .name = "id", .form = "text", .required = true, .meaning = "Unique among the stations."};
const Field kStationReach{.name = "reach", .form = "a reach's id", .meaning = "For a station in the stream."};
const Field kStationPosition{
    .name = "position",
    .measures = {above(0, 1e7, "m")},
    .meaning = "Below the reach's head, and just above what enters there. The outlet if left out."};
const Field kStationSource{
    .name = "source", .form = "a source's id", .meaning = "Or the discharge that was sampled."};
const Field kStationFlows{
    .name = "flow_file",
    .form = "a table's path",
    .meaning =
        "Daily flows, as `import flow` prints them. Blanks, and days outside the period, are skipped."};

const Field kSampleStation{
    .name = "station", .form = "a station's id", .required = true, .meaning = "Where it was taken."};
const Field kSampleDate{.name = "date",
                        .form = "a date such as 1995-03-04",
                        .meaning = "In the period. Without one the row is set aside."};
// The first are those of Measured, in its order.
const Field kAnalyte{.name = "pollutant",
                     .choices = {"ph",
                                 "net_acidity",
                                 "fe",
                                 "al",
                                 "mn",
                                 "fe2",
                                 "oxygen",
                                 "temperature",
                                 "chloride",
                                 "selenium",
                                 "tss",
                                 "fecal_coliform",
                                 "flow",
                                 "lab_ph",
                                 "acidity",
                                 "hot_acidity",
                                 "alkalinity",
                                 "sulfate",
                                 "conductance",
                                 "nox",
                                 "total_nitrogen",
                                 "total_phosphorus",
                                 "ammonia"},
                     .required = true,
                     .meaning = "`lab_ph` serves on days with no `ph`. Those after it are set aside."};
const Field kFraction{
    .name = "fraction",
    .choices = {"total", "dissolved", "calculated"},
    .fallback = "total",
    .meaning = "Dissolved iron, aluminum and manganese are checked against criteria, but not fitted."};
const Field kResult{.name = "value",
                    .form = "a number, which may follow < or >",
                    .meaning = "The result, or the limit of a censored one."};
const Field kResultUnit{
    .name = "unit", .form = "a unit", .meaning = "mg/L, C or counts/100 mL if left out. A flow needs one."};
const Field kCensored{.name = "censored",
                      .choices = {"false", "true", "above"},
                      .fallback = "false",
                      .meaning = "`true` for a non-detect, and `above` for a result over its limit."};

Measure range_of(Measured measured) {
  if (measured == Measured::ph) return between(-4, 14);
  if (measured == Measured::flow) return between(0, 1e6, "m3/s");
  if (measured == Measured::temperature) return between(-5, 100, "C");
  if (measured == Measured::fecal_coliform) return between(0, 1e12, "counts/100mL");
  if (measured == Measured::oxygen) return between(0, 100, "mg/L");
  return between(measured == Measured::net_acidity ? -1e6 : 0, 1e6, "mg/L");
}

std::optional<Unit> sample_unit(std::string_view text, const Measure& range) {
  if (range.dimension == Dimension::number) return Unit{};  // pH has many spellings of "none".
  if (text.empty())
    return range.dimension == Dimension::flow ? std::nullopt : std::optional(Unit{range.dimension});
  const std::optional<Unit> unit = find_unit(trimmed(text.substr(0, lower_case(text).find(" as "))));
  return unit && unit->dimension == range.dimension ? unit : std::nullopt;
}

void read_result(const Record& record, Sample& sample) {
  const Value value = record[kResult];
  std::string_view text = value.text().value_or("");
  if (text.empty()) return;
  if (text.front() == '<' || text.front() == '>') {
    sample.censoring = text.front() == '<' ? Censoring::below : Censoring::above;
    text = trimmed(text.substr(1));
  }
  const Measure range = range_of(sample.measured);
  const std::optional<NumberAndUnit> written = split_quantity(text);
  if (!written || (sample.measured == Measured::ph && !parse_number(text))) {
    value.reject(kResult.form);
    return;
  }
  const std::string_view unit_text = written->unit.empty() ? record[kResultUnit].raw() : written->unit;
  const std::optional<Unit> unit = sample_unit(unit_text, range);
  if (!unit) {
    record.error(fmt::format("{} for {}", unit_text.empty() ? "no unit" : "the unit " + in_quotes(unit_text),
                             key_of(sample.measured)),
                 usual_units(range.dimension));
    return;
  }
  sample.value = unit->to_base(written->number);
  if (sample.value >= range.least && sample.value <= range.most) return;
  value.reject(fmt::format("{} {}", key_of(sample.measured), range.range_text));
}

class SampleReader {
 public:
  SampleReader(bool skip_others, Draft& draft, Monitoring& monitoring)
      : skip_others_(skip_others), draft_(draft), monitoring_(monitoring) {}

  void read_stations(const Value& rows) {
    if (!for_each_record(rows, station_schema(), kMostStations,
                         [&](const Record& record) { read_station(record); }))
      stations_.mark_incomplete();
  }

  void read_samples(const Value& rows) {
    for (const Value& item : rows.items())
      refuse_unit_in_heading(item.is_map() ? nullptr : item.table(), rows);
    for_each_record(rows, sample_schema(), kMostSamples, [&](const Record& record) { read_sample(record); });
  }

  void finish() {
    const DateOrder order = date_order();
    std::vector<Sample> in_laboratory;
    std::set<std::pair<std::size_t, std::size_t>> in_field;
    for (Undated& row : rows_) {
      if (!place_in_period(row, order)) continue;
      (row.use == Use::dissolved ? monitoring_.dissolved
       : row.use == Use::lab_ph  ? in_laboratory
                                 : monitoring_.samples)
          .push_back(row.sample);
      if (row.use == Use::result && row.sample.measured == Measured::ph)
        in_field.emplace(row.sample.station, row.sample.day);
    }
    std::ranges::copy_if(in_laboratory, std::back_inserter(monitoring_.samples), [&](const Sample& sample) {
      return !in_field.contains({sample.station, sample.day});
    });
    for (const auto& [why, count] : set_aside_)
      monitoring_.notes.push_back(fmt::format("Set aside: {} {}.", counted(count, "result", "results"), why));
  }

 private:
  enum class Use : std::uint8_t { result, dissolved, lab_ph };
  /// Dates are read last, as any one of them may show the order of day and month.
  struct Undated {
    Sample sample;
    Value date;
    Use use;
  };

  static void refuse_unit_in_heading(const Table* table, const Value& rows) {
    const std::optional<std::size_t> column =
        table != nullptr ? table->find_column(kResult.name) : std::nullopt;
    if (column && !table->columns()[*column].unit_text.empty()) {
      rows.reading().diagnostics.error(table->header_place(), "a unit in the heading of 'value'",
                                       "a column named 'unit', since pollutants differ in theirs");
    }
  }

  void read_station(const Record& record) {
    const Value id = record[kStationId];
    const Value position = record[kStationPosition];
    stations_.add(id.id(), id.place(), id.reading().diagnostics);
    const std::optional<std::size_t> reach = draft_.reaches.resolve(record[kStationReach]);
    Station& station =
        monitoring_.stations.emplace_back(Station{std::string(id.raw()), reach.value_or(0), position.number(),
                                                  draft_.sources.resolve(record[kStationSource])});
    if (!record[kStationReach].given() && !record[kStationSource].given() && !record.has_unknown_key())
      record.error(fmt::format("station {} on no reach", in_quotes(id.raw())),
                   "a reach, or the source that it samples");
    if (station.source) {
      station.reach = draft_.scenario().sources[*station.source].reach;
      if (reach && *reach != station.reach)
        record[kStationReach].reject("a blank, or the reach that its source enters");
      if (position.given()) position.reject("a blank at a source");
    } else if (reach && station.position_m) {
      const double length_m = draft_.scenario().reaches[*reach].length_m;
      if (length_m > 0 && *station.position_m > length_m * (1 + 1e-9))
        position.reject(fmt::format("at most the length of its reach, {:g} m", length_m));
      station.position_m = std::min(*station.position_m, length_m);
    }
    if (record[kStationFlows].given()) read_daily_flows(record[kStationFlows]);
  }

  void read_daily_flows(const Value& file) {
    const Value no_column(file.reading(), kStationFlows, file.place(), Value::State::absent);
    const std::optional<DailyRecord> record = draft_.flow_series.whole_record(file, no_column);
    if (!record || !draft_.period) return;
    const std::size_t before = monitoring_.samples.size();
    for (std::size_t day = 0; day < draft_.period->days() && before < kMostSamples; ++day) {
      const int index = draft_.period->date_of(day) - record->start;
      if (index < 0 || index >= std::ssize(record->values)) continue;
      if (const double m3_s = record->values[static_cast<std::size_t>(index)]; !std::isnan(m3_s))
        monitoring_.samples.push_back({monitoring_.stations.size() - 1, day, Measured::flow, m3_s});
    }
    if (record->dimension != Dimension::flow) {
      file.reject("flows, and not depths of runoff");
    } else if (before >= kMostSamples) {
      file.reject(fmt::format("at most {} daily flows at all the stations", kMostSamples));
    } else if (monitoring_.samples.size() == before) {
      file.reject("a flow on some day of the period");
    }
  }

  // Why a row that has no mistake is not used; empty if it is.
  std::string_view why_set_aside(const Record& record, std::optional<std::size_t> analyte) const {
    if (analyte > kMeasuredCount) return "of quantities that the model does not carry";
    if (skip_others_ && !stations_.find(without_guard(record[kSampleStation].raw())))
      return "from other stations";
    if (!record[kResult].given() && record[kCensored].choice() > 0U) return "censored, with no limit";
    return record[kSampleDate].given() ? "" : "with no date";
  }

  void read_sample(const Record& record) {
    const std::optional<std::size_t> analyte = record[kAnalyte].choice();
    const bool is_dissolved = record[kFraction].choice() == 1U;
    if (const std::string_view why = why_set_aside(record, analyte); !why.empty()) {
      if (++set_aside_[why] == 1 && why == "with no date" && !record.has_unknown_key())
        record[kSampleDate].warn("a date; samples without one are set aside");
      return;
    }
    const std::optional<std::size_t> station = resolve_guarded(record[kSampleStation], stations_);
    if (!record[kResult].given()) record.report_missing(kResult, kResult.form);
    if (!analyte) return;
    const bool is_lab_ph = *analyte == kMeasuredCount;
    Sample sample{.station = station.value_or(0),
                  .measured = is_lab_ph ? Measured::ph : static_cast<Measured>(*analyte),
                  .censoring = static_cast<Censoring>(record[kCensored].choice().value_or(0))};
    read_result(record, sample);
    const bool is_metal = sample.measured >= Measured::fe && sample.measured <= Measured::mn;
    rows_.push_back({sample, record[kSampleDate],
                     is_lab_ph                  ? Use::lab_ph
                     : is_metal && is_dissolved ? Use::dissolved
                                                : Use::result});
  }

  DateOrder date_order() const {
    if (rows_.empty()) return DateOrder::month_first;
    if (const std::optional<DateOrder> set = rows_.front().date.reading().files.table_options().date_order)
      return *set;
    const Value* doubtful = nullptr;
    for (const Undated& row : rows_) {
      const std::optional<Date> month_first =
          parse_date(without_time_of_day(row.date.raw()), DateOrder::month_first);
      const std::optional<Date> day_first =
          parse_date(without_time_of_day(row.date.raw()), DateOrder::day_first);
      if (month_first.has_value() != day_first.has_value())
        return month_first ? DateOrder::month_first : DateOrder::day_first;
      if (month_first != day_first && doubtful == nullptr) doubtful = &row.date;
    }
    if (doubtful != nullptr) {
      doubtful->reading().diagnostics.report(Severity::note, doubtful->place(),
                                             "dates that could be read either way, and read them month first",
                                             "date_order: day_first in the scenario if that is wrong");
    }
    return DateOrder::month_first;
  }

  bool place_in_period(Undated& row, DateOrder order) {
    const std::optional<Date> date = parse_date(without_time_of_day(row.date.raw()), order);
    if (!date) row.date.reject(kSampleDate.form);
    if (!date || !draft_.period) return false;
    const Period& period = *draft_.period;
    if (!(*date < period.start) && !(period.end < *date)) {
      row.sample.day = static_cast<std::size_t>(*date - period.start);
      return true;
    }
    if (skip_others_) {
      ++set_aside_["from outside the period"];
    } else {
      row.date.reject(fmt::format("a day of the period, {} to {}; or 'skip_others: true' under calibration",
                                  format_date(period.start), format_date(period.end)));
    }
    return false;
  }

  bool skip_others_;
  Draft& draft_;
  Monitoring& monitoring_;
  NameIndex stations_{"the id of one of the stations"};
  std::vector<Undated> rows_;
  std::map<std::string_view, std::size_t> set_aside_;
};

}  // namespace

const Schema& station_schema() {
  static const Schema schema{
      "stations",
      {&kStationId, &kStationReach, &kStationPosition, &kStationSource, &kStationFlows, &notes_field()}};
  return schema;
}

const Schema& sample_schema() {
  static const Schema schema{"samples",
                             {&kSampleStation, &kSampleDate, &kAnalyte, &kFraction, &kResult, &kResultUnit,
                              &kCensored, &notes_field()}};
  return schema;
}

void read_monitoring(const Value& stations, const Value& samples, bool skip_others, Draft& draft,
                     Monitoring& monitoring) {
  SampleReader reader(skip_others, draft, monitoring);
  reader.read_stations(stations);
  reader.read_samples(samples);
  reader.finish();
}

}  // namespace loadline::calibration
