#include "service/input/sections/policy_fields.hpp"

#include <algorithm>

namespace loadline {

std::vector<std::string_view> read_choices(const Value& list) {
  std::vector<std::string_view> chosen;
  for (const Value& word : list.words()) {
    if (const std::optional<std::size_t> choice = word.choice())
      chosen.push_back(list.field().choices[*choice]);
  }
  return chosen;
}

void note_assumption(const Value& cause, const std::string& text, Draft& draft) {
  if (std::ranges::count(draft.file.assumptions, text) > 0) return;
  draft.file.assumptions.push_back(text);
  cause.reading().diagnostics.add({.severity = Severity::note,
                                   .location = {std::string(cause.place().file), cause.place().line},
                                   .message = text});
}

}  // namespace loadline
