// Reaches that need no margin of safety, because effluent is the stream.
#include <fmt/core.h>

#include <algorithm>

#include "optimizer/allocation/margins.hpp"
#include "service/input/sections/policy_fields.hpp"
#include "service/input/sections/pollutant_fields.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

const Field kNoMargin{.name = "no_margin",
                      .form = "{reaches, effluent_share, pollutants}",
                      .meaning = "Where the endpoints have no margin of safety."};
const Field kWaivedReaches{.name = "reaches", .form = "a list of ids and tags", .meaning = "These reaches."};
const Field kEffluentShare{
    .name = "effluent_share",
    .measures = {above(0, 100, "%")},
    .meaning = "And those where point sources are at least this share of the water on some judged day."};
const Field kWaivedPollutants{
    .name = "pollutants",
    .choices = {"net_acidity", "fe", "al", "mn", "ph", "chloride", "selenium", "tss", "fecal_coliform"},
    .form = "a list of these and of declared ones",
    .meaning = "Whose margins are waived. By default the three metals."};
const Schema kNoMarginSchema{"no_margin", {&kWaivedReaches, &kEffluentShare, &kWaivedPollutants}};

// Marks the reaches that effluent dominates, and says which they are.
void mark_effluent_reaches(const Value& value, double least_share, Draft& draft, std::vector<bool>& waived) {
  constexpr std::size_t kMostNamed = 20;
  const std::vector<double> shares = greatest_effluent_shares(draft.scenario());
  std::size_t count = 0;
  std::string names;
  for (std::size_t reach = 0; reach < shares.size(); ++reach) {
    if (shares[reach] < least_share * (1 - 1e-12)) continue;
    waived[reach] = true;
    if (++count <= kMostNamed)
      names += (count > 1 ? ", " : "") + in_quotes(draft.scenario().reaches[reach].id);
  }
  if (count > kMostNamed) names += fmt::format(" and {} more", count - kMostNamed);
  note_assumption(value,
                  fmt::format("The margin is waived where effluent reaches {:g}% of the water: {}.",
                              100 * least_share, count > 0 ? names : "nowhere"),
                  draft);
}

void read_no_margin(const Record& top, Draft& draft) {
  if (!top[kNoMargin].given()) return;
  const Record record(top[kNoMargin], kNoMarginSchema);
  const Value named = record[kWaivedReaches];
  const Value share = record[kEffluentShare];
  if (top[kNoMargin].is_map() && !named.given() && !share.given() && !record.has_unknown_key())
    record.error("no_margin without any reach", "reaches, effluent_share or both");
  std::vector<bool> waived(draft.scenario().reaches.size());
  if (named.given()) {
    for (const std::size_t reach : read_judged_reaches(named, draft)) waived[reach] = true;
  }
  std::vector<std::string_view> pollutants{"fe", "al", "mn"};
  Field listed = kWaivedPollutants;
  for (const Pollutant declared : with_declared({}, draft.scenario()))
    listed.choices.push_back(draft.scenario().name_of(declared));
  if (record[kWaivedPollutants].given()) pollutants = read_choices(record[kWaivedPollutants].as(listed));
  const std::optional<double> least_share = share.number();
  if (share.reading().diagnostics.error_count() > 0) return;  // A draft with mistakes cannot be routed.

  if (least_share) mark_effluent_reaches(share, *least_share, draft, waived);
  std::vector<Endpoint>& endpoints = draft.scenario().endpoints;
  for (std::size_t index = 0, count = endpoints.size(); index < count; ++index) {
    if (std::ranges::count(pollutants, endpoints[index].name()) > 0) waive_margin(endpoints, index, waived);
  }
}

}  // namespace

const Section kNoMarginSection{{&kNoMargin}, {&kNoMarginSchema}, read_no_margin};

}  // namespace loadline
