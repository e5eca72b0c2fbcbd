// The water quality that must be met.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "service/import/low_flow_name.hpp"
#include "service/input/limits.hpp"
#include "service/input/sections/low_flows.hpp"
#include "service/input/sections/policy_fields.hpp"
#include "service/input/sections/pollutant_fields.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

std::vector<Pollutant> judged_pollutants() {
  std::vector<Pollutant> judged(all_pollutants().begin(), all_pollutants().end());
  judged.insert(judged.end(), {Pollutant::ph, Pollutant::al_dissolved});
  return judged;
}

const Field kEndpoints{
    .name = "endpoints", .form = kRowsForm, .meaning = "The water quality that must be met."};
const Field kPollutant{.name = "pollutant",
                       .choices = pollutant_names(judged_pollutants()),
                       .required = true,
                       .meaning = "What is judged."};
const Field kMin{.name = "min",
                 .form = "a concentration, a temperature or a pH",
                 .meaning = "The criterion. Give one or both."};
const Field kMax{.name = "max", .form = kMin.form, .meaning = kMin.meaning};
const Field kMargin{.name = "margin",
                    .form = "a share such as 5%, or an amount in the criterion's unit",
                    .fallback = "0",
                    .meaning = "The margin of safety, by which each criterion is tightened."};
const Field kAverage{.name = "average",
                     .measures = {between(1, limits::kDays, "d")},
                     .fallback = "1 d",
                     .meaning = "Judges the trailing mean over so many days."};
const Field kPercentile{.name = "percentile",
                        .measures = {between(0, 100)},
                        .meaning = "Judges this percentile of the days, in place of the worst day."};
const Field kExceedances{.name = "exceedances",
                         .form = "a whole number and a time, such as 1 per 3 yr",
                         .meaning = "Excursions that are allowed. Not with `percentile`."};
const Field kAlong{.name = "along",
                   .form = "true or false",
                   .fallback = "false",
                   .meaning = "Judges the worst point along the reach, in place of its outlet."};
const Field kBelowFlow{.name = "below_flow",
                       .measures = {between(0, 1e6, "m3/s")},
                       .form = "a low flow such as 7Q10",
                       .fallback = "0",
                       .meaning = "Leaves out days when the reach's own flow is under it."};
const Field kJudgedReaches{.name = "reaches",
                           .form = "a list of ids and tags",
                           .meaning = "Where it applies; everywhere if left out."};
const Field kBasis{
    .name = "basis",
    .choices = {name_of(CriterionBasis::acute), name_of(CriterionBasis::chronic),
                name_of(CriterionBasis::human_health)},
    .meaning = "The kind of criterion, for permit limits. It does not change how days are judged."};
const Schema kEndpointSchema{"endpoints",
                             {&kPollutant, &kMin, &kMax, &kMargin, &kAverage, &kPercentile, &kExceedances,
                              &kAlong, &kBelowFlow, &kJudgedReaches, &kBasis, &notes_field()}};

// Criteria and margins take the units and range of what is judged.
std::optional<Quantity> read_in(const Value& value, std::vector<Measure> measures) {
  const Field field{.name = value.field().name, .measures = std::move(measures)};
  return value.as(field).quantity();
}

std::optional<double> read_criterion(const Value& value, const Endpoint& endpoint) {
  const double least_mg_l = endpoint.pollutant == Pollutant::net_acidity ? -1e6 : 0;
  const bool is_metal_or_acid =
      endpoint.pollutant != Pollutant::oxygen && endpoint.pollutant != Pollutant::temperature;
  const Measure amount =
      is_metal_or_acid ? between(least_mg_l, 1e6, "mg/L") : concentration_of(endpoint.pollutant);
  const std::optional<Quantity> criterion = read_in(value, {endpoint.is_ph ? between(0, 14) : amount});
  return criterion ? std::optional(criterion->value) : std::nullopt;
}

// A share of a temperature would depend on its scale, so that margin is in degrees.
Margin read_margin(const Value& margin, const Endpoint& endpoint) {
  if (endpoint.pollutant == Pollutant::temperature) {
    const Field field{.name = kMargin.name, .measures = {between(-100, 100, "C")}};
    const double degrees = margin.as(field).difference().value_or(0);
    if (degrees < 0) margin.reject("0 degrees or more");
    return {.amount = degrees};
  }
  const std::optional<Quantity> amount =
      read_in(margin, {endpoint.is_ph ? between(0, 7) : between(0, 1e6, "mg/L"), between(0, 99, "%")});
  return amount ? Margin{.amount = amount->value, .is_share = amount->dimension == Dimension::share}
                : Margin{};
}

