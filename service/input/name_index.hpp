// The ids of one kind of thing, and references to them.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "service/input/value.hpp"

namespace loadline {

/// Numbers things from 0 in the order added. The text of their ids must outlive it.
class NameIndex {
 public:
  /// `expected` says what a reference must be: "the id of a reach".
  explicit NameIndex(std::string_view expected) : expected_(expected) {}

  /// Reports a repeat. A thing whose id could not be read still takes its number.
  void add(std::optional<std::string_view> id, Place place, Diagnostics& diagnostics);
  /// Some ids were lost to a mistake, so a reference that is not found may be right, and is not reported.
  void mark_incomplete() { complete_ = false; }
  bool complete() const { return complete_; }

  std::optional<std::size_t> find(std::string_view id) const;
  /// The thing that `reference` names; reports it if there is none.
  std::optional<std::size_t> resolve(const Value& reference);
  Place place_of(std::size_t index) const { return places_[index]; }

 private:
  std::string suggestion(std::string_view id) const;

  std::string_view expected_;
  std::vector<std::string_view> ids_;
  std::vector<Place> places_;
  std::unordered_map<std::string_view, std::size_t> indices_;
  std::map<std::pair<const Field*, std::string_view>, std::size_t> unknown_uses_;
  bool complete_ = true;
};

}  // namespace loadline
