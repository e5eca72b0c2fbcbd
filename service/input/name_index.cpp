#include "service/input/name_index.hpp"

#include <fmt/core.h>

#include "service/input/tabular/common_names.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

std::string_view without_leading_zeros(std::string_view id) {
  while (id.size() > 1 && id.front() == '0') id.remove_prefix(1);
  return id;
}

}  // namespace

void NameIndex::add(std::optional<std::string_view> id, Place place, Diagnostics& diagnostics) {
  ids_.push_back(id.value_or(""));
  places_.push_back(place);
  if (!id) return mark_incomplete();
  const auto [first, is_new] = indices_.emplace(*id, ids_.size() - 1);
  if (is_new) return;
  const Place earlier = places_[first->second];
  diagnostics.error(
      place,
      fmt::format("id {} repeated from {}:{}", in_quotes(*id), printable(earlier.file, 300), earlier.line),
      "each id once");
}

std::optional<std::size_t> NameIndex::find(std::string_view id) const {
  const auto found = indices_.find(id);
  return found == indices_.end() ? std::nullopt : std::optional(found->second);
}

std::string NameIndex::suggestion(std::string_view id) const {
  constexpr std::size_t kMostListed = 8;
  constexpr std::size_t kMostSearched = 10'000;
  if (ids_.empty() || ids_.size() > kMostSearched) return "";
  for (const std::string_view known : ids_) {
    if (without_leading_zeros(known) == without_leading_zeros(id)) {
      return fmt::format("; did you mean {}? Ids are text, so zeros count", in_quotes(known));
    }
  }
  // One number is no likely slip for another.
  const std::optional<std::string_view> nearest = parse_number(id) ? std::nullopt : nearest_name(id, ids_);
  if (nearest) return fmt::format("; did you mean {}?", in_quotes(*nearest));
  return ids_.size() <= kMostListed ? ": " + one_of(ids_) : "";
}

std::optional<std::size_t> NameIndex::resolve(const Value& reference) {
  // One mistyped id can strand a thousand references.
  constexpr std::size_t kListedUses = 3;
  const std::optional<std::string_view> id = reference.text();
  if (!id) return std::nullopt;
  std::optional<std::size_t> index = find(*id);
  if (!index) index = find(without_point_zero(*id));
  if (index || !complete_) return index;

  const std::size_t uses = ++unknown_uses_[{&reference.field(), *id}];
  if (uses > kListedUses) return std::nullopt;
  const bool is_listed = reference.reading().diagnostics.has_room(Severity::error);
  return reference.reject(
      fmt::format("{}{}{}", expected_, is_listed ? suggestion(*id) : "",
                  uses == kListedUses ? " (later uses of this name are not listed)" : ""));
}

}  // namespace loadline
