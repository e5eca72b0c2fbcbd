// Putting staged results in the place of earlier ones. The caller holds the folder's lock.
#pragma once

#include <filesystem>

#include "service/report/manifest.hpp"

namespace loadline {

/// Where new results, with their manifest, are written first. It is inside `folder`, so on the same disk.
std::filesystem::path staging_of(const std::filesystem::path& folder);

/// Exchanges the whole folder in one system call, with hard links to every file that is to stay.
/// False, with the results still staged, where that cannot be done: the folder is the working directory, a
/// mount point or another user's, it has sub-folders that are not ours, or the file system lacks the call.
bool swap_whole_folder(const std::filesystem::path& folder, const Manifest& outgoing);

/// Moves all outgoing files aside and then all staged ones in, under a journal, so that two runs never mix.
/// If it throws or is killed, `recover_folder` puts the earlier results back.
void swap_file_by_file(const std::filesystem::path& folder, const Manifest& outgoing);

/// Undoes a swap that did not finish, and clears away staged and replaced files.
void recover_folder(const std::filesystem::path& folder);

}  // namespace loadline
