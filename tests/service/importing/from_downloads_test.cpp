// Runs the commands of docs/from-downloads.md, and checks what the page says of their results.
#include <nlohmann/json.hpp>

#include "service/cli/command_line.hpp"
#include "service/input/text.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::output::from_downloads {
namespace {

// The page's shell is `cp -r FROM TO` and `./run WORDS [> FILE]`. Returns what went to standard error.
std::string run_page_line(const std::string& line) {
  std::vector<std::string> words;
  for (const std::string_view word : split_at(line, " ")) words.emplace_back(word);
  REQUIRE(words.size() > 2);
  if (words[0] == "cp") {
    fs::copy(source_dir() / words.at(2), words.at(3), fs::copy_options::recursive);
    return "";
  }
  REQUIRE(words[0] == "./run");
  const bool redirected = words[words.size() - 2] == ">";
  std::ostringstream out;
  std::ostringstream err;
  const ExitStatus status =
      run_command_line(std::span(words).subspan(1, words.size() - (redirected ? 3 : 1)), {out, err});
  INFO(line, "\n", err.str());
  REQUIRE(status == ExitStatus::done);
  if (redirected) put(words.back(), out.str());
  return err.str();
}

bool endpoints_met(const fs::path& folder) {
  return nlohmann::json::parse(text_of(folder / "result.json")).at("met").get<bool>();
}

TEST_CASE("the commands of docs/from-downloads.md lead to a TMDL that is met") {
  const Scratch scratch;
  fs::current_path(scratch.path());
  std::string said;
  bool in_commands = false;
  for (const std::string& line : lines_of(text_of(source_dir() / "docs/from-downloads.md"))) {
    if (line.starts_with("```")) {
      in_commands = line == "```sh";
    } else if (in_commands) {
      said += run_page_line(line);
    }
  }
  CHECK(has(said, "over 50%: 1 ('GEN-PORTAL')"));
  CHECK(has(said, "(code C): 2 ('XX0000001_002')"));
  CHECK(has(said, "no data: 1 ('XX0000001_001')"));
  CHECK(lines_of(text_of("out-creek/mines.csv")).size() == 3);
  CHECK_FALSE(endpoints_met("out-creek/before"));
  CHECK(endpoints_met("out-creek/after"));
  CHECK(has(text_of("out-creek/tmdl/allocations.csv"), "XX0000001_001"));
  CHECK(fs::exists("out-creek/tmdl/report.html"));
}

}  // namespace
}  // namespace loadline::test::output::from_downloads
