#include "service/report/result_folder.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <set>
#include <vector>

#include "service/report/disk.hpp"
#include "service/report/folder_swap.hpp"
#include "service/report/manifest.hpp"

namespace loadline {
namespace {

namespace fs = std::filesystem;

/// The folder's own name, free of links. It need not exist yet, but it must be possible to write there.
fs::path resolve(const fs::path& given) {
  if (given.empty()) throw UsageError("the folder's name is empty");
  std::error_code error;
  fs::path folder = fs::weakly_canonical(fs::absolute(given), error);
  if (error) throw UsageError(fmt::format("cannot write to {}: {}", given.string(), error.message()));
  if (!folder.has_filename()) folder = folder.parent_path();
  fs::path existing = folder;
  while (!occupied(existing)) existing = existing.parent_path();
  if (!is_real_folder(existing)) throw UsageError(existing.string() + " is not a folder");
  if (::access(existing.c_str(), W_OK | X_OK) != 0) {
    throw UsageError("no permission to write in " + existing.string());
  }
  return folder;
}

std::string first_part(const fs::path& relative) {
  return relative.begin()->string();
}

/// The entries of `folder` that hold an input. Those must outlast the run.
std::set<std::string> entries_with_inputs(const fs::path& folder, std::span<const fs::path> inputs) {
  std::set<std::string> entries;
  for (const fs::path& input : inputs) {
    std::error_code absent;
    const fs::path real = fs::canonical(input, absent);
    if (!absent && lies_within(real, folder)) entries.insert(first_part(real.lexically_relative(folder)));
  }
  return entries;
}

/// Our files in a folder, and whether a name there is free for us.
class Ownership {
 public:
  Ownership(const fs::path& folder, std::span<const fs::path> inputs)
      : folder_(folder),
        listed_(read_manifest(folder / kManifestName)),
        unchanged_(unchanged_files(folder, listed_)),
        with_inputs_(entries_with_inputs(folder, inputs)) {}

  /// Ours, and either to stay as this run's input or to go.
  Manifest files(bool staying) const {
    Manifest chosen = unchanged_;
    std::erase_if(
        chosen, [&](const auto& entry) { return with_inputs_.contains(first_part(entry.first)) != staying; });
    return chosen;
  }

  /// Refuses unless we may write `path`, a file or a sub-folder, and the folders that lead to it.
  void claim(const fs::path& path) const {
    if (path.has_parent_path()) claim(path.parent_path());
    if (with_inputs_.contains(path.string())) refuse(path, "holds this run's input; choose another --out");
    if (!occupied(folder_ / path)) return;
    bool ours = is_real_folder(folder_ / path) && fs::is_empty(folder_ / path);
    for (const auto& [listed, print] : listed_) {
      if (!lies_within(listed, path) || !occupied(folder_ / listed)) continue;
      if (!unchanged_.contains(listed)) {
        refuse(listed, "has been changed since Loadline wrote it; move it, or choose another --out");
      }
      ours = true;
    }
    if (!ours) refuse(path, "was not written by Loadline; move it, or choose another --out");
  }

 private:
  [[noreturn]] void refuse(const fs::path& path, std::string_view why) const {
    throw UsageError(fmt::format("the results would overwrite {}, which {}", (folder_ / path).string(), why));
  }

  fs::path folder_;
  Manifest listed_;
  Manifest unchanged_;
  std::set<std::string> with_inputs_;
};

Manifest stage(const fs::path& staging, std::span<const ResultFile> files, const Progress& progress) {
  Manifest staged;
  for (const ResultFile& file : files) {
    const double share_done = static_cast<double>(staged.size()) / static_cast<double>(files.size());
    const auto write_and_report = [&](const Sink& sink) {
      file.write([&](std::string_view bytes) {
        if (progress) progress("Writing " + file.path, share_done);
        sink(bytes);
      });
    };
    write_new_file(staging, {file.path, write_and_report});
    staged[file.path] = fingerprint(staging / file.path);
  }
  if (progress) progress("Writing", 1);
  return staged;
}

void replace_results(const fs::path& folder, std::span<const ResultFile> files,
                     std::span<const fs::path> inputs, const Progress& progress) {
  Manifest manifest = stage(staging_of(folder), files, progress);
  const Ownership ownership(folder, inputs);  // Only now, since the user may have been at work meanwhile.
  for (const ResultFile& file : files) ownership.claim(file.path);
  manifest.merge(ownership.files(/*staying=*/true));
  write_new_file(staging_of(folder), manifest_file(kManifestName, manifest));
  const Manifest outgoing = ownership.files(/*staying=*/false);
  if (swap_whole_folder(folder, outgoing)) return;
  swap_file_by_file(folder, outgoing);
  try {
    recover_folder(folder);
  } catch (const fs::filesystem_error&) {
    // The new results stand. The next run clears away what is left of the old.
  }
}

}  // namespace

void check_result_folder(const fs::path& given, std::span<const std::string> names,
                         std::span<const fs::path> inputs) {
  const fs::path folder = resolve(given);
  if (!occupied(folder)) return;
  const Descriptor lock = lock_folder(folder);
  recover_folder(folder);
  const Ownership ownership(folder, inputs);
  for (const std::string& name : names) ownership.claim(name);
}

void write_results(const fs::path& given, std::span<const ResultFile> files, std::span<const fs::path> inputs,
                   const Progress& progress) {
  const fs::path folder = resolve(given);
  const bool created = fs::create_directories(folder);
  const Descriptor lock = lock_folder(folder);
  recover_folder(folder);
  try {
    replace_results(folder, files, inputs, progress);
  } catch (...) {
    recover_folder(folder);
    if (created) ::rmdir(folder.c_str());
    throw;
  }
}

void write_new_files(const fs::path& given, std::span<const ResultFile> files) {
  const fs::path folder = resolve(given);
  for (const ResultFile& file : files) {
    if (occupied(folder / file.path)) {
      throw UsageError((given / file.path).string() + " already exists; choose another folder");
    }
  }
  std::size_t written = 0;
  try {
    for (; written < files.size(); ++written) write_new_file(folder, files[written]);
  } catch (...) {
    for (const ResultFile& file : files.first(written)) ::unlink((folder / file.path).c_str());
    throw;
  }
}

}  // namespace loadline
