#include "service/ph_tmdl/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "optimizer/hydrogen_ion/ion_load.hpp"
#include "service/input/file_kind.hpp"
#include "service/input/limits.hpp"
#include "service/input/name_index.hpp"
#include "service/input/sha256.hpp"
#include "service/input/text.hpp"
#include "service/ph_tmdl/keys.hpp"
#include "service/report/numbers.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

/// The paper's value for the most conductive streams of the coal fields.
constexpr double kCautiousCoefficient = 0.83;
constexpr std::size_t kMostPhRows = 1'000'000;

std::optional<double> read_conductance_us_cm(const Value& value) {
  constexpr auto kScales = std::to_array<std::pair<std::string_view, double>>(
      {{"us/cm", 1}, {"µs/cm", 1}, {"μs/cm", 1}, {"umho/cm", 1}, {"umhos/cm", 1}, {"ms/cm", 1000}});
  if (!value.text()) return std::nullopt;
  const std::optional<NumberAndUnit> written = split_quantity(value.raw());
  for (const auto& [unit, scale] : kScales) {
    if (!written || !equal_ignoring_case(written->unit, unit)) continue;
    const double us_cm = written->number * scale;
    if (us_cm >= 1 && us_cm <= 1e5) return us_cm;
  }
  return value.reject(describe(value.field()));
}

std::string enough_for_regression(std::string_view what) {
  return fmt::format("at least {} for the regression of {}", kLeastRegressionPoints, what);
}

class PhReader {
 public:
  PhReader(const Value& document, PhStudy& study)
      : top_(document, ph_keys::kTop),
        diagnostics_(document.reading().diagnostics),
        study_(study),
        watershed_(study.watershed) {}

  void read() {
    read_about();
    read_table_options(top_);
    read_subbasins();
    read_critical_flow();
    read_activity();
    read_samples();
    read_permits();
    read_limestone();
    if (diagnostics_.error_count() > 0) return;
    study_.tmdl = find_ph_tmdl(watershed_);
    for (std::size_t index = 0; index < watershed_.subbasins.size(); ++index) check_account(index);
  }

 private:
  void read_about() {
    top_[ph_keys::kFormat].choice();
    study_.name = top_[ph_keys::kName].text().value_or("");
    top_[ph_keys::kDescription].text();
    for (const Value& line : top_[ph_keys::kAssumptions].items())
      study_.assumptions.emplace_back(line.text().value_or(""));
    watershed_.min_ph = top_[ph_keys::kMinPh].number().value_or(0);
  }

  std::string read_id(const Record& row, NameIndex& names) {
    const Value id = row[ph_keys::kId];
    names.add(id.id(), id.place(), diagnostics_);
    return std::string(id.raw());
  }

  void read_subbasins() {
    std::vector<PhSubbasin>& subbasins = watershed_.subbasins;
    std::vector<Value> links;
    const Value rows = top_[ph_keys::kSubbasins];
    const bool complete = for_each_record(rows, ph_keys::kSubbasin, limits::kReaches, [&](const Record& row) {
      subbasins.push_back(
          {.id = read_id(row, subbasins_), .area_m2 = row[ph_keys::kArea].number().value_or(0)});
      links.push_back(row[ph_keys::kDownstream]);
    });
    if (complete && subbasins.empty()) diagnostics_.error(rows.place(), "no sub-basins", "at least one");
    if (!complete || subbasins.empty()) subbasins_.mark_incomplete();
    for (std::size_t index = 0; index < links.size(); ++index)
      subbasins[index].downstream = subbasins_.resolve(links[index]);
    for (const std::vector<std::size_t>& loop : subbasin_loops(watershed_)) {
      const std::size_t first = *std::ranges::min_element(loop);
      diagnostics_.error(links[first].place(), "a loop through sub-basin " + in_quotes(subbasins[first].id),
                         "every sub-basin to lead to an outlet, whose downstream is blank");
    }
  }

  void read_critical_flow() {
    const Value stated = top_[ph_keys::kCriticalFlow];
    const Value rows = top_[ph_keys::kGauges];
    if (stated.given() && rows.given()) stated.reject("critical_flow or gauges, not both");
    if (!stated.given() && !rows.given())
      top_.error("no critical flow", "critical_flow, or gauges to fit it to");
    if (const std::optional<Quantity> flow = stated.quantity()) {
      double area_m2 = 0;
      for (const PhSubbasin& subbasin : watershed_.subbasins) area_m2 += subbasin.area_m2;
      watershed_.critical_runoff_m_s =
          flow->dimension == Dimension::flow ? flow->value / area_m2 : flow->value;
    }
    NameIndex names("the id of a gauge");
    const bool complete = for_each_record(rows, ph_keys::kGauge, kMostPhRows, [&](const Record& row) {
      watershed_.gauges.push_back({read_id(row, names), row[ph_keys::kGaugeArea].number().value_or(0),
                                   row[ph_keys::kGaugeFlow].number().value_or(0)});
    });
    if (complete && rows.given() && !stated.given() && watershed_.gauges.size() < kLeastRegressionPoints) {
      diagnostics_.error(rows.place(), counted(watershed_.gauges.size(), "gauge", "gauges"),
                         enough_for_regression("flow on area") + ", or a stated critical_flow");
    }
  }

