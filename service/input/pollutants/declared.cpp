// The pollutants that a scenario declares, and its changes to the ready-made ones.
#include <fmt/core.h>

#include <algorithm>

#include "service/input/sections/pollutant_fields.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

const Field kAddedPollutants{
    .name = "pollutants",
    .form = "a map from name to pollutant",
    .meaning = "[Further pollutants](pollutants.md), and changes to the ready-made ones."};
const Field kCounted{.name = "counted",
                     .form = "true or false",
                     .fallback = "false",
                     .meaning = "It is in counts, as bacteria are, in place of mass."};
const Field kDecay{.name = "decay",
                   .measures = {between(0, 1000, "1/d").usually(0, 50)},
                   .meaning = "The first-order rate at 20 C. None if left out; 0.8 for `fecal_coliform`."};
const Field kTheta{.name = "theta",
                   .measures = {between(1, 1.5).usually(1, 1.15)},
                   .fallback = "1.07",
                   .meaning = "Each degree warmer multiplies the decay by this."};
const Field kAddedSettling{.name = "settling_velocity",
                           .measures = {between(0, 1e5, "m/d")},
                           .fallback = "0",
                           .meaning = "It is lost for good at this over the hydraulic depth."};
const Field kByFlow{
    .name = "tmdl_by_flow",
    .form = "true or false",
    .meaning = "Its TMDL is also given as a function of flow. By default only selenium's is."};
const Schema kAddedSchema{"a pollutant", {&kCounted, &kDecay, &kTheta, &kAddedSettling, &kByFlow}};

// A pollutant's name is a key or a column beside these.
bool is_taken(std::string_view name) {
  for (std::size_t index = 0; index < kPollutantCount; ++index) {
    if (name == name_of(static_cast<Pollutant>(index))) return true;
  }
  for (const Section* section : all_sections()) {
    for (const Schema* schema : section->schemas) {
      if (schema->find(name_of(Pollutant::fe)) != nullptr && schema->find(name) != nullptr) return true;
    }
  }
  return name == "date" || name == "clay" || name == "alkalinity_added";
}

// What was expected of a name that cannot be declared; empty if it can.
std::string_view name_trouble(std::string_view name) {
  constexpr std::size_t kLongest = 20;
  if (name.empty() || name.size() > kLongest || name.front() < 'a' ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string_view::npos)
    return "up to 20 small letters, digits and _, starting with a letter";
  if (is_taken(name)) return "another name; this one is built in";
  for (const std::string_view suffix : {"_a", "_b", "_file", "_column"}) {
    if (name.ends_with(suffix))
      return "a name that does not end in _a, _b, _file or _column, as a source's columns do";
  }
  return {};
}

std::optional<Pollutant> claim_slot(std::string_view name, const Record& record, Scenario& scenario) {
  using enum Pollutant;
  if (const std::string_view expected = name_trouble(name); !expected.empty()) {
    record.error("a pollutant named " + in_quotes(name), expected);
    return std::nullopt;
  }
  const bool counted = record[kCounted].flag().value_or(false);
  for (const Pollutant slot : {declared_1, declared_2, declared_3, declared_4, counted_1, counted_2}) {
    if (is_counted(slot) != counted || !scenario.added[slot].name.empty()) continue;
    scenario.added[slot].name = name;
    return slot;
  }
  record.error("one pollutant too many, " + in_quotes(name),
               "at most 4 in mass and 2 in counts, besides the ready-made ones");
  return std::nullopt;
}

void read_fate(const Record& record, Pollutant pollutant, AddedPollutant& added) {
  if (record[kCounted].given() && !is_declared(pollutant) &&
      record[kCounted].flag() == !is_counted(pollutant))
    record[kCounted].reject(
        fmt::format("{}, as {} is ready-made", is_counted(pollutant), name_of(pollutant)));
  added.tmdl_by_flow = record[kByFlow].flag().value_or(added.tmdl_by_flow);
  if (pollutant == Pollutant::chloride || pollutant == Pollutant::tss) {
    for (const Field* field : {&kDecay, &kTheta, &kAddedSettling}) {
      if (record[*field].given())
        record[*field].reject(pollutant == Pollutant::tss ? "none; tss settles by the rows of 'sediment'"
                                                          : "none; chloride is conservative");
    }
    return;
  }
  added.decay_per_day = record[kDecay].number().value_or(added.decay_per_day);
  added.theta = record[kTheta].number().value_or(added.theta);
  added.settling_m_day = record[kAddedSettling].number().value_or(0) * kSecondsPerDay;
  if (record[kTheta].given() && !record[kDecay].given() && added.decay_per_day == 0)
    record[kTheta].warn("decay as well; without that, this key has no effect");
}

void read_added_pollutants(const Record& top, Draft& draft) {
  for (const Value& member : top[kAddedPollutants].members()) {
    const std::string_view name = trimmed(member.node()->key);
    const Field named{.name = "pollutant " + in_quotes(name)};
    // A name with nothing after it is a conservative pollutant.
    const bool is_bare = !member.is_map() && !member.is_list() && member.raw().empty();
    const Record record(
        is_bare ? Value(member.reading(), named, member.place(), Value::State::absent) : member.as(named),
        kAddedSchema);
    std::optional<Pollutant> pollutant;
    for (const Pollutant ready : cut_pollutants()) {
      if (is_added(ready) && name == name_of(ready)) pollutant = ready;
    }
    if (!pollutant) pollutant = claim_slot(name, record, draft.scenario());
    if (pollutant) read_fate(record, *pollutant, draft.scenario().added[*pollutant]);
  }
}

}  // namespace

const Section kPollutantsSection{{&kAddedPollutants}, {&kAddedSchema}, read_added_pollutants};

}  // namespace loadline
