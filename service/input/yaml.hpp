// A YAML document as a plain tree, in which every value is text and keeps its line.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "service/input/diagnostics.hpp"

namespace loadline {

struct YamlNode {
  enum class Kind : std::uint8_t { blank, scalar, list, map };

  Kind kind = Kind::blank;
  std::string key;  ///< Set in the members of a map.
  std::string text;
  std::vector<YamlNode> items;  ///< Of a list or a map, in the file's order.
  std::size_t line = 0;
  std::size_t file = 0;        ///< Which YAML file holds it, in the order read; see InputFiles.
  const char* flag = nullptr;  ///< The command-line flag that gave the value, if the file did not.
  bool names_file = false;     ///< The text is an InputFile::name.

  const YamlNode* find(std::string_view member) const;
  YamlNode* find(std::string_view member);
  /// Adds a member to a map, in place of any that has its key.
  YamlNode& set(YamlNode member);
  void erase(std::string_view member);
};

/// Aliases and `<<` merges are written out. A repeated key is reported and its first value kept;
/// after any other error there is no tree.
std::optional<YamlNode> read_yaml(std::string_view bytes, std::string_view file, Diagnostics& diagnostics);

/// Text that read_yaml reads as the same tree.
std::string write_yaml(const YamlNode& document);

}  // namespace loadline
