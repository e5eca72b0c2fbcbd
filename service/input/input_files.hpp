// The files of one scenario. Every one is opened here, so a copy of the scenario misses none.
#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "service/input/scenario_file.hpp"
#include "service/input/table.hpp"
#include "service/input/yaml.hpp"

namespace loadline {

inline constexpr std::string_view kScenarioFileName = "scenario.yaml";
/// The top-level key that redirects paths written in tables, which a byte-for-byte copy cannot rewrite.
inline constexpr std::string_view kFileMapKey = "file_map";

/// The top-level key that names a scenario whose keys fill in those left out.
inline constexpr std::string_view kExtendsKey = "extends";

/// Why the file cannot be read, such as "does not exist"; empty if `bytes` now holds it.
std::string read_input_file(const std::filesystem::path& path, std::size_t most_bytes, std::string& bytes);

/// Names for files that share a folder: portable, and distinct even where case is ignored.
class FileNames {
 public:
  std::string claim(const std::filesystem::path& wanted);

 private:
  std::map<std::string, std::size_t> copies_;  // Of each name that is taken, in lower case.
};

class InputFiles {
 public:
  explicit InputFiles(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  /// From now on a path in the scenario must stay below its file's folder: relative, with no `..` or link.
  void confine() { confined_ = true; }
  /// The same for every later reading in this process, so that no command can forget. Call before any thread
  /// starts.
  static void confine_all() { all_confined_ = true; }
  /// The first call. `path` is a YAML file or its folder. The tree has the keys of those that it extends.
  std::optional<YamlNode> open_scenario(const std::filesystem::path& path);
  /// The table at `written`, such as `book.xlsx#Reaches`, or null after a report.
  /// `node` is null for a path that stands in a table.
  const Table* open_table(std::string_view written, const YamlNode* node, Place named_at);
  /// The YAML file that `path` names, or null after a report. The tree lasts as long as this object.
  const YamlNode* open_document(const YamlNode& path);
  /// The same for text that the program holds. `name` must outlive this object.
  const YamlNode* add_document(std::string_view bytes, std::string_view name);
  /// Opens `actual` wherever a table says `written`.
  void redirect(std::string_view written, std::string_view actual);

  /// For the tables that are opened from now on.
  TableOptions& table_options() { return table_options_; }

  Place place_of(const YamlNode& node) const;
  /// The diagnostics in order, each with the text of its line.
  std::vector<Diagnostic> listed_diagnostics() const;
  /// The last call. Points the paths in `document`, the tree that was read, at the files' InputFile::name.
  std::vector<InputFile> finish(YamlNode& document);

 private:
  struct OpenTable {
    const InputFile* file = nullptr;
    std::map<std::string, std::optional<Table>>
        sheets;  // By the file's path and any sheet, which places point to.
  };
  std::optional<YamlNode> open_yaml(const std::filesystem::path& path, Place named_at);
  std::optional<YamlNode> open_base(const YamlNode& extends);
  std::filesystem::path folder_of(const YamlNode* node, Place named_at) const;
  std::optional<std::filesystem::path> resolve(std::string_view written, const YamlNode* node,
                                               Place named_at) const;
  const InputFile* load(const std::filesystem::path& path, std::string name, std::size_t most_bytes,
                        Place named_at);
  std::optional<YamlNode> parse(std::string_view bytes, std::string_view name);
  void rename_paths(YamlNode& node) const;

  Diagnostics& diagnostics_;
  inline static bool all_confined_ = false;
  bool confined_ = all_confined_;
  /// By InputFile::path: the folder of the YAML file that it is, or that first led to it.
  std::map<std::string, std::filesystem::path, std::less<>> folders_;
  std::deque<InputFile> files_;  // Places point into these.
  std::size_t total_bytes_ = 0;
  FileNames names_;
  TableOptions table_options_{.trailing_units = true};
  std::map<std::string, OpenTable> tables_;  // By canonical path.
  std::map<std::string, std::string, std::less<>> redirects_;
  std::deque<YamlNode> documents_;            // Besides the scenario's own.
  std::vector<std::string_view> yaml_names_;  // By YamlNode::file.
  std::map<const YamlNode*, const InputFile*> named_in_yaml_;
  std::map<const YamlNode*, std::string> sheets_in_yaml_;  // With the #.
  std::map<std::string, const InputFile*> named_in_tables_;
};

}  // namespace loadline
