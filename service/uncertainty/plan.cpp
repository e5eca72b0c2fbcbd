#include "service/uncertainty/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "service/input/sections/section.hpp"
#include "service/input/text.hpp"
#include "service/uncertainty/setting_reader.hpp"

namespace loadline {
namespace {

constexpr std::size_t kMostInputs = 5000;
constexpr std::size_t kMostSweeps = 100;
constexpr std::string_view kSettingForm = "a setting";

const Field kUncertaintyMap{.name = "uncertainty",
                            .form = "{members, seed, inputs, sweeps}",
                            .meaning = "What is [not known exactly](uncertainty.md)."};
const Field kMembers{.name = "members",
                     .measures = {between(0, kMostMembers)},
                     .meaning = "Simulations in an ensemble: 0 for none, or at least 10."};
const Field kSeed{.name = "seed",
                  .measures = {between(0, 1e9)},
                  .fallback = "1",
                  .meaning = "The same seed gives the same members."};
const Field kInputs{
    .name = "inputs", .form = kRowsForm, .meaning = "What varies, in place of all the assumed spreads."};
const Field kSweeps{.name = "sweeps", .form = kRowsForm, .meaning = "What is swept, in place of `flow`."};
const Schema kPlanSchema{"uncertainty", {&kMembers, &kSeed, &kInputs, &kSweeps}};

const Field kVaried{
    .name = "parameter", .form = "a parameter's name", .required = true, .meaning = "What is varied."};
const Field kDistribution{.name = "distribution",
                          .choices = {"normal", "lognormal", "uniform", "loguniform", "triangular"},
                          .required = true,
                          .meaning = "Its shape."};
const Field kMean{.name = "mean", .form = kSettingForm, .meaning = "Of a normal; as given by default."};
const Field kSd{.name = "sd", .form = kSettingForm, .meaning = "A normal's standard deviation."};
const Field kMedian{
    .name = "median", .form = kSettingForm, .meaning = "Of a lognormal; as given by default."};
const Field kCv{
    .name = "cv", .measures = {above(0, 1000, "%")}, .meaning = "A lognormal's coefficient of variation."};
const Field kLeast{.name = "min",
                   .form = kSettingForm,
                   .meaning = "The ends of the other three. They truncate a normal or a lognormal."};
const Field kMost{.name = "max", .form = kSettingForm, .meaning = kLeast.meaning};
const Field kMode{.name = "mode", .form = kSettingForm, .meaning = "A triangle's peak; as given by default."};
const Field kEach{.name = "each",
                  .form = "true or false",
                  .fallback = "false",
                  .meaning = "Draws for each source, site or reach by itself. Otherwise they move together."};
const Schema kInputSchema{"an uncertain input",
                          {&kVaried, &kDistribution, &kMean, &kSd, &kMedian, &kCv, &kLeast, &kMost, &kMode,
                           &kEach, &notes_field()}};

const Field kFrom{.name = "from",
                  .form = kSettingForm,
                  .meaning = "The ends. By default 10% and 200%; for `ph_shift`, -1 and 1."};
const Field kTo{.name = "to", .form = kSettingForm, .meaning = kFrom.meaning};
const Field kSteps{
    .name = "steps", .measures = {between(2, 1000)}, .fallback = "20", .meaning = "Evenly spaced settings."};
const Schema kSweepSchema{"a sweep", {&kVaried, &kFrom, &kTo, &kSteps, &notes_field()}};

std::optional<std::size_t> read_whole(const Value& value) {
  const std::optional<double> number = value.number();
  if (!number) return std::nullopt;
  if (*number != std::round(*number)) return value.reject("a whole number");
  return static_cast<std::size_t>(*number);
}

std::optional<std::size_t> read_members(const Value& value) {
  const std::optional<std::size_t> members = read_whole(value);
  if (members > 0 && members < 10) return value.reject("at least 10, or 0 for no ensemble");
  return members;
}

/// The keys that a kind of distribution takes besides min and max.
struct DistributionKeys {
  const Field* centre = nullptr;
  const Field* spread = nullptr;
};

DistributionKeys keys_of(DistributionKind kind) {
  if (kind == DistributionKind::normal) return {&kMean, &kSd};
  if (kind == DistributionKind::lognormal) return {&kMedian, &kCv};
  return {kind == DistributionKind::triangular ? &kMode : nullptr};
}

// Reports the keys that are missing or out of place, and the numbers that cannot be read.
Distribution read_numbers(const Record& record, DistributionKind kind, SettingReader& reader) {
  const std::string_view name = kDistribution.choices[static_cast<std::size_t>(kind)];
  const DistributionKeys keys = keys_of(kind);
  const auto require = [&](const Field& field, std::string_view why = "") {
    if (!record[field].given() && !record.has_unknown_key())
      record.error(fmt::format("a {} distribution without {}", name, field.name),
                   field.name + std::string(why));
  };
  for (const Field* field : {&kMean, &kSd, &kMedian, &kCv, &kMode}) {
    if (field != keys.centre && field != keys.spread && record[*field].given())
      record[*field].reject(fmt::format("no {} in a {} distribution", field->name, name));
  }
  Distribution distribution{kind};
  distribution.least = reader.read(record[kLeast]).value_or(distribution.least);
  distribution.most = reader.read(record[kMost]).value_or(distribution.most);
  if (keys.spread != nullptr) {
    require(*keys.spread);
    distribution.spread = (keys.spread == &kCv ? record[kCv].number() : reader.read(record[kSd])).value_or(1);
  } else {
    require(kLeast);
    require(kMost);
  }
  if (keys.centre == nullptr) return distribution;
  const std::optional<double> centre = reader.read(record[*keys.centre]);
  if (reader.takes_values()) require(*keys.centre, " as a value; or write the others as shares, in %");
  distribution.centre = centre.value_or(reader.parameter().is_relative ? 1 : 0);
  return distribution;
}

void check_distribution(const Record& record, const Distribution& distribution, const SettingReader& reader) {
  using enum DistributionKind;
  const auto shown = [&](double setting) { return setting_text(reader.parameter(), setting); };
  const DistributionKind kind = distribution.kind;
  const bool is_bell = kind == normal || kind == lognormal;
  if (distribution.least >= distribution.most) {
    record[kLeast].reject("less than max, " + shown(distribution.most));
  } else if (kind == normal && distribution.spread <= 0) {
    record[kSd].reject("a standard deviation above 0");
  } else if (kind == lognormal && distribution.centre <= 0) {
    record.error("a lognormal distribution with the median " + shown(distribution.centre),
                 "a median above 0");
  } else if (kind == loguniform && distribution.least <= 0) {
    record[kLeast].reject("a min above 0 in a loguniform distribution");
  } else if (kind == triangular &&
             (distribution.centre < distribution.least || distribution.centre > distribution.most)) {
    record.error("a triangular distribution with the mode " + shown(distribution.centre),
                 "a mode from min to max");
  } else if (distribution.share_kept() < 1e-3) {
    record.error("a min and max that cut off nearly all of the distribution",
                 "ends that lie about its centre");
  } else {
    // The one draw in a thousand that lies further out is held to the parameter's limits.
    const double low = is_bell ? distribution.quantile(0.0005) : distribution.least;
    const double high = is_bell ? distribution.quantile(0.9995) : distribution.most;
    if (const std::string why = reader.why_impossible(low, high); !why.empty()) {
      record.error(fmt::format("a distribution that runs from {} to {}", shown(low), shown(high)),
                   why + (is_bell ? "; narrow it, or give it a min and max" : ""));
    }
  }
}

void read_inputs(const Value& rows, const Scenario* scenario, std::vector<UncertainInput>& inputs) {
  const Diagnostics& diagnostics = rows.reading().diagnostics;
  std::set<std::string> names;
  if (rows.is_list() && rows.node()->items.empty())
    rows.reject("at least one input; leave it out for the assumed spreads");
  for_each_record(rows, kInputSchema, kMostInputs, [&](const Record& record) {
    const std::size_t errors = diagnostics.error_count();
    SettingReader reader(record[kVaried], scenario);
    const std::optional<std::size_t> kind = record[kDistribution].choice();
    const bool is_each = record[kEach].flag().value_or(false);
    if (!reader.is_known() || !kind || inputs.size() > kMostInputs) return;
    const Distribution distribution = read_numbers(record, static_cast<DistributionKind>(*kind), reader);
    if (diagnostics.error_count() > errors || record.has_unknown_key()) return;
    check_distribution(record, distribution, reader);

    const UncertainInput whole{reader.parameter(), distribution};
    for (UncertainInput& input :
         is_each&& scenario != nullptr ? one_for_each_place(*scenario, whole) : std::vector{whole}) {
      if (!names.insert(input.parameter.name).second) {
        return record.error("a second distribution for " + in_quotes(input.parameter.name),
                            "each parameter once");
      }
      inputs.push_back(std::move(input));
    }
    if (inputs.size() > kMostInputs) record.error("too many inputs", fmt::format("at most {}", kMostInputs));
  });
}

std::optional<SweepRange> read_sweep(const Value& name, const Value& from, const Value& to,
                                     const Value& steps, const Scenario* scenario) {
  Diagnostics& diagnostics = name.reading().diagnostics;
  const std::size_t errors = diagnostics.error_count();
  SettingReader reader(name, scenario);
  const std::optional<std::size_t> count = read_whole(steps);
  if (!reader.is_known() || !count) return std::nullopt;
  const std::optional<double> low = reader.read(from);
  const std::optional<double> high = reader.read(to);
  if (diagnostics.error_count() > errors) return std::nullopt;
  const bool is_relative = reader.parameter().is_relative;
  const SweepRange range{reader.parameter(), low.value_or(is_relative ? 0.1 : -1),
                         high.value_or(is_relative ? 2 : 1), *count};
  std::string why = range.from < range.to ? reader.why_impossible(range.from, range.to) : "`from` below `to`";
  if (reader.takes_values() && !(low && high)) why = "both `from` and `to`, since one is a value";
  if (why.empty()) return range;
  diagnostics.error(
      name.place(),
      fmt::format("a sweep of {} from {} to {}", in_quotes(range.parameter.name),
                  setting_text(range.parameter, range.from), setting_text(range.parameter, range.to)),
      why);
  return std::nullopt;
}

void read_plan(const Record& top, Draft& draft) {
  const Value section = top[kUncertaintyMap];
  if (!section.given()) return;
  const Scenario* scenario = section.reading().diagnostics.error_count() == 0 ? &draft.scenario() : nullptr;
  const Record record(section, kPlanSchema);
  UncertaintyPlan plan{read_members(record[kMembers]), read_whole(record[kSeed]).value_or(1)};
  read_inputs(record[kInputs], scenario, plan.inputs);
  for_each_record(record[kSweeps], kSweepSchema, kMostSweeps, [&](const Record& row) {
    if (const auto sweep = read_sweep(row[kVaried], row[kFrom], row[kTo], row[kSteps], scenario))
      plan.sweeps.push_back(*sweep);
  });
  draft.file.uncertainty = std::make_shared<const UncertaintyPlan>(std::move(plan));
}

/// A request's flags, as values that are read like those of a scenario.
class FlagValues {
 public:
  explicit FlagValues(const Request& request) : request_(request) {}

