// The shape of each reach's channel: a trapezoid, with or without a flood plain, or a rating table.
#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "service/input/sections/section.hpp"

namespace loadline {

/// The keys of a reach that describe its channel. These may be called while other files' statics are made.
const std::vector<const Field*>& channel_fields();
const Field& ratings_field();
const Schema& rating_schema();

class ChannelReader {
 public:
  /// Reads the scenario's rating tables.
  explicit ChannelReader(const Record& top);

  Channel read(std::string_view reach_id, const Record& record, const Record& defaults) const;
  /// Reports a rating whose reach is not among these.
  void check_reaches(NameIndex& reaches) const;

 private:
  std::map<std::string_view, Rating> ratings_;  // Empty where it has a mistake.
  std::vector<Value> named_reaches_;
  bool complete_ = true;
};

}  // namespace loadline
