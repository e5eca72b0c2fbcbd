#include "service/import_quality/outlet_months.hpp"

#include <algorithm>

#include "service/import_quality/acidity.hpp"

namespace loadline::quality {
namespace {

Sample sample_of(const std::string& id, const DmrMonth& month, Account& account) {
  Sample sample;
  sample.station = id;
  sample.line = month.line;
  for (const auto& [result, standing] : month.best) {
    sample.results.push_back(result);
    if (result.censoring == Censoring::below) account.count("Assumed half the limit, for values marked '<'");
    if (standing != Standing::monthly_mean && !is_ph(result.analyte)) {
      account.count("Assumed that a maximum or other statistic is the mean, in months that report none",
                    analyte_name(result.analyte));
    }
  }
  return sample;
}

void average_flows(OutletMonths& months) {
  Monthly sums_m3_s{};
  Monthly years{};
  for (const auto& [key, month] : months.reported) {
    if (!month.flow_m3_s) continue;
    sums_m3_s[static_cast<std::size_t>(key % 12)] += *month.flow_m3_s;
    years[static_cast<std::size_t>(key % 12)] += 1;
  }
  double sum_m3_s = 0;
  double known = 0;
  for (std::size_t month = 0; month < years.size(); ++month) {
    if (years[month] == 0) continue;
    months.calendar_m3_s[month] = sums_m3_s[month] / years[month];
    sum_m3_s += *months.calendar_m3_s[month];
    known += 1;
  }
  if (known > 0) months.annual_m3_s = sum_m3_s / known;
}

}  // namespace

Date first_day_of(int month) {
  return Date::of(month / 12, month % 12 + 1, 1);
}

OutletMonths months_of(const std::string& id, const DmrOutlet& outlet, std::string_view file,
                       Account& account, Diagnostics& diagnostics) {
  OutletMonths months;
  for (const auto& [key, reports] : outlet.months) {
    Sample sample = sample_of(id, reports, account);
    OutletMonths::Month& month = months.reported[key];
    if (const Result* flow = sample.find(Analyte::flow)) {
      month.flow_m3_s = flow->estimate();
    } else if (reports.no_discharge && sample.results.empty()) {  // What was sampled did flow.
      month.flow_m3_s = 0;
      account.count("Took as zero flow months of no discharge (code C)", id);
    }
    const auto is_quality = [](const Result& result) { return result.analyte != Analyte::flow; };
    if (std::ranges::any_of(sample.results, is_quality))
      settle_net_acidity(sample, file, account, diagnostics);
    month.quality = source_quality(sample);
  }
  average_flows(months);
  QualityMean quality;
  for (const auto& [key, month] : months.reported) {
    const int days = first_day_of(key + 1) - first_day_of(key);
    quality.add(month.quality, days * month.flow_m3_s.value_or(months.annual_m3_s.value_or(0)));
  }
  months.mean_quality = quality.mean();
  return months;
}

}  // namespace loadline::quality
