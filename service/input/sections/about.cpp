// What the scenario says about itself.
#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

const Field kFormat{
    .name = "format", .choices = {"1"}, .fallback = "1", .meaning = "The version of this file format."};
// InputFiles reads it, before any section.
const Field kExtends{.name = std::string(kExtendsKey),
                     .form = "a scenario's path",
                     .meaning = "Gives the top-level keys that this file leaves out."};
const Field kName{
    .name = "name", .form = "text", .fallback = "Unnamed scenario", .meaning = "The title of the results."};
const Field kDescription{.name = "description", .form = "text", .meaning = "What the scenario is for."};
const Field kAssumptions{.name = "assumptions",
                         .form = "a list of lines of text, in quotes if they hold ': '",
                         .meaning = "What was assumed and not measured. It stays with the results."};

void read_about(const Record& top, Draft& draft) {
  top[kFormat].choice();
  draft.scenario().name = top[kName].text().value_or("");
  draft.file.description = top[kDescription].text().value_or("");
  for (const Value& line : top[kAssumptions].items())
    draft.file.assumptions.emplace_back(line.text().value_or(""));
}

}  // namespace

bool check_format(const YamlNode& document, Reading& reading) {
  const YamlNode* format = document.find(kFormat.name);
  if (format == nullptr || parse_number(format->text).value_or(1) <= 1) return true;
  Value(reading, kFormat, *format).reject("format 1; this scenario needs a later version of Loadline");
  return false;
}

const Section kAboutSection{{&kFormat, &kExtends, &kName, &kDescription, &kAssumptions}, {}, read_about};

}  // namespace loadline
