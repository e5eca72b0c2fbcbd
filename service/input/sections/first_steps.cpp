// Cuts that an allocation always makes first.
#include <fmt/core.h>

#include <algorithm>

#include "service/input/limits.hpp"
#include "service/input/sections/policy_fields.hpp"
#include "service/input/sections/pollutant_fields.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

const Field kFirstSteps{
    .name = "first_steps", .form = kRowsForm, .meaning = "Cuts that an allocation always makes first."};
const Field kStepCategory{
    .name = "category", .form = "a category's name", .required = true, .meaning = "Whose sources are cut."};
const Field kStepRemove{.name = "remove",
                        .form = "true or false",
                        .fallback = "false",
                        .meaning = "Removes all their pollutants. Their water and alkalinity stay."};
const PerPollutant<Field> kStepLevels = level_fields({.measures = {between(0, 1e6, "mg/L")},
                                                      .choices = {"criterion", "background"},
                                                      .meaning = "Each source above this is cut to it."});
const Schema kFirstStepSchema = [] {
  Schema schema = with_fields({"first_steps", {&kStepCategory, &kStepRemove}}, kStepLevels, cut_pollutants());
  schema.fields.push_back(&notes_field());
  return schema;
}();

void warn_of_sources_without_water(const Value& level, const FirstStep& step, const Scenario& scenario) {
  if (!step.level.at_criterion && !step.level.at_background && step.level.mg_l == 0) return;
  const auto dry = std::ranges::find_if(scenario.sources, [&](const Source& source) {
    return source.category == step.category && std::holds_alternative<NoWater>(source.water) &&
           !std::holds_alternative<NoLoad>(source.loads[step.pollutant]);
  });
  if (dry == scenario.sources.end()) return;
  level.warn(
      fmt::format("sources with water; {} has none, so it has no concentration and this step leaves it",
                  in_quotes(dry->id)));
}

void add_first_step(const Record& record, const Value& level, const FirstStep& step, Draft& draft) {
  std::vector<FirstStep>& steps = draft.file.allocation.first_steps;
  const auto repeats = [&](const FirstStep& other) {
    return other.category == step.category && other.pollutant == step.pollutant;
  };
  if (std::ranges::any_of(steps, repeats)) {
    return record.error(fmt::format("a second step for {} in {}", draft.scenario().name_of(step.pollutant),
                                    record[kStepCategory].shown()),
                        "one for each");
  }
  warn_of_sources_without_water(level, step, draft.scenario());
  steps.push_back(step);
}

void read_first_step(const Record& record, const NamedFields& levels, PollutantSet allocated, Draft& draft) {
  const std::size_t category =
      draft.categories.resolve(record[kStepCategory]).value_or(Draft::kUnknownCategory);
  if (category == kBackground)
    record[kStepCategory].reject("a category that can be cut; background never is");
  const std::optional<bool> removes = record[kStepRemove].flag();
  bool has_level = false;
  for (const Pollutant pollutant : with_declared(cut_pollutants(), draft.scenario())) {
    const Value level = record[levels[pollutant]];
    has_level = has_level || level.given();
    if (!level.given() && removes != true) continue;
    const Floor floor = read_floor(level);
    if (!allocated.has(pollutant)) {
      if (level.given() && draft.sources.complete())
        level.warn("a pollutant that this scenario allocates; this step has no effect");
      continue;
    }
    if (category != Draft::kUnknownCategory && category != kBackground)
      add_first_step(record, level, {category, pollutant, floor}, draft);
  }
  if (removes == has_level && !record.has_unknown_key())
    record.error(has_level ? "both remove and a level" : "a step that does nothing",
                 "remove: true, or a level such as fe: 1.5 mg/L");
}

void read_first_steps(const Record& top, Draft& draft) {
  if (!top[kFirstSteps].given()) return;
  const NamedFields levels(kStepLevels, draft.scenario());
  const PollutantSet allocated = allocated_pollutants(draft.scenario());
  for_each_record(top[kFirstSteps], levels.added_to(kFirstStepSchema), limits::kCategories * allocated.size(),
                  [&](const Record& record) { read_first_step(record, levels, allocated, draft); });
}

}  // namespace

const Section kFirstStepsSection{{&kFirstSteps}, {&kFirstStepSchema}, read_first_steps};

}  // namespace loadline
