// What an import skipped and assumed, counted by reason.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace loadline::quality {

class Account {
 public:
  /// Counts one case for a note that reads "<sentence>: 12 (<first examples>)."
  void count(std::string_view sentence, std::string_view example = {});
  /// In the order of the alphabet, which keeps like with like.
  void append_to(std::vector<std::string>& notes) const;

 private:
  struct Cases {
    std::size_t count = 0;
    std::vector<std::string> examples;
    bool more = false;
  };
  std::map<std::string, Cases, std::less<>> cases_;
};

}  // namespace loadline::quality