void read_limits(const Record& record, Endpoint& endpoint) {
  if (!record[kMin].given() && !record[kMax].given())
    record.error("an endpoint without a criterion", "min, max or both");
  endpoint.min = read_criterion(record[kMin], endpoint);
  endpoint.max = read_criterion(record[kMax], endpoint);
  const Value margin = record[kMargin];
  endpoint.margin = read_margin(margin, endpoint);

  const bool is_metal =
      endpoint.pollutant != Pollutant::net_acidity && endpoint.pollutant != Pollutant::temperature;
  if (endpoint.min && endpoint.max && *endpoint.min > *endpoint.max) {
    record[kMin].reject(fmt::format("no more than max, {:g}", *endpoint.max));
  } else if (endpoint.min && endpoint.max && endpoint.target(Bound::min) > endpoint.target(Bound::max)) {
    margin.reject("a margin that leaves room between min and max");
  } else if (is_metal && endpoint.max && !endpoint.margin.is_share && endpoint.margin.amount > 0 &&
             endpoint.margin.amount >= *endpoint.max) {
    margin.reject(fmt::format("less than max, {:g} mg/L; write a share with %", *endpoint.max));
  }
}

// "1 per 3 yr", "2 per year"
std::optional<Exceedances> read_exceedances(const Value& value) {
  if (!value.text()) return std::nullopt;
  const std::optional<NumberAndUnit> count = split_quantity(value.raw());
  if (!count || count->number < 0 || count->number > limits::kDays ||
      count->number != std::floor(count->number) || !lower_case(count->unit).starts_with("per ")) {
    return value.reject(kExceedances.form);
  }
  const std::string time(count->unit.substr(4));
  const std::optional<Quantity> days = parse_quantity(split_quantity(time) ? time : "1 " + time);
  if (!days || days->dimension != Dimension::duration || days->value < 1)
    return value.reject(kExceedances.form);
  return Exceedances{.count = count->number, .years = days->value / kDaysPerYear};
}

double read_below_flow(const Value& value) {
  // 7Q10, 30Q5 and their like differ by reach, and are set later.
  const std::optional<NumberAndUnit> parts = split_quantity(value.raw());
  if (parts && lower_case(parts->unit).starts_with('q')) {
    if (!parse_low_flow(value.raw())) value.reject(kLowFlowForm);
    return 0;
  }
  return value.number().value_or(0);
}

void read_statistic(const Record& record, const std::optional<Period>& period, Endpoint& endpoint) {
  endpoint.average_days = record[kAverage].whole_days().value_or(1);
  if (period && endpoint.average_days > period->judged_days()) {
    record[kAverage].reject(fmt::format("at most the {} days that are judged", period->judged_days()));
  }
  endpoint.percentile = record[kPercentile].number();
  if (endpoint.percentile > 0 && endpoint.percentile < 1)
    record[kPercentile].warn("a percentile out of 100, such as 95");
  endpoint.exceedances = read_exceedances(record[kExceedances]);
  if (endpoint.percentile && endpoint.exceedances)
    record.error("both percentile and exceedances", "at most one of them");
  endpoint.along = record[kAlong].flag().value_or(false);
  endpoint.below_flow_m3_s = read_below_flow(record[kBelowFlow]);
}

void report_no_reach(const Value& name, const Draft& draft) {
  if (!draft.reaches.complete() || !draft.tags_complete) return;
  constexpr std::size_t kMostSearched = 1000;
  std::vector<std::string_view> known;
  for (const auto& tag : draft.reaches_by_tag) {
    if (known.size() < kMostSearched) known.push_back(tag.first);
  }
  const std::optional<std::string_view> nearest = nearest_name(name.raw(), known);
  name.reading().diagnostics.error(
      name.place(), fmt::format("{}, which matches no reach", in_quotes(name.raw())),
      "the id or tag of a reach" + (nearest ? fmt::format("; did you mean {}?", in_quotes(*nearest)) : ""));
}

void check_is_carried(const Value& value, Pollutant pollutant, PollutantSet carried, const Draft& draft) {
  const bool is_from_sources = pollutant == Pollutant::fe2 || is_added(pollutant);
  if (carried.has(pollutant) || (is_from_sources && !draft.sources.complete())) return;
  value.reject(fmt::format(
      "one that the stream carries; {} needs {}", name_of(pollutant),
      is_added(pollutant) ? "a source or background that has it" : what_turns_on(*process_of(pollutant))));
}

