// The kinds of source, and how far each may be cut.
#include <fmt/core.h>

#include <algorithm>

#include "service/input/limits.hpp"
#include "service/input/money.hpp"
#include "service/input/sections/policy_fields.hpp"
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
                   .choices = {"criterion", "background"},
                   .form = "a map of these by pollutant",
                   .fallback = "0",
                   .meaning =
                       "The least flow-weighted concentration that a source is cut to; `criterion` and "
                       "`background` are the receiving reach's."};
const Field kMaxReduction{.name = "max_reduction",
                          .measures = {between(0, 100, "%")},
                          .form = "a map of these by pollutant",
                          .fallback = "100%",
                          .meaning = "The most that is cut from a source."};
const Field kWeight{
    .name = "weight",
    .measures = {above(0, 1e9)},
    .form = "a cost such as 4 USD/kg, or a map of these by pollutant",
    .fallback = "1",
    .meaning = "What a kilogram cut here counts for against other categories. Top-down does not use it."};
const Schema kCategorySchema{"a category", {&kKind, &kFloor, &kMaxReduction, &kWeight}};

// Reads one value for all the pollutants, or a map of them.
template <class T>
PerPollutant<T> read_by_pollutant(const Value& value, T (*read)(const Value&), const Scenario& scenario) {
  if (!value.is_map()) return PerPollutant<T>::all(read(value));
  Field model = value.field();
  model.form = {};
  const PerPollutant<Field> fields = level_fields(model);
  const NamedFields named(fields, scenario);
  const Record record(value, named.added_to(with_fields({model.name}, fields, cut_pollutants())));
  PerPollutant<T> result;
  for (const Pollutant pollutant : with_declared(all_pollutants(), scenario))
    result[pollutant] = read(record[named[pollutant]]);
  return result;
}

bool is_cost(const Value& value) {
  return value.raw().starts_with('$') || value.raw().find("USD") != std::string_view::npos;
}

// A plain number, or "4 USD/kg" or "$2/lb" in USD/kg.
double read_weight(const Value& value) {
  if (!is_cost(value)) return value.number().value_or(1);
  const std::vector<std::string_view> parts = split_at(value.raw(), "/");
  const std::optional<double> usd = parts.size() == 2 ? parse_usd(parts[0]) : std::nullopt;
  const std::optional<Unit> mass = usd && parts[1] != "mg" ? find_unit(parts[1]) : std::nullopt;
  const double usd_kg = usd && mass && mass->dimension == Dimension::mass ? *usd / mass->to_base(1) : 0;
  if (usd_kg > 0 && usd_kg <= kWeight.measures.front().most) return usd_kg;
  value.reject("a cost above 0 for a mass, such as 4 USD/kg or $2/lb");
  return 1;
}

bool holds_cost(const Value& weight) {
  return weight.is_map() ? std::ranges::any_of(weight.members(), is_cost) : is_cost(weight);
}

// A plain weight of 1 beside costs would pass for 1 USD/kg.
void warn_of_mixed_weights(const Draft& draft, Diagnostics& diagnostics) {
  const std::vector<Category>& categories = draft.file.scenario.categories;
  if (std::ranges::none_of(categories, &Category::weight_is_cost)) return;
  for (std::size_t index = kBackground + 1; index < categories.size(); ++index) {
    if (categories[index].weight_is_cost) continue;
    diagnostics.report(Severity::warning, draft.categories.place_of(index),
                       fmt::format("no cost for category {}", in_quotes(categories[index].id)),
                       "a cost as its weight, like the others; a plain weight counts as USD/kg");
  }
}

double read_share(const Value& value) {
  return value.number().value_or(1);
}

// One floor in mg/L says nothing of counts.
PerPollutant<Floor> read_floors(const Value& value, const Scenario& scenario) {
  PerPollutant<Floor> floors = read_by_pollutant(value, read_floor, scenario);
  for (const Pollutant pollutant : with_declared(all_pollutants(), scenario)) {
    if (is_counted(pollutant) && !value.is_map()) floors[pollutant].mg_l = 0;
  }
  return floors;
}

Category read_category(std::string_view id, const Record& record, const Scenario& scenario) {
  return {.id = std::string(id),
          .kind = static_cast<CategoryKind>(record[kKind].choice().value_or(0)),
          .floor = read_floors(record[kFloor], scenario),
          .max_reduction = read_by_pollutant(record[kMaxReduction], read_share, scenario),
          .weight = read_by_pollutant(record[kWeight], read_weight, scenario),
          .weight_is_cost = holds_cost(record[kWeight])};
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
    draft.scenario().categories.push_back(
        read_category(id, Record(member.as(named), kCategorySchema), draft.scenario()));
  }
  warn_of_mixed_weights(draft, diagnostics);
}

}  // namespace

Floor read_floor(const Value& value) {
  if (equal_ignoring_case(value.raw(), "criterion")) return {.at_criterion = true};
  if (equal_ignoring_case(value.raw(), "background")) return {.at_background = true};
  return {.mg_l = value.number().value_or(0)};
}

const Section kCategoriesSection{{&kCategories}, {&kCategorySchema}, read_categories};

}  // namespace loadline