  void read_activity() {
    const Record activity(top_[ph_keys::kActivity], ph_keys::kActivityMap);
    study_.activity_basis = "default";
    double& coefficient = watershed_.activity_coefficient;
    coefficient = kCautiousCoefficient;
    for (const Field* field : ph_keys::kActivityMap.fields) {
      const Value value = activity[*field];
      if (!value.given()) continue;
      if (study_.activity_basis != "default") value.reject("only one of coefficient, conductance and tds");
      study_.activity_basis = field == &ph_keys::kCoefficient ? "stated" : field->name;
    }
    if (const std::optional<double> stated = activity[ph_keys::kCoefficient].number()) coefficient = *stated;
    if (const std::optional<double> us_cm = read_conductance_us_cm(activity[ph_keys::kConductance]))
      coefficient = hydrogen_activity_coefficient(kIonicStrengthPerConductance * *us_cm);
    if (const std::optional<double> mg_l = activity[ph_keys::kTds].number())
      coefficient = hydrogen_activity_coefficient(kIonicStrengthPerTds * *mg_l);
    if (coefficient == 1)
      activity[ph_keys::kCoefficient].warn("less than 1, or there is no margin of safety");
  }

  void read_samples() {
    // A sample with a mistake counts, so that the mistake makes one message.
    std::vector<std::size_t> counts(watershed_.subbasins.size());
    bool all_placed = true;
    const Value rows = top_[ph_keys::kSamples];
    const bool complete = for_each_record(rows, ph_keys::kSample, kMostPhRows, [&](const Record& row) {
      const std::optional<std::size_t> subbasin = subbasins_.resolve(row[ph_keys::kInSubbasin]);
      const std::optional<double> flow_m3_s = row[ph_keys::kSampleFlow].number();
      PhSample sample{subbasin.value_or(0), std::string(row[ph_keys::kDate].text().value_or("")),
                      flow_m3_s.value_or(0)};
      if (flow_m3_s != 0.0) {
        if (flow_m3_s && !row[ph_keys::kPh].given())
          row.report_missing(ph_keys::kPh, "a pH wherever there is flow");
        sample.ph = row[ph_keys::kPh].number();
        sample.acidity_mg_l = row[ph_keys::kAcidity].number();
        if (subbasin) ++counts[*subbasin];
      }
      all_placed = all_placed && subbasin;
      watershed_.samples.push_back(std::move(sample));
    });
    if (complete && all_placed && !rows.reported()) check_sample_counts(counts);
  }

  void check_sample_counts(const std::vector<std::size_t>& counts) {
    for (std::size_t index = 0; index < counts.size(); ++index) {
      const std::string& id = watershed_.subbasins[index].id;
      if (counts[index] >= kLeastRegressionPoints || subbasins_.find(id) != index) continue;
      diagnostics_.error(subbasins_.place_of(index),
                         fmt::format("{} with flow for sub-basin {}",
                                     counted(counts[index], "sample", "samples"), in_quotes(id)),
                         enough_for_regression("load on flow"));
    }
  }

  void read_permits() {
    NameIndex names("the id of a permit");
    for_each_record(top_[ph_keys::kPermits], ph_keys::kPermit, kMostPhRows, [&](const Record& row) {
      watershed_.permits.push_back({read_id(row, names),
                                    subbasins_.resolve(row[ph_keys::kInSubbasin]).value_or(0),
                                    row[ph_keys::kPermitFlow].number().value_or(0),
                                    row[ph_keys::kPermitPh].number().value_or(watershed_.min_ph)});
    });
  }

