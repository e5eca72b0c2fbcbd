#include "service/import_quality/account.hpp"

#include <algorithm>

#include "service/input/text.hpp"
#include "service/report/numbers.hpp"

namespace loadline::quality {

void Account::count(std::string_view sentence, std::string_view example) {
  constexpr std::size_t kMostExamples = 12;
  auto found = cases_.find(sentence);
  if (found == cases_.end()) found = cases_.emplace(sentence, Cases{}).first;
  Cases& cases = found->second;
  ++cases.count;
  if (example.empty() || cases.more) return;
  std::string shown = in_quotes(example);
  if (std::ranges::find(cases.examples, shown) != cases.examples.end()) return;
  cases.more = cases.examples.size() == kMostExamples;
  if (!cases.more) cases.examples.push_back(std::move(shown));
}

void Account::append_to(std::vector<std::string>& notes) const {
  for (const auto& [sentence, cases] : cases_) {
    std::string note = sentence + ": " + readable_number(static_cast<double>(cases.count), 1);
    for (const std::string& example : cases.examples)
      note.append(&example == cases.examples.data() ? " (" : ", ").append(example);
    if (!cases.examples.empty()) note += cases.more ? " and more)" : ")";
    notes.push_back(note + '.');
  }
}

}  // namespace loadline::quality
