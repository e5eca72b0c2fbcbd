#include "bench/swmm_input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "engine/hydrology/cross_section.hpp"

namespace loadline::bench {
namespace {

const DailySeries& runoff_of(const Model& model) {
  return model.scenario.gauges.front().runoff_m_s;
}

DailySeries daily(const Model& model, const DailySum& sum) {
  DailySeries values(model.calendar.days());
  sum.fill({0, values.size()}, values);
  return values;
}

std::string date_text(Date date) {
  const Date::Civil civil = date.civil();
  return fmt::format("{:02}/{:02}/{}", civil.month, civil.day, civil.year);
}

// The form that SWMM gives an inflow: a multiple of a time series, plus a value for each month.
struct Inflow {
  double per_runoff = 0;
  Monthly monthly{};
};

Inflow as_inflow(const Model& model, const DailySeries& values) {
  const DailySeries& runoff = runoff_of(model);
  const Calendar& calendar = model.calendar;
  Inflow inflow;
  double greatest_change = 0;
  for (std::size_t day = 1; day < values.size(); ++day) {
    const double change = runoff[day] - runoff[day - 1];
    if (calendar.month_of(day) != calendar.month_of(day - 1) || change <= greatest_change) continue;
    greatest_change = change;
    inflow.per_runoff = (values[day] - values[day - 1]) / change;
  }
  const auto rest = [&](std::size_t day) { return values[day] - inflow.per_runoff * runoff[day]; };
  const double rounding = 1e-9 * std::ranges::max(values);
  for (std::size_t day = 0; day < values.size(); ++day)
    inflow.monthly[calendar.month_of(day)] = rest(day) > rounding ? rest(day) : 0;
  for (std::size_t day = 0; day < values.size(); ++day) {
    if (std::abs(rest(day) - inflow.monthly[calendar.month_of(day)]) > 2 * rounding)
      throw std::runtime_error("an inflow is not a multiple of the gauge plus a value for each month");
  }
  return inflow;
}

std::string options(const Period& period, int routing_step_s) {
  return fmt::format(
      "[OPTIONS]\nFLOW_UNITS CMS\nFLOW_ROUTING KINWAVE\nIGNORE_RAINFALL YES\nSTART_DATE {0}\nSTART_TIME "
      "00:00\n"
      "REPORT_START_DATE {0}\nEND_DATE {1}\nEND_TIME 00:00\nREPORT_STEP 24:00:00\nWET_STEP 24:00:00\n"
      "DRY_STEP 24:00:00\nROUTING_STEP {2}\n"
      "[REPORT]\nINPUT NO\nCONTROLS NO\nFLOWSTATS NO\nSUBCATCHMENTS NONE\nNODES NONE\nLINKS NONE\n",
      date_text(period.start), date_text(period.end + 1), routing_step_s);
}

// SWMM solves for area as a share of the full section's, so it does best where the banks are no higher than
// they need be.
double full_depth_m(const Model& model, std::size_t segment) {
  const Channel& channel = model.reach_of(segment).channel;
  const double peak_m3_s = std::ranges::max(model.flows[segment].inflow_m3_day) / kSecondsPerDay;
  const CrossSection section = section_at_flow(channel, 1.5 * peak_m3_s);
  return 2 * section.area_m2 / (channel.bottom_width_m + section.top_width_m);
}

std::string channels(const Model& model) {
  const std::vector<Segment>& segments = model.network.segments;
  std::string junctions = "[JUNCTIONS]\n";
  std::string outfalls = "[OUTFALLS]\n";
  std::string conduits = "[CONDUITS]\n";
  std::string sections = "[XSECTIONS]\n";
  std::vector<std::string> below(segments.size());
  std::vector<double> foot_m(segments.size());
  for (std::size_t index = segments.size(); index-- > 0;) {
    const Channel& channel = model.reach_of(index).channel;
    const double head_m = foot_m[index] + channel.slope * segments[index].length_m;
    for (const std::size_t above : segments[index].upstream) {
      below[above] = fmt::format("J{}", index);
      foot_m[above] = head_m;
    }
    if (below[index].empty()) {
      below[index] = fmt::format("O{}", index);
      outfalls += below[index] + " 0 FREE\n";
    }
    junctions += fmt::format("J{} {:.9g}\n", index, head_m);
    conduits += fmt::format("C{0} J{0} {1} {2} {3} 0 0\n", index, below[index], segments[index].length_m,
                            channel.manning_n);
    sections += fmt::format("C{0} TRAPEZOIDAL {1:.4g} {2} {3} {3}\n", index, full_depth_m(model, index),
                            channel.bottom_width_m, channel.side_slope);
  }
  return junctions + outfalls + conduits + sections;
}

std::string inflows(const Model& model) {
  std::string lines = "[INFLOWS]\n";
  std::string patterns = "[PATTERNS]\n";
  const auto add = [&](std::size_t segment, std::string_view name, std::string_view kind,
                       DailySeries values) {
    for (double& value : values) value /= kSecondsPerDay;
    const Inflow inflow = as_inflow(model, values);
    const double peak = std::ranges::max(inflow.monthly);
    lines += fmt::format("J{} {} runoff {} {:.9g} {:.9g}", segment, name, kind, inflow.per_runoff, peak);
    if (std::ranges::min(inflow.monthly) < (1 - 1e-6) * peak) {
      lines += fmt::format(" {}{}", name, segment);
      patterns += fmt::format("{}{} MONTHLY", name, segment);
      for (const double month : inflow.monthly) patterns += fmt::format(" {:.6g}", month / peak);
      patterns += '\n';
    }
    lines += '\n';
  };
  for (std::size_t segment = 0; segment < model.network.segments.size(); ++segment) {
    DailySum water(model.scenario, model.calendar);
    for (const std::size_t source : model.network.segments[segment].sources)
      water.add_water(model.scenario.sources[source]);
    add(segment, "FLOW", "FLOW 1", daily(model, water));
    for (const Pollutant pollutant : kAllocatedPollutants)  // From g/s to mg/s.
      add(segment, name_of(pollutant), "MASS 1000", positive_load(model, segment, pollutant));
  }
  return lines + patterns;
}

// SWMM interpolates. A point at each noon keeps the volume, and is easier on it than a step at midnight.
std::string runoff_series(const Model& model) {
  const DailySeries& runoff = runoff_of(model);
  std::string lines = fmt::format("[TIMESERIES]\nrunoff 0 {:.7g}\n", runoff.front());
  for (std::size_t day = 0; day < runoff.size(); ++day)
    lines += fmt::format("runoff {} {:.7g}\n", 24 * day + 12, runoff[day]);
  return lines + fmt::format("runoff {} {:.7g}\n", 24 * runoff.size() + 12, runoff.back());
}

}  // namespace

DailySeries positive_load(const Model& model, std::size_t segment, Pollutant pollutant) {
  DailySeries g_day(model.calendar.days());
  for (const std::size_t source : model.network.segments[segment].sources) {
    const DailySeries own = daily(model, model.source_load(source, pollutant, 1));
    for (std::size_t day = 0; day < own.size(); ++day) g_day[day] += std::max(0.0, own[day]);
  }
  return g_day;
}

std::string swmm_input(const Model& model, const PerPollutant<double>& loss_per_day, int routing_step_s) {
  std::string pollutants = "[POLLUTANTS]\n";
  for (const Pollutant pollutant : kAllocatedPollutants)
    pollutants += fmt::format("{} MG/L 0 0 0 {:.6g}\n", name_of(pollutant), loss_per_day[pollutant]);
  return options(model.scenario.period, routing_step_s) + channels(model) + pollutants + inflows(model) +
         runoff_series(model);
}

}  // namespace loadline::bench
