#include "service/report/folder_swap.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <set>

#include "service/report/disk.hpp"

namespace loadline {
namespace {

namespace fs = std::filesystem;

fs::path work_of(const fs::path& folder) {
  return folder / ".loadline-work";
}

/// Lists the incoming files. While it exists, the swap has not happened.
fs::path journal_of(const fs::path& folder) {
  return work_of(folder) / "journal";
}

fs::path aside_of(const fs::path& folder) {
  return work_of(folder) / "earlier";
}

/// A folder cannot be exchanged with its own child, so the staged one first moves here, beside it.
fs::path twin_of(const fs::path& folder) {
  return folder.parent_path() / ("." + folder.filename().string() + ".loadline-swap");
}

bool same_file(const fs::path& left, const fs::path& right) {
  struct stat first {};
  struct stat second {};
  return ::lstat(left.c_str(), &first) == 0 && ::lstat(right.c_str(), &second) == 0 &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool has_only_our_subfolders(const fs::path& folder) {
  std::set<fs::path> ours;
  for (const auto& [path, print] : read_manifest(folder / kManifestName)) {
    for (fs::path above = fs::path(path).parent_path(); !above.empty(); above = above.parent_path()) {
      ours.insert(folder / above);
    }
  }
  for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
    if (entry->path() == work_of(folder)) {
      entry.disable_recursion_pending();
    } else if (is_real_folder(entry->path()) && !ours.contains(entry->path())) {
      return false;
    }
  }
  return true;
}

bool copy_group_and_mode(const fs::path& from, const fs::path& to) {
  struct stat status {};
  return ::stat(from.c_str(), &status) == 0 && status.st_uid == ::geteuid() &&
         ::chown(to.c_str(), status.st_uid, status.st_gid) == 0 && ::chmod(to.c_str(), status.st_mode) == 0;
}

/// Links the files that stay into the staged folder, and notes each in `linked`.
bool link_staying_files(const fs::path& folder, const Manifest& outgoing, std::vector<std::string>& linked) {
  for (const std::string& path : files_below(folder)) {
    if (path == kManifestName || outgoing.contains(path) || lies_within(folder / path, work_of(folder)))
      continue;
    const fs::path link = staging_of(folder) / path;
    fs::create_directories(link.parent_path());
    if (::linkat(AT_FDCWD, (folder / path).c_str(), AT_FDCWD, link.c_str(), 0) != 0) return false;
    linked.push_back(path);
  }
  sync_folder(staging_of(folder));
  return true;
}

bool exchange(const fs::path& folder) {
  const fs::path twin = twin_of(folder);
  if (occupied(twin) || ::rename(staging_of(folder).c_str(), twin.c_str()) != 0) return false;
  if (::renameat2(AT_FDCWD, twin.c_str(), AT_FDCWD, folder.c_str(), RENAME_EXCHANGE) != 0) {
    fs::rename(twin, staging_of(folder));
    return false;
  }
  sync_folder(folder.parent_path());
  return true;
}

void remove_empty_folders(const fs::path& folder) {
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (is_real_folder(entry.path())) remove_empty_folders(entry.path());
  }
  ::rmdir(folder.c_str());
}

/// Deletes only what is ours or is also in `folder`. A file saved during the exchange goes home instead.
void drain_twin(const fs::path& folder, const Manifest& ours) {
  const fs::path twin = twin_of(folder);
  fs::remove_all(work_of(twin));
  for (const std::string& path : files_below(twin)) {
    if (ours.contains(path) || same_file(twin / path, folder / path)) {
      fs::remove(twin / path);
    } else if (path != kManifestName) {
      move_unless_taken(twin / path, folder / path);
    }
  }
  fs::remove(twin / kManifestName);
  remove_empty_folders(twin);
}

void move_or_fail(const fs::path& from, const fs::path& to) {
  if (!move_unless_taken(from, to)) throw std::runtime_error(to.string() + " is in the way");
}

/// Each step can be repeated, so this may itself be interrupted.
void roll_back(const fs::path& folder) {
  for (const auto& [path, print] : unchanged_files(folder, read_manifest(journal_of(folder)))) {
    if (move_unless_taken(folder / path, staging_of(folder) / path)) remove_empty_parents(folder, path);
  }
  for (const std::string& path : files_below(aside_of(folder))) {
    move_unless_taken(aside_of(folder) / path, folder / path);
  }
  sync_folder(folder);
  fs::remove(journal_of(folder));
}

}  // namespace

fs::path staging_of(const fs::path& folder) {
  return work_of(folder) / "new";
}

bool swap_whole_folder(const fs::path& folder, const Manifest& outgoing) {
  const fs::path staging = staging_of(folder);
  if (lies_within(fs::current_path(), folder) || !has_only_our_subfolders(folder)) return false;
  const Descriptor lock = lock_folder(staging);  // It is about to be the folder.
  std::vector<std::string> linked;
  if (!copy_group_and_mode(folder, staging) || !link_staying_files(folder, outgoing, linked) ||
      !exchange(folder)) {
    for (const std::string& path : linked) fs::remove(staging / path);
    return false;
  }
  try {
    drain_twin(folder, outgoing);
  } catch (const fs::filesystem_error&) {
    // The new results stand. The next run clears away what is left of the old.
  }
  return true;
}

void swap_file_by_file(const fs::path& folder, const Manifest& outgoing) {
  const fs::path staging = staging_of(folder);
  Manifest incoming = read_manifest(staging / kManifestName);
  std::erase_if(incoming, [&](const auto& entry) { return !occupied(staging / entry.first); });
  incoming[kManifestName] = fingerprint(staging / kManifestName);
  write_new_file(work_of(folder), manifest_file("journal.part", incoming));
  fs::rename(work_of(folder) / "journal.part", journal_of(folder));
  sync_folder(work_of(folder));

  if (occupied(folder / kManifestName))
    move_or_fail(folder / kManifestName, aside_of(folder) / kManifestName);
  for (const auto& [path, print] : outgoing) {
    move_or_fail(folder / path, aside_of(folder) / path);
    remove_empty_parents(folder, path);
  }
  for (const auto& [path, print] : incoming) move_or_fail(staging / path, folder / path);
  for (const auto& [path, print] : incoming) sync_folder((folder / path).parent_path());
  fs::remove(journal_of(folder));
  sync_folder(work_of(folder));
}

void recover_folder(const fs::path& folder) {
  const fs::path twin = twin_of(folder);
  if (is_real_folder(twin)) drain_twin(folder, unchanged_files(twin, read_manifest(twin / kManifestName)));
  if (!occupied(work_of(folder))) return;
  if (!is_real_folder(work_of(folder))) {
    throw UsageError(work_of(folder).string() + " is not Loadline's; move it, or choose another --out");
  }
  if (occupied(journal_of(folder))) roll_back(folder);
  fs::remove_all(work_of(folder));
}

}  // namespace loadline
