// The folders of scenarios/, as built into the program.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>

namespace loadline {

struct Example {
  std::string name;
  std::string title;
  std::map<std::string, std::string_view> files;  ///< Bytes by path.
};

std::span<const Example> examples();

/// Throws Refusal, with this status, if there is none.
const Example& example_named(const std::string& name, int http_status);

}  // namespace loadline
