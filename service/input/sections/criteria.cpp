// Ready-made criteria, as endpoints.
#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "service/input/criteria_sets.hpp"
#include "service/input/limits.hpp"
#include "service/input/sections/policy_fields.hpp"

namespace loadline {
namespace {

constexpr std::size_t kMostCriteriaRows = 100;

std::vector<std::string_view> criteria_set_names() {
  std::vector<std::string_view> names;
  for (const CriteriaSet& set : criteria_sets()) names.push_back(set.name);
  return names;
}

const Field kCriteria{.name = "criteria",
                      .form = kRowsForm,
                      .meaning = "Published criteria, by name. They add to `endpoints`."};
const Field kCriteriaName{
    .name = "name", .choices = criteria_set_names(), .required = true, .meaning = "The state, year and use."};
const Field kCriteriaMargin{.name = "margin",
                            .measures = {between(0, 99, "%")},
                            .fallback = "0",
                            .meaning = "The margin of safety on each concentration."};
const Field kCriteriaPhMargin{.name = "ph_margin",
                              .measures = {between(0, 1.5)},
                              .fallback = "0",
                              .meaning = "The margin on both ends of the range of pH."};
const Field kCriteriaReaches{.name = "reaches",
                             .form = "a list of ids and tags",
                             .meaning = "Where they apply; everywhere if left out."};
const Field kCriteriaOmit{.name = "omit",
                          .choices = {"fe", "al", "mn", "oxygen", "ph"},
                          .form = "a list of these",
                          .meaning = "Criteria of the set that are left out."};
const Field kAllowExceedances{
    .name = "allow_exceedances",
    .form = "true or false",
    .fallback = "true",
    .meaning = "With `false`, the rule's one excursion in three years is not allowed."};
const Schema kCriteriaSchema{"criteria",
                             {&kCriteriaName, &kCriteriaMargin, &kCriteriaPhMargin, &kCriteriaReaches,
                              &kCriteriaOmit, &kAllowExceedances, &notes_field()}};

// What a row does to its set.
struct CriteriaUse {
  Margin margin;
  Margin ph_margin;
  std::vector<std::size_t> reaches;
  std::vector<std::string_view> omitted;
  bool allow_exceedances = true;
};

CriteriaUse read_criteria_use(const Record& record, const Draft& draft) {
  return {.margin = {.amount = record[kCriteriaMargin].number().value_or(0), .is_share = true},
          .ph_margin = {.amount = record[kCriteriaPhMargin].number().value_or(0)},
          .reaches = read_judged_reaches(record[kCriteriaReaches], draft),
          .omitted = read_choices(record[kCriteriaOmit]),
          .allow_exceedances = record[kAllowExceedances].flag().value_or(true)};
}

// Uses overlap, and most have the same range of pH. A reach is judged against it once.
void add_where_new(Endpoint endpoint, std::vector<Endpoint>& endpoints) {
  const auto terms = [](const Endpoint& of) {
    return std::tuple(of.name(), of.min, of.max, of.margin.amount, of.average_days,
                      of.exceedances.has_value(), of.basis);
  };
  for (const Endpoint& earlier : endpoints) {
    if (terms(earlier) != terms(endpoint)) continue;
    std::erase_if(endpoint.reaches,
                  [&](std::size_t reach) { return std::ranges::binary_search(earlier.reaches, reach); });
  }
  if (!endpoint.reaches.empty()) endpoints.push_back(std::move(endpoint));
}

void check_criterion(const Value& name, const CriteriaSet& set, const Endpoint& endpoint, Draft& draft) {
  if (draft.period && endpoint.average_days > draft.period->judged_days())
    name.reject(fmt::format("a period with {} judged days or more, for its means", endpoint.average_days));
  for (const Bound bound : {Bound::min, Bound::max})
    warn_of_ph_beyond_curve(name, bound, endpoint, draft.scenario());
  if (endpoint.pollutant != Pollutant::al || !set.aluminum_is_dissolved || endpoint.is_dissolved) return;
  note_assumption(
      name,
      fmt::format(
          "{} limits dissolved aluminum, which only equilibrium chemistry simulates. Total aluminum is held "
          "to that limit, which may cut more than the rule needs.",
          set.name),
      draft);
}

void read_criteria_row(const Record& record, Draft& draft, std::vector<Endpoint>& endpoints) {
  const Value name = record[kCriteriaName];
  const std::optional<std::size_t> choice = name.choice();
  const CriteriaUse use = read_criteria_use(record, draft);
  if (!choice) return;
  const CriteriaSet& set = criteria_sets()[*choice];
  const std::string citation = fmt::format("The criteria {} are {}.", set.name, set.source);
  if (std::ranges::count(draft.file.assumptions, citation) == 0) draft.file.assumptions.push_back(citation);
  const PollutantSet carried = carried_pollutants(draft.scenario());
  for (Endpoint endpoint : set.criteria) {
    if (!carried.has(endpoint.pollutant) || std::ranges::count(use.omitted, endpoint.name()) > 0) continue;
    endpoint.is_dissolved = endpoint.pollutant == Pollutant::al && set.aluminum_is_dissolved &&
                            draft.scenario().chemistry.equilibrium;
    endpoint.margin = endpoint.is_ph ? use.ph_margin : use.margin;
    endpoint.reaches = use.reaches;
    if (!use.allow_exceedances) endpoint.exceedances.reset();
    check_criterion(name, set, endpoint, draft);
    add_where_new(std::move(endpoint), endpoints);
  }
}

void read_criteria(const Record& top, Draft& draft) {
  std::vector<Endpoint> named;
  for_each_record(top[kCriteria], kCriteriaSchema, kMostCriteriaRows,
                  [&](const Record& record) { read_criteria_row(record, draft, named); });
  if (named.empty()) return;
  std::vector<Endpoint>& endpoints = draft.scenario().endpoints;
  std::ranges::move(named, std::back_inserter(endpoints));
  std::size_t pairs = 0;
  for (const Endpoint& endpoint : endpoints) pairs += endpoint.reaches.size();
  if (pairs > limits::kEndpointReaches)
    top[kCriteria].reject(
        fmt::format("at most {} pairs of an endpoint and a reach", limits::kEndpointReaches));
}

}  // namespace

const Section kCriteriaSection{{&kCriteria}, {&kCriteriaSchema}, read_criteria};

}  // namespace loadline
