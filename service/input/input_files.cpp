#include "service/input/input_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <iterator>

#include "service/import/flow_download.hpp"
#include "service/input/encoding.hpp"
#include "service/input/limits.hpp"
#include "service/input/tabular/workbook.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

namespace fs = std::filesystem;

std::string portable(std::string name, std::size_t most_bytes) {
  name.resize(std::min(name.size(), most_bytes));
  for (char& letter : name) {
    const bool is_letter = (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
    if (!is_letter && (letter < '0' || letter > '9') && letter != '.' && letter != '-') letter = '_';
  }
  return name;
}

// Fills in the source lines of one file's diagnostics, which come in the order of their lines.
void quote_lines(const InputFile& file, const TableOptions& options, std::vector<Diagnostic>& diagnostics) {
  constexpr std::size_t kShownBytes = 160;
  const auto is_here = [&](const Diagnostic& diagnostic) { return diagnostic.location.file == file.path; };
  if (is_workbook(file.bytes) || std::ranges::none_of(diagnostics, is_here)) return;
  Diagnostics reported_before;
  std::string converted;
  std::string_view rest = decode_text(file.bytes, file.path, reported_before, converted, options)
                              .value_or(without_byte_order_mark(file.bytes));
  std::size_t line = 1;
  for (Diagnostic& diagnostic : diagnostics) {
    if (!is_here(diagnostic) || diagnostic.location.line == 0) continue;
    for (; line < diagnostic.location.line; ++line) {
      rest.remove_prefix(std::min(rest.find_first_of("\r\n"), rest.size()));
      rest.remove_prefix(line_end_at(rest, 0));
    }
    const std::string_view start = rest.substr(0, 2 * kShownBytes);
    diagnostic.source_line = printable(trimmed(start.substr(0, start.find_first_of("\r\n"))), kShownBytes);
  }
}

fs::path yaml_file_at(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored) ? path / kScenarioFileName : path;
}

// Each step is judged before the next is looked at, so the answer says nothing of files outside.
bool stays_below(fs::path folder, const fs::path& written) {
  if (written.is_absolute() || written.native().find('\0') != std::string::npos) return false;
  std::error_code absent;
  for (const fs::path& part : written) {
    folder /= part;
    if (part == ".." || fs::is_symlink(folder, absent)) return false;
  }
  return !fs::is_symlink(yaml_file_at(folder), absent);
}

void mark_file(YamlNode& node, std::size_t file) {
  node.file = file;
  for (YamlNode& item : node.items) mark_file(item, file);
}

// "#Reaches" in "book.xlsx#Reaches". Any other # is a part of the path.
std::string_view sheet_suffix(std::string_view written) {
  const std::string path = lower_case(written);
  const std::size_t extension = std::min(path.find(".xlsx#"), path.find(".xlsm#"));
  return extension == std::string::npos ? std::string_view() : written.substr(extension + 5);
}

YamlNode file_node(const std::string& key, const InputFile& file) {
  return {.kind = YamlNode::Kind::scalar, .key = key, .text = file.name, .names_file = true};
}

}  // namespace

// Devices and pipes have no size, and may never end.
std::string read_input_file(const fs::path& path, std::size_t most_bytes, std::string& bytes) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) return "does not exist";
  if (error) return "cannot be opened: " + error.message();
  if (!fs::is_regular_file(status))
    return fs::is_directory(status) ? "is a folder" : "is not an ordinary file";
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) return "cannot be opened: " + error.message();
  if (size > most_bytes) return fmt::format("is over the limit of {} MB", most_bytes / limits::kMegabyte);

  std::ifstream stream(path, std::ios::binary);
  if (!stream) return "cannot be opened: " + std::generic_category().message(errno);
  bytes.resize(size);
  return stream.read(bytes.data(), static_cast<std::streamsize>(size)) ? "" : "cannot be read to its end";
}

std::string FileNames::claim(const fs::path& wanted) {
  std::string stem = portable(wanted.stem().string(), 100);
  if (stem.empty() || stem.front() == '.') stem = portable("table" + stem, 100);
  const std::string extension = portable(wanted.extension().string(), 16);
  const std::size_t copies = ++copies_[lower_case(stem + extension)];
  if (copies == 1) return stem + extension;
  return claim(fmt::format("{}-{}{}", stem.substr(0, 80), copies, extension));
}

