// Seeded mutations of sound input. LOADLINE_FUZZ_SCALE multiplies the trials, for a longer run.
#pragma once

#include <cstdlib>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "service/input/text.hpp"
#include "service/input/units.hpp"
#include "tests/support/check.hpp"

namespace loadline::test {

inline std::string mutated(std::string bytes, std::mt19937& random) {
  static const std::vector<std::string> kPieces{
      ",",        ";",    "\t",  "\n", "\r", "\"", "(",     ")",    "<",          ">",     "/",
      ".",        "-",    " ",   ":",  "#",  "0",  "1e308", "nan",  "4294967296", "1,234", "\xFF\xFE",
      "\xC2\xA0", "ZZZZ", "&a ", "*a", "[",  "{",  "Total", "sep=", "<!--"};
  for (std::size_t changes = 1 + random() % 3; changes > 0; --changes) {
    const std::size_t at = random() % (bytes.size() + 1);
    const std::size_t length = random() % 8;
    const std::size_t kind = random() % 8;
    if (kind < 4) bytes.replace(at, length % 2, kPieces[random() % kPieces.size()]);
    if (kind == 4) bytes.replace(at, 1, 1, static_cast<char>(random()));
    if (kind == 5) bytes.erase(at, length);
    if (kind == 6) bytes.insert(at, bytes.substr(random() % (bytes.size() + 1), 4 * length));
    if (kind == 7 && length == 0) bytes.resize(at);
  }
  return bytes;
}

/// `accepts` must say yes to some and no to some, or the mutations are not reaching the parser.
inline void fuzz(const std::vector<std::string>& seeds, std::size_t trials,
                 const std::function<bool(const std::string&)>& accepts) {
  if (const char* scale = std::getenv("LOADLINE_FUZZ_SCALE"))
    trials *= static_cast<std::size_t>(parse_number(scale).value_or(1));
  std::mt19937 random(7);
  std::size_t accepted = 0;
  for (std::size_t trial = 0; trial < trials; ++trial) {
    const std::string bytes = mutated(seeds[trial % seeds.size()], random);
    INFO("trial ", trial, ": ", printable(bytes, 400));
    accepted += accepts(bytes) ? 1 : 0;
  }
  CHECK(accepted > 0);
  CHECK(accepted < trials);
}

}  // namespace loadline::test
