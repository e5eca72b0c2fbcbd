// What the reader's tests share: a folder to write scenarios in, and a small scenario to vary.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "service/input/scenario_file.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {

/// Text by top-level key, or by file name.
using Texts = std::map<std::string, std::string>;

/// Ten days of January 2020, and two reaches of 1 km and 5 km2: `up` flows into `down`. Each key is on one
/// line, those of `changes` first from line 1; an empty text leaves its key out.
std::string small_scenario(const Texts& changes = {});

/// A new temporary folder, removed with this object.
class InputFolder {
 public:
  explicit InputFolder(const Texts& files = {});
  explicit InputFolder(const std::vector<OutputFile>& files);
  InputFolder(const InputFolder&) = delete;
  InputFolder& operator=(const InputFolder&) = delete;
  ~InputFolder();

  void write(const std::string& name, const std::string& bytes) const;
  const std::filesystem::path& path() const { return path_; }
  /// Each diagnostic of reading the folder, as "name:line: severity: message", be it an error or not.
  std::vector<std::string> messages(const ReadOptions& options = {}) const;

 private:
  std::filesystem::path path_;
};

/// Reads small_scenario(changes) beside `files`.
ScenarioFile read_small(const Texts& changes, const Texts& files = {});
std::vector<std::string> messages_of(const Texts& changes, const Texts& files = {});

/// Checks that there is one message for each of `expected`, in order, and that it holds that text.
void check_messages(const std::vector<std::string>& messages, const std::vector<std::string>& expected);

/// Every field of the scenario and the allocation's options, with numbers in hexadecimal.
std::string exact_text(const ScenarioFile& file);

}  // namespace loadline::test
