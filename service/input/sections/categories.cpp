// The kinds of source, and how far each may be cut.
#include <fmt/core.h>

#include "service/input/limits.hpp"
#include "service/input/sections/pollutant_fields.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

const Field kCategories{.name = "categories",
                        .form = "a map from name to category",
                        .meaning = "Groups of sources that an allocation treats alike."};
const Field kKind{
    .name = "kind",
    .choices = {"point", "nonpoint"},
    .required = true,
    .meaning = "Point sources get a wasteload allocation (WLA), others a load allocation (LA)."};
const Field kFloor{.name = "floor",
                   .measures = {between(0, 1e6, "mg/L")},
                   .choices = {"criterion"},
                   .form = "a map of these by pollutant",
                   .fallback = "0",
                   .meaning =
                       "The least flow-weighted concentration that a source is cut to; `criterion` is the "
                       "receiving reach's."};
const Field kMaxReduction{.name = "max_reduction",
                          .measures = {between(0, 100, "%")},
                          .form = "a map of these by pollutant",
                          .fallback = "100%",
                          .meaning = "The most that is cut from a source."};
const Field kWeight{
    .name = "weight",
    .measures = {above(0, 1e9)},
    .fallback = "1",
    .meaning = "What a kilogram cut here counts for against other categories. Top-down does not use it."};
const Schema kCategorySchema{"a category", {&kKind, &kFloor, &kMaxReduction, &kWeight}};

// Reads one value for all the pollutants, or a map of them.
template <class T>
PerPollutant<T> read_by_pollutant(const Value& value, T (*read)(const Value&)) {
  if (!value.is_map()) return PerPollutant<T>::all(read(value));
  Field model = value.field();
  model.form = {};
  const PerPollutant<Field> fields = pollutant_fields(model);
  const Record record(value, with_fields({model.name}, fields, kAllocatedPollutants));
  PerPollutant<T> result;
  for (const Pollutant pollutant : all_pollutants()) result[pollutant] = read(record[fields[pollutant]]);
  return result;
}

Floor read_floor(const Value& value) {
  if (equal_ignoring_case(value.raw(), kFloor.choices.front())) return {.at_criterion = true};
  return {.mg_l = value.number().value_or(0)};
}

double read_share(const Value& value) {
  return value.number().value_or(1);
}

Category read_category(std::string_view id, const Record& record) {
  return {.id = std::string(id),
          .kind = static_cast<CategoryKind>(record[kKind].choice().value_or(0)),
          .floor = read_by_pollutant(record[kFloor], read_floor),
          .max_reduction = read_by_pollutant(record[kMaxReduction], read_share),
          .weight = PerPollutant<double>::all(record[kWeight].number().value_or(1))};
}

void read_categories(const Record& top, Draft& draft) {
  constexpr std::string_view kBuiltIn = "background";
  const Value all = top[kCategories];
  Diagnostics& diagnostics = all.reading().diagnostics;
  draft.categories.add(kBuiltIn, all.place(), diagnostics);
  if (all.given() && !all.is_map()) draft.categories.mark_incomplete();
  const std::vector<Value> members = all.members();
  if (members.size() > limits::kCategories) {
    diagnostics.error(all.place(), fmt::format("{} categories", members.size()),
                      fmt::format("at most {}", limits::kCategories));
    return draft.categories.mark_incomplete();
  }
  for (const Value& member : members) {
    const std::string_view id = trimmed(member.node()->key);
    if (id == kBuiltIn || id.empty()) {
      diagnostics.error(member.place(), "a category named " + in_quotes(id),
                        "another name; 'background' is built in, and is never cut");
      continue;
    }
    const Field named{.name = "category " + in_quotes(id)};
    draft.categories.add(id, member.place(), diagnostics);
    draft.scenario().categories.push_back(read_category(id, Record(member.as(named), kCategorySchema)));
  }
}

}  // namespace

const Section kCategoriesSection{{&kCategories}, {&kCategorySchema}, read_categories};

}  // namespace loadline