  void read_limestone() {
    const Record limestone(top_[ph_keys::kLimestone], ph_keys::kLimestoneMap);
    const std::optional<double> least = limestone[ph_keys::kLeastFactor].number();
    const std::optional<double> most = limestone[ph_keys::kMostFactor].number();
    if (least && most && *most < *least) limestone[ph_keys::kMostFactor].reject("no less than least_factor");
    watershed_.least_application = least.value_or(1);
    watershed_.most_application = most.value_or(1);

    const Value a = limestone[ph_keys::kCurveA];
    const Value b = limestone[ph_keys::kCurveB];
    if (a.given() != b.given()) (a.given() ? b : a).reject("both a and b, for CaCO3 = a x H^b in g/d");
    study_.limestone_basis = a.given() || b.given() ? "stated" : "theoretical";
    if (a.given() || b.given()) {
      watershed_.limestone = LimestoneCurve{a.number().value_or(0), b.number().value_or(1)};
    } else if (diagnostics_.error_count() == 0) {
      fit_limestone();
    }
  }

  void fit_limestone() {
    const std::vector<RegressionPoint> points = acidity_points(watershed_);
    if (points.empty()) return;
    study_.limestone_basis = "samples";
    watershed_.limestone = fit_limestone_curve(points);
    const Place place = top_[ph_keys::kSamples].place();
    if (points.size() < kLeastRegressionPoints) {
      diagnostics_.error(place, counted(points.size(), "sample", "samples") + " with acidity above 0",
                         enough_for_regression("acidity on hydrogen ion") + ", or a and b under limestone");
    } else if (!watershed_.limestone || watershed_.limestone->b <= 0 ||
               watershed_.limestone->b > ph_keys::kCurveB.measures.front().most) {
      diagnostics_.error(place, "samples whose acidity gives no usable limestone curve",
                         "acid loads that rise with those of hydrogen ion, or a and b under limestone");
    }
  }

  void check_account(std::size_t index) {
    constexpr double kRounding = 1e-9;
    const PhSubbasinResult& result = study_.tmdl.subbasins[index];
    const PhAccount& own = result.incremental;
    const std::string id = in_quotes(watershed_.subbasins[index].id);
    if (own.wla_kg_yr > own.tmdl_kg_yr * (1 + kRounding)) {
      diagnostics_.error(subbasins_.place_of(index),
                         fmt::format("permits that take {}% of the TMDL of sub-basin {}",
                                     readable_number(100 * own.wla_kg_yr / own.tmdl_kg_yr), id),
                         "at most 100%: a higher min_ph for them, or a critical flow that includes theirs");
    }
    if (own.existing_kg_yr < -kRounding * result.cumulative.existing_kg_yr) {
      diagnostics_.report(Severity::warning, subbasins_.place_of(index),
                          fmt::format("less hydrogen ion leaving sub-basin {} than entering it", id),
                          "more, as a rule; it gets no reduction, and those above it get no credit");
    }
  }

  Record top_;
  Diagnostics& diagnostics_;
  PhStudy& study_;
  PhWatershed& watershed_;
  NameIndex subbasins_{"the id of a sub-basin"};
};

void read_ph_document(YamlNode& document, Reading& reading, PhStudy& study) {
  const Field whole{.name = "file"};
  document.line = std::max<std::size_t>(document.line, 1);
  const Value value(reading, whole, document);
  if (!value.is_map()) {
    value.reject("YAML with the keys subbasins, samples, and gauges or critical_flow");
  } else if (const YamlNode* reaches = document.find("reaches"); reaches && !document.find("subbasins")) {
    reading.diagnostics.error(
        reading.files.place_of(*reaches), "a scenario of reaches",
        "subbasins and samples; run `loadline simulate` or `loadline allocate` on this file");
  } else {
    PhReader(value, study).read();
  }
}

}  // namespace

bool holds_ph_study(const std::filesystem::path& path) {
  Reading reading;
  const std::optional<YamlNode> document = reading.files.open_scenario(path);
  return document && ph_tmdl_key(*document) != nullptr;
}

PhStudy read_ph_study(const std::filesystem::path& path) {
  Reading reading;
  PhStudy study;
  std::optional<YamlNode> document = reading.files.open_scenario(path);
  if (document) read_ph_document(*document, reading, study);
  if (reading.diagnostics.error_count() > 0) throw InputError(reading.files.listed_diagnostics());

  study.warnings = reading.files.listed_diagnostics();
  study.inputs = reading.files.finish(*document);
  std::vector<std::string_view> parts;
  parts.reserve(study.inputs.size());
  for (const InputFile& input : study.inputs) parts.emplace_back(input.bytes);
  study.sha256 = sha256_of(parts);
  return study;
}

std::span<const Schema* const> ph_study_schemas() {
  static constexpr std::array kSchemas{&ph_keys::kTop,         &ph_keys::kGauge,  &ph_keys::kActivityMap,
                                       &ph_keys::kSubbasin,    &ph_keys::kSample, &ph_keys::kPermit,
                                       &ph_keys::kLimestoneMap};
  return kSchemas;
}

}  // namespace loadline
