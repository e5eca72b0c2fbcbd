// How the cuts are shared out.
#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

using Tiers = std::vector<std::vector<std::size_t>>;

const Field kAllocation{.name = "allocation",
                        .form = "{method, order, add_alkalinity, sharing, ...}",
                        .meaning = "How the cuts are shared out."};
const Field kMethod{.name = "method",
                    .choices = {name_of(AllocationMethod::top_down), name_of(AllocationMethod::optimal)},
                    .fallback = name_of(AllocationMethod::top_down),
                    .meaning = "From the headwaters down, or the least over the whole watershed."};
const Field kOrder{
    .name = "order",
    .form = "a list of tiers, each a category or a list of them",
    .meaning = "The order of cutting; a category left out is not cut. By default nonpoint, then point."};
const Field kAddAlkalinity{.name = "add_alkalinity",
                           .form = "true or false",
                           .fallback = "false",
                           .meaning = "Adds alkalinity where cuts alone cannot meet a pH endpoint."};
const Field kSharing{
    .name = "sharing",
    .choices = {"equal", "largest_first"},
    .fallback = "equal",
    .meaning = "Top-down cuts a tier's sources by one factor, or each to its floor in turn."};
const Field kStrictTiers{
    .name = "strict_tiers",
    .form = "true or false",
    .fallback = "false",
    .meaning = "For optimal: a later tier is cut only as far as the earlier ones cannot serve."};
const Field kGreatestSpread{
    .name = "greatest_spread",
    .measures = {between(0, 100, "%")},
    .meaning = "For optimal: the most by which one category's cuts may differ between reaches."};
const Field kAlkalinityWeight{
    .name = "alkalinity_weight",
    .measures = {above(0, 1e6)},
    .fallback = "1",
    .meaning = "For optimal: the weight, or cost, of a kilogram of alkalinity added."};
const Schema kAllocationSchema{
    "allocation",
    {&kMethod, &kOrder, &kAddAlkalinity, &kSharing, &kStrictTiers, &kGreatestSpread, &kAlkalinityWeight}};

Tiers default_order(const std::vector<Category>& categories) {
  Tiers order;
  for (const CategoryKind kind : {CategoryKind::nonpoint, CategoryKind::point}) {
    std::vector<std::size_t> tier;
    for (std::size_t index = 0; index < categories.size(); ++index) {
      if (index != kBackground && categories[index].kind == kind) tier.push_back(index);
    }
    if (!tier.empty()) order.push_back(std::move(tier));
  }
  return order;
}

Tiers read_order(const Value& value, Draft& draft) {
  Tiers order;
  std::vector<bool> placed(draft.scenario().categories.size());
  for (const Value& names : value.items()) {
    if (names.is_list() && names.node()->items.empty()) names.reject("at least one category in a tier");
    std::vector<std::size_t>& tier = order.emplace_back();
    for (const Value& name : names.items()) {
      const std::optional<std::size_t> category = draft.categories.resolve(name);
      if (!category) continue;
      if (*category == kBackground) {
        name.reject("a category that can be cut; background never is");
      } else if (placed[*category]) {
        name.reject("each category in the order once");
      }
      placed[*category] = true;
      tier.push_back(*category);
    }
  }
  return order;
}

void read_allocation(const Record& top, Draft& draft) {
  const Record record(top[kAllocation], kAllocationSchema);
  draft.file.method = static_cast<AllocationMethod>(record[kMethod].choice().value_or(0));
  const Value order = record[kOrder];
  draft.file.allocation.order =
      order.given() ? read_order(order, draft) : default_order(draft.scenario().categories);
  draft.file.allocation.sharing = static_cast<Sharing>(record[kSharing].choice().value_or(0));
  draft.file.allocation.add_alkalinity = record[kAddAlkalinity].flag().value_or(false);
  draft.file.optimal = {.strict_tiers = record[kStrictTiers].flag().value_or(false),
                        .greatest_spread = record[kGreatestSpread].number(),
                        .alkalinity_weight = record[kAlkalinityWeight].number().value_or(1)};
}

}  // namespace

const Section kAllocationSection{{&kAllocation}, {&kAllocationSchema}, read_allocation};

}  // namespace loadline
