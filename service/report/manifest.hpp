// The record of which files in a result folder are ours to replace.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "service/report/result_file.hpp"

namespace loadline {

inline constexpr const char* kManifestName = ".loadline-manifest";

/// Each file's relative path, and the fingerprint of what we wrote there.
using Manifest = std::map<std::string, std::string>;

/// Size and checksum: it notices an edit, and is no defence against a forger. Empty if unreadable.
std::string fingerprint(const std::filesystem::path& file);

/// Empty if the file is absent. Throws UsageError if it is not a manifest that we could have written.
Manifest read_manifest(const std::filesystem::path& file);

ResultFile manifest_file(std::string name, const Manifest& manifest);

/// The entries whose files are in `folder` as we wrote them. One that was edited, or that is now reached
/// through a link, has become the user's.
Manifest unchanged_files(const std::filesystem::path& folder, Manifest manifest);

}  // namespace loadline
