// `loadline import samples`
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "service/import/download.hpp"
#include "service/import/importer.hpp"
#include "service/import_quality/acidity.hpp"
#include "service/import_quality/sample_readers.hpp"
#include "service/import_quality/source_table.hpp"
#include "service/input/text.hpp"
#include "service/report/csv_writer.hpp"
#include "service/report/wording.hpp"

namespace loadline::quality {
namespace {

SampleOptions sample_options(const Request& request, std::string_view file) {
  SampleOptions options;
  options.table = table_options_of(request);
  options.station = request.value("station").value_or(std::filesystem::path(file).stem().string());
  options.prefix = lower_case(request.value("prefix").value_or(""));
  std::ranges::replace(options.prefix, ' ', '_');
  options.flow_unit = request.value("flow-unit").value_or("");
  if (!options.flow_unit.empty() && !unit_for(Analyte::flow, options.flow_unit)) {
    throw UsageError(fmt::format("found --flow-unit {}; expected {}", in_quotes(options.flow_unit),
                                 usual_units(Dimension::flow)));
  }
  return options;
}

void keep_station(std::vector<Sample>& samples, const std::string& station, Account& account) {
  if (!samples.empty() && std::ranges::count(samples, station, &Sample::station) == 0) {
    throw UsageError(fmt::format("found --station {}; expected one from the file, such as {}",
                                 in_quotes(station), in_quotes(samples.front().station)));
  }
  for (const Sample& sample : samples) {
    if (sample.station != station) account.count("Skipped samples of other stations", sample.station);
  }
  std::erase_if(samples, [&](const Sample& sample) { return sample.station != station; });
}

std::string what_was_read(const std::vector<Sample>& samples, Account& account) {
  std::set<std::string_view> stations;
  std::set<Date> dates;
  std::size_t results = 0;
  for (const Sample& sample : samples) {
    stations.insert(sample.station);
    if (sample.date) dates.insert(*sample.date);
    results += sample.results.size();
    for (const Result& result : sample.results) {
      if (result.censoring == Censoring::none) continue;
      account.count(result.value
                        ? "Kept censored results at their limits; a calculation takes half of a lower one"
                        : "Kept censored results that have no limit; a calculation takes 0");
    }
  }
  const std::string period =
      dates.empty() ? "" : ", from " + format_date(*dates.begin()) + " to " + format_date(*dates.rbegin());
  return fmt::format("Read {} in {} at {}{}.", counted(results, "result", "results"),
                     counted(samples.size(), "sample", "samples"),
                     counted(stations.size(), "station", "stations"), period);
}

std::string samples_csv(const std::vector<Sample>& samples) {
  constexpr auto kCensored = std::to_array<std::string_view>({"false", "true", "above"});
  std::string csv = "station,date,pollutant,fraction,value,unit,censored\n";
  for (const Sample& sample : samples) {
    const std::string start =
        csv_field(sample.station) + ',' + (sample.date ? format_date(*sample.date) : "");
    for (const Result& result : sample.results) {
      csv += fmt::format("{},{},{}", start, analyte_name(result.analyte), fraction_name(result.fraction));
      append_field(csv, result.value);
      csv += fmt::format(",{},{}\n", printed_unit(result.analyte),
                         kCensored[static_cast<std::size_t>(result.censoring)]);
    }
  }
  return csv;
}

// A station's mean flow and flow-weighted quality. A sample without a flow is given the mean.
void append_station_means(std::string& csv, const std::vector<const Sample*>& samples, Account& account) {
  double flows_m3_s = 0;
  double gauged = 0;
  for (const Sample* sample : samples) {
    if (const Result* flow = sample->find(Analyte::flow)) {
      flows_m3_s += flow->estimate();
      gauged += 1;
    }
  }
  const std::optional<double> mean_m3_s = gauged > 0 ? std::optional(flows_m3_s / gauged) : std::nullopt;
  if (!mean_m3_s)
    account.count("Left the flow for you to fill in, at stations with none", samples[0]->station);
  QualityMean quality;
  for (const Sample* sample : samples) {
    const Result* flow = sample->find(Analyte::flow);
    quality.add(source_quality(*sample), flow != nullptr ? flow->estimate() : mean_m3_s.value_or(0));
  }
  append_field(csv, mean_m3_s);
  for (const std::optional<double> mg_l : quality.mean()) {
    append_field(csv, mg_l);
    if (!mg_l)
      account.count("Left blank, which a scenario takes as none, net acidities and total metals",
                    samples[0]->station);
  }
}

std::string stations_csv(const std::vector<Sample>& samples, const Request& request, Account& account) {
  const ReachChoice reaches(request);
  std::map<std::string, std::vector<const Sample*>> by_station;
  for (const Sample& sample : samples) by_station[sample.station].push_back(&sample);
  std::vector<std::string_view> ids;
  std::string csv = fmt::format("id,reach,category,flow (m3/s),{},notes\n", kQualityHeadings);
  for (const auto& [station, own] : by_station) {
    ids.emplace_back(station);
    if (reaches.reach_of(station).empty()) {
      account.count("Skipped stations that --reach does not name", station);
      continue;
    }
    csv += fmt::format("{},{},{}", csv_field(station), csv_field(reaches.reach_of(station)),
                       csv_field(request.value("category").value_or("abandoned")));
    append_station_means(csv, own, account);
    csv += ',' + csv_field("Flow-weighted means of " + counted(own.size(), "sample", "samples")) + '\n';
  }
  reaches.check_against(ids);
  return csv;
}

Imported import_samples(std::string_view bytes, std::string_view file, const Request& request,
                        Diagnostics& diagnostics) {
  const SampleOptions options = sample_options(request, file);
  const std::optional<Table> table = read_table(bytes, file, diagnostics, options.table);
  if (!table) return {};
  Account account;
  const bool is_long = is_long_layout(*table);
  std::vector<Sample> samples =
      (is_long ? read_long_layout : read_wide_layout)(*table, options, account, diagnostics);
  if (samples.empty() && !is_long) {
    diagnostics.error(table->header_place(), "no results",
                      "a Water Quality Portal download, or columns such as 'pH' and 'Total Fe (mg/L)'; "
                      "--prefix reads headings such as 'in_pH'");
  }
  if (request.value("station")) keep_station(samples, options.station, account);
  Imported imported;
  imported.notes.push_back(what_was_read(samples, account));
  const bool hot = request.value("hot-acidity") == "true";
  for (Sample& sample : samples) {
    for (Result& result : sample.results) {
      if (hot && result.analyte == Analyte::acidity) result.analyte = Analyte::hot_acidity;
    }
    settle_net_acidity(sample, file, account, diagnostics);
  }
  if (request.value("drop-flagged") == "true") {
    const std::size_t dropped = std::erase_if(samples, [](const Sample& sample) { return sample.flagged; });
    imported.notes.push_back("Dropped " + counted(dropped, "flagged sample.", "flagged samples."));
  }
  std::ranges::stable_sort(samples, [](const Sample& left, const Sample& right) {
    if (left.station != right.station) return left.station < right.station;
    return left.date.value_or(Date{}) < right.date.value_or(Date{});
  });
  imported.csv = request.value("reach") ? stations_csv(samples, request, account) : samples_csv(samples);
  account.append_to(imported.notes);
  return imported;
}

}  // namespace
}  // namespace loadline::quality

namespace loadline {

Importer samples_importer() {
  using enum ValueKind;
  return {"samples",
          "samples.csv",
          {{"station", "ID", "The station to take, or that of a sheet which names none", text, {}},
           {"prefix", "TEXT", "samples: also read the columns whose headings start with this", text, {}},
           {"flow-unit", "UNIT", "samples: the unit of a sheet's flows, if it gives none", text, {}},
           {"hot-acidity", "", "samples: 'acidity' is by hot peroxide, and so already net", flag, {}},
           {"drop-flagged", "", "samples: leave out those whose two acidities disagree", flag, {}},
           quality::reach_option(),
           quality::category_option()},
          quality::import_samples};
}

}  // namespace loadline