const InputFile* InputFiles::load(const fs::path& path, std::string name, std::size_t most_bytes,
                                  Place named_at) {
  InputFile file{.path = path.string(), .name = std::move(name)};
  const std::string trouble =
      read_input_file(path, std::min(most_bytes, limits::kInputBytes - total_bytes_), file.bytes);
  if (!trouble.empty()) {
    diagnostics_.error(named_at, fmt::format("the path '{}', which {}", printable(file.path, 300), trouble),
                       most_bytes != limits::kYamlBytes ? "a table that can be read"
                       : files_.empty() ? "a scenario's YAML file, or a folder that holds scenario.yaml"
                                        : "a YAML file that can be read");
    return nullptr;
  }
  total_bytes_ += file.bytes.size();
  return &files_.emplace_back(std::move(file));
}

std::optional<YamlNode> InputFiles::open_scenario(const fs::path& path) {
  const fs::path yaml = yaml_file_at(path);
  return open_yaml(yaml, {yaml.native()});
}

std::optional<YamlNode> InputFiles::open_yaml(const fs::path& path, Place named_at) {
  const InputFile* file = load(path, names_.claim(kScenarioFileName), limits::kYamlBytes, named_at);
  if (file == nullptr) return std::nullopt;
  folders_.emplace(file->path, path.parent_path());
  std::optional<YamlNode> document = parse(file->bytes, file->path);
  if (!document) return std::nullopt;
  const YamlNode* extends = document->find(kExtendsKey);
  if (extends == nullptr || extends->kind == YamlNode::Kind::blank) return document;

  std::optional<YamlNode> base = open_base(*extends);
  if (!base) return std::nullopt;
  document->erase(kExtendsKey);
  for (YamlNode& member : document->items) base->set(std::move(member));
  document->items = std::move(base->items);
  return document;
}

std::optional<YamlNode> InputFiles::open_base(const YamlNode& extends) {
  const Place place = place_of(extends);
  const auto refuse = [&](std::string_view expected) {
    diagnostics_.error(place, "extends " + in_quotes(extends.text), expected);
    return std::nullopt;
  };
  if (trimmed(extends.text).empty()) return refuse("the path of one scenario");
  const std::optional<fs::path> resolved = resolve(trimmed(extends.text), &extends, place);
  if (!resolved) return std::nullopt;
  const fs::path path = yaml_file_at(*resolved);
  std::error_code absent;
  if (std::ranges::any_of(files_,
                          [&](const InputFile& file) { return fs::equivalent(file.path, path, absent); }))
    return refuse("a scenario that does not lead back to this one");
  if (files_.size() >= limits::kYamlFiles)
    return refuse(fmt::format("a chain of at most {} files", limits::kYamlFiles));
  std::optional<YamlNode> base = open_yaml(path, place);
  if (base && base->kind != YamlNode::Kind::map) return refuse("a scenario's YAML file");
  return base;
}

fs::path InputFiles::folder_of(const YamlNode* node, Place named_at) const {
  const auto found = folders_.find(node != nullptr ? yaml_names_[node->file] : named_at.file);
  return found != folders_.end() ? found->second : fs::path(files_.front().path).parent_path();
}

// The one place where a scenario's text becomes a path.
std::optional<fs::path> InputFiles::resolve(std::string_view written, const YamlNode* node,
                                            Place named_at) const {
  const bool from_flag = node != nullptr && node->flag != nullptr;
  if (const auto redirected = redirects_.find(written); node == nullptr && redirected != redirects_.end())
    written = redirected->second;
  const fs::path folder = from_flag ? fs::path() : folder_of(node, named_at);
  if (!confined_ || stays_below(folder, written)) return folder / written;
  diagnostics_.error(named_at, "the path " + in_quotes(written),
                     "one of the uploaded files, by a relative path with no '..' or link");
  return std::nullopt;
}