Endpoint read_endpoint(const Record& record, PollutantSet carried, const Draft& draft) {
  Endpoint endpoint;
  const Scenario& scenario = draft.file.scenario;
  if (const std::optional<Pollutant> judged =
          read_pollutant(record[kPollutant], judged_pollutants(), scenario)) {
    endpoint.is_ph = judged == Pollutant::ph;
    endpoint.is_dissolved = judged == Pollutant::al_dissolved;
    if (!endpoint.is_ph) endpoint.pollutant = endpoint.is_dissolved ? Pollutant::al : *judged;
    endpoint.declared_name = scenario.added[*judged].name;
    if (endpoint.is_dissolved && !draft.file.scenario.chemistry.equilibrium)
      record[kPollutant].reject(fmt::format("al, or {}", what_turns_on(Process::equilibrium)));
    check_is_carried(record[kPollutant], endpoint.pollutant, carried, draft);
    read_limits(record, endpoint);
  }
  read_statistic(record, draft.period, endpoint);
  endpoint.reaches = read_judged_reaches(record[kJudgedReaches], draft);
  if (const std::optional<std::size_t> basis = record[kBasis].choice())
    endpoint.basis = static_cast<CriterionBasis>(*basis);
  warn_of_ph_beyond_curve(record[kMin], Bound::min, endpoint, draft.file.scenario);
  warn_of_ph_beyond_curve(record[kMax], Bound::max, endpoint, draft.file.scenario);
  return endpoint;
}

void read_endpoints(const Record& top, Draft& draft) {
  const PollutantSet carried = carried_pollutants(draft.scenario());
  std::size_t judged = 0;
  ReachLowFlows low_flows;
  std::vector<Endpoint>& endpoints = draft.scenario().endpoints;
  for_each_record(top[kEndpoints], kEndpointSchema, limits::kEndpoints, [&](const Record& record) {
    if (judged > limits::kEndpointReaches) return;
    Endpoint endpoint = read_endpoint(record, carried, draft);
    judged += endpoint.reaches.size();
    if (const std::optional<LowFlowStatistic> statistic = parse_low_flow(record[kBelowFlow].raw())) {
      std::ranges::move(low_flows.split(endpoint, record[kBelowFlow], *statistic, draft),
                        std::back_inserter(endpoints));
    } else {
      endpoints.push_back(std::move(endpoint));
    }
    if (judged > limits::kEndpointReaches) {
      record.error("too many endpoints",
                   fmt::format("at most {} pairs of an endpoint and a reach", limits::kEndpointReaches));
    }
  });
}

}  // namespace

std::vector<std::size_t> read_judged_reaches(const Value& names, const Draft& draft) {
  const std::size_t count = draft.file.scenario.reaches.size();
  std::vector<std::size_t> reaches(names.given() ? 0 : count);
  std::iota(reaches.begin(), reaches.end(), 0);
  if (names.is_list() && names.node()->items.empty())
    names.reject("at least one id or tag; leave it out for all reaches");

  // An id may hold spaces.
  const bool is_one_name = draft.reaches.find(names.raw()) || draft.reaches_by_tag.contains(names.raw());
  std::set<std::string_view> seen;
  for (const Value& name : is_one_name ? names.items() : names.words()) {
    if (!name.text() || !seen.insert(name.raw()).second) continue;
    const std::optional<std::size_t> reach = draft.reaches.find(name.raw());
    const auto tagged = draft.reaches_by_tag.find(name.raw());
    if (reach) reaches.push_back(*reach);
    if (tagged != draft.reaches_by_tag.end()) {
      reaches.insert(reaches.end(), tagged->second.begin(), tagged->second.end());
    } else if (!reach) {
      report_no_reach(name, draft);
    }
  }
  std::sort(reaches.begin(), reaches.end());
  reaches.erase(std::unique(reaches.begin(), reaches.end()), reaches.end());
  return reaches;
}

// Paired points are level beyond their ends, so a target out there always passes or always fails.
void warn_of_ph_beyond_curve(const Value& limit, Bound bound, const Endpoint& endpoint,
                             const Scenario& scenario) {
  if (!endpoint.is_ph || !endpoint.criterion(bound) || scenario.chemistry.equilibrium) return;
  const double target = endpoint.target(bound);
  for (const std::size_t index : endpoint.reaches) {
    const PhCurve& curve = scenario.reaches[index].ph_curve;
    if (curve.points.empty() ||
        std::abs(bound == Bound::min ? curve.most_acidity_mg_l(target) : curve.least_acidity_mg_l(target)) <
            PhCurve::kUnboundedMgL)
      continue;
    return limit.warn(fmt::format(
        "a target inside the ph_curve of reach {}, pH {:g} to {:g}; no load can change this verdict",
        in_quotes(scenario.reaches[index].id), curve.points.back().ph, curve.points.front().ph));
  }
}

const Section kEndpointsSection{{&kEndpoints}, {&kEndpointSchema}, read_endpoints};

}  // namespace loadline
