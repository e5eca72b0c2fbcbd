// What the service says of itself, as JSON.
#pragma once

#include <string>
#include <string_view>

namespace loadline {

std::string commands_json();
std::string examples_json();
/// openapi.json, with this program's version, and the commands and their fields from the command table.
std::string openapi_json(std::string_view outline);
std::string error_json(std::string_view message);

}  // namespace loadline
