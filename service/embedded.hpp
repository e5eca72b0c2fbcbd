// Files that are built into the program. See loadline_embed in embed.cmake.
#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace loadline {

struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};
using EmbeddedFiles = std::span<const EmbeddedFile>;

/// Throws if there is no such file.
inline std::string_view embedded_bytes(EmbeddedFiles files, std::string_view name) {
  for (const EmbeddedFile& file : files) {
    if (file.name == name) return file.bytes;
  }
  throw std::logic_error("no file is embedded as " + std::string(name));
}

}  // namespace loadline