  /// `flag` is spelt with its dashes.
  Value of(const char* flag, const Field& field) {
    if (const std::optional<std::string> text = request_.value(flag + 2)) return of(flag, field, *text);
    return {reading_, field, Place{flag},
            field.fallback.empty() ? Value::State::absent : Value::State::fallback};
  }
  Value of(const char* flag, const Field& field, std::string_view text) {
    nodes_.push_back({.kind = YamlNode::Kind::scalar, .text = std::string(text), .flag = flag});
    return {reading_, field, nodes_.back()};
  }
  void throw_if_mistaken() const {
    if (reading_.diagnostics.error_count() > 0) throw InputError(reading_.diagnostics.sorted());
  }

 private:
  const Request& request_;
  Reading reading_;
  std::deque<YamlNode> nodes_;
};

}  // namespace

const Section kUncertaintySection{{&kUncertaintyMap}, {}, read_plan};

std::span<const Schema* const> uncertainty_schemas() {
  static constexpr std::array kSchemas{&kPlanSchema, &kInputSchema, &kSweepSchema};
  return kSchemas;
}

UncertaintyPlan requested_plan(const Request& request, const ScenarioFile& input) {
  UncertaintyPlan plan = input.uncertainty ? *input.uncertainty : UncertaintyPlan();
  FlagValues flags(request);
  if (request.value("members")) plan.members = read_members(flags.of("--members", kMembers));
  if (request.value("seed")) plan.seed = read_whole(flags.of("--seed", kSeed)).value_or(1);
  const bool has_range = request.value("from") || request.value("to") || request.value("steps");
  if (request.value("sweep") || has_range || plan.sweeps.empty()) {
    plan.sweeps.clear();
    const std::string names = request.value("sweep").value_or("flow");
    for (const std::string_view name : split_at(names == "none" ? std::string_view() : names, ",")) {
      const std::optional<SweepRange> sweep =
          read_sweep(flags.of("--sweep", kVaried, name), flags.of("--from", kFrom), flags.of("--to", kTo),
                     flags.of("--steps", kSteps), &input.scenario);
      if (sweep) plan.sweeps.push_back(*sweep);
    }
  }
  flags.throw_if_mistaken();
  if (plan.sweeps.size() > kMostSweeps)
    throw UsageError(fmt::format("--sweep: found too many parameters; expected at most {}", kMostSweeps));
  return plan;
}

}  // namespace loadline
