// A scratch folder, and ways to see what is in it.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "tests/support/check.hpp"

namespace loadline::test::output {

namespace fs = std::filesystem;

class Scratch {
 public:
  Scratch() {
    std::string name = (fs::temp_directory_path() / "loadline-test-XXXXXX").string();
    REQUIRE(::mkdtemp(name.data()) != nullptr);
    path_ = fs::canonical(name);
  }
  Scratch(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    fs::current_path(first_directory_, ignored);
    fs::remove_all(path_, ignored);
  }
  const fs::path& path() const { return path_; }
  fs::path operator/(const std::string& name) const { return path_ / name; }

 private:
  fs::path path_;
  fs::path first_directory_ = fs::current_path();
};

inline void put(const fs::path& file, const std::string& text) {
  fs::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << text;
}

inline std::string text_of(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file, std::ios::binary).rdbuf();
  return text.str();
}

inline std::vector<std::string> lines_of(const std::string& text) {
  std::istringstream stream(text);
  std::vector<std::string> lines;
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

using Contents = std::map<std::string, std::string>;

/// Every file below `folder`, hidden ones too; an empty sub-folder counts as a file.
inline Contents contents_of(const fs::path& folder) {
  Contents contents;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_directory() && !fs::is_empty(entry)) continue;
    contents[entry.path().lexically_relative(folder).string()] = entry.is_directory() ? "/" : text_of(entry);
  }
  return contents;
}

inline void check_fits_one_screen(const std::string& text, std::size_t most_lines) {
  INFO(text);
  CHECK(lines_of(text).size() <= most_lines);
  for (const std::string& line : lines_of(text)) CHECK(line.size() <= 100);
  CHECK_FALSE(has(text, "\x1b"));
}

}  // namespace loadline::test::output
