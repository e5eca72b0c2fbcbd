#include "service/report/manifest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <fstream>
#include <vector>

#include "service/report/disk.hpp"

namespace loadline {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kHeading =
    "# Loadline manifest 1: a later run replaces these files, and no others.";

bool stays_inside(const fs::path& path) {
  return !path.empty() && path.is_relative() &&
         std::none_of(path.begin(), path.end(), [](const fs::path& part) { return part == ".."; });
}

bool is_plain_file(const fs::path& folder, const fs::path& relative) {
  for (fs::path above = relative.parent_path(); !above.empty(); above = above.parent_path()) {
    if (!is_real_folder(folder / above)) return false;
  }
  std::error_code absent;
  return fs::is_regular_file(fs::symlink_status(folder / relative, absent));
}

[[noreturn]] void refuse(const fs::path& file) {
  throw UsageError(file.string() + " is damaged or is not Loadline's; choose another --out");
}

}  // namespace

// FNV-1a's constants on eight bytes at a time, rotated so that high bits reach the low ones.
std::string fingerprint(const fs::path& file) {
  std::ifstream stream(file, std::ios::binary);
  std::vector<std::uint64_t> words(8192);
  std::uint64_t sum = 0xcbf29ce484222325;
  std::size_t size = 0;
  while (stream) {
    std::fill(words.begin(), words.end(), 0);
    stream.read(reinterpret_cast<char*>(words.data()), static_cast<std::streamsize>(words.size() * 8));
    size += static_cast<std::size_t>(stream.gcount());
    for (const std::uint64_t word : words) sum = std::rotl((sum ^ word) * 0x100000001b3, 29);
  }
  return stream.eof() ? fmt::format("{:016x}-{}", sum, size) : "";
}

Manifest read_manifest(const fs::path& file) {
  Manifest manifest;
  if (!occupied(file)) return manifest;
  if (!is_plain_file(file.parent_path(), file.filename())) refuse(file);
  std::ifstream stream(file);
  std::string line;
  if (!std::getline(stream, line) || line != kHeading) refuse(file);
  while (std::getline(stream, line)) {
    const std::size_t space = line.find(' ');
    if (space == 0 || space == std::string::npos || !stays_inside(line.substr(space + 1))) refuse(file);
    manifest[line.substr(space + 1)] = line.substr(0, space);
  }
  return manifest;
}

ResultFile manifest_file(std::string name, const Manifest& manifest) {
  std::string text = fmt::format("{}\n", kHeading);
  for (const auto& [path, print] : manifest) text += fmt::format("{} {}\n", print, path);
  return text_file(std::move(name), std::move(text));
}

Manifest unchanged_files(const fs::path& folder, Manifest manifest) {
  std::erase_if(manifest, [&](const auto& entry) {
    return !is_plain_file(folder, entry.first) || fingerprint(folder / entry.first) != entry.second;
  });
  return manifest;
}

}  // namespace loadline
