// Writing results whole or not at all, and never over a file that is not ours.
#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "engine/simulation/progress.hpp"
#include "service/report/result_file.hpp"

namespace loadline {

/// Before the work starts: throws UsageError unless `folder` can take files and sub-folders of these
/// `names` without harm to the user's files or to `inputs`. It also undoes a write that was killed.
void check_result_folder(const std::filesystem::path& folder, std::span<const std::string> names,
                         std::span<const std::filesystem::path> inputs);

/// Replaces our earlier results in `folder`, except any that are `inputs`, with `files`.
/// If it throws, the earlier results are as they were. `progress` may throw to give up; it is not called
/// once the swap has begun.
void write_results(const std::filesystem::path& folder, std::span<const ResultFile> files,
                   std::span<const std::filesystem::path> inputs = {}, const Progress& progress = {});

/// Writes files that are the user's from then on. Throws UsageError, with none written, if one exists.
void write_new_files(const std::filesystem::path& folder, std::span<const ResultFile> files);

}  // namespace loadline