const Table* InputFiles::open_table(std::string_view written, const YamlNode* node, Place named_at) {
  if (node != nullptr && node->flag != nullptr) written = node->text;
  const std::string sheet(sheet_suffix(written));
  written.remove_suffix(sheet.size());
  const std::optional<fs::path> resolved = resolve(written, node, named_at);
  if (!resolved) return nullptr;
  const fs::path& path = *resolved;
  std::error_code error;
  const fs::path canonical = fs::canonical(path, error);
  const auto [entry, is_new] = tables_.try_emplace((error ? path : canonical).string());
  auto& [file, sheets] = entry->second;
  if (is_new) file = load(path, names_.claim(path.filename()), limits::kTableBytes, named_at);
  if (file == nullptr) return nullptr;
  const auto [opened, is_new_sheet] = sheets.try_emplace(file->path + sheet);
  auto& [label, table] = *opened;
  if (is_new_sheet) {
    folders_.emplace(label, folder_of(node, named_at));
    TableOptions options = table_options_;
    options.sheet = sheet.substr(sheet.empty() ? 0 : 1);
    ImportNotes unused;
    table = read_table_or_flows(file->bytes, label, diagnostics_, unused, options);
  }
  if (!table) return nullptr;
  if (node != nullptr && !sheet.empty()) sheets_in_yaml_[node] = sheet;
  const InputFile*& named = node != nullptr ? named_in_yaml_[node] : named_in_tables_[std::string(written)];
  // A copy of the scenario has one folder, where a path can mean only one file.
  if (node == nullptr && named != nullptr && named != file) {
    diagnostics_.error(named_at,
                       fmt::format("the path {}, which in another table means {}", in_quotes(written),
                                   printable(named->path, 300)),
                       "another name for this file");
  }
  named = file;
  return &*table;
}

const YamlNode* InputFiles::open_document(const YamlNode& path) {
  const std::optional<fs::path> resolved = resolve(trimmed(path.text), &path, place_of(path));
  if (!resolved) return nullptr;
  const InputFile* file =
      load(*resolved, names_.claim(resolved->filename()), limits::kYamlBytes, place_of(path));
  if (file == nullptr) return nullptr;
  named_in_yaml_[&path] = file;
  return add_document(file->bytes, file->path);
}

const YamlNode* InputFiles::add_document(std::string_view bytes, std::string_view name) {
  std::optional<YamlNode> document = parse(bytes, name);
  return document ? &documents_.emplace_back(std::move(*document)) : nullptr;
}

std::optional<YamlNode> InputFiles::parse(std::string_view bytes, std::string_view name) {
  std::optional<YamlNode> document = read_yaml(bytes, name, diagnostics_);
  if (document) mark_file(*document, yaml_names_.size());
  yaml_names_.push_back(name);
  return document;
}

void InputFiles::redirect(std::string_view written, std::string_view actual) {
  redirects_.emplace(written, actual);
}

Place InputFiles::place_of(const YamlNode& node) const {
  return node.flag != nullptr ? Place{node.flag} : Place{yaml_names_[node.file], node.line};
}

std::vector<Diagnostic> InputFiles::listed_diagnostics() const {
  std::vector<Diagnostic> diagnostics = diagnostics_.sorted();
  for (const InputFile& file : files_) quote_lines(file, table_options_, diagnostics);
  return diagnostics;
}

void InputFiles::rename_paths(YamlNode& node) const {
  if (const auto named = named_in_yaml_.find(&node); named != named_in_yaml_.end()) {
    node = file_node(node.key, *named->second);
    if (const auto sheet = sheets_in_yaml_.find(&node); sheet != sheets_in_yaml_.end())
      node.text += sheet->second;
  }
  for (YamlNode& item : node.items) rename_paths(item);
}

std::vector<InputFile> InputFiles::finish(YamlNode& document) {
  rename_paths(document);
  document.erase(kFileMapKey);
  if (!named_in_tables_.empty()) {
    YamlNode& map = document.set({.kind = YamlNode::Kind::map, .key = std::string(kFileMapKey)});
    for (const auto& [written, file] : named_in_tables_) map.items.push_back(file_node(written, *file));
  }
  return {std::make_move_iterator(files_.begin()), std::make_move_iterator(files_.end())};
}

}  // namespace loadline
