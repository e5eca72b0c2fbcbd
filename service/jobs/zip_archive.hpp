// Zip files, in and out.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace loadline {

struct ZipMember {
  std::string path;  ///< As the archive has it, and not yet checked.
  std::string bytes;
};

/// The archive's files. Their size, which is counted and not taken on trust, comes off `room_bytes`.
/// Throws Refusal for a damaged archive, a link, or too much.
std::vector<ZipMember> unzip(std::string_view archive, std::size_t& room_bytes);

/// `paths` are relative to `folder`, and there is at least one.
void write_zip(const std::filesystem::path& archive, const std::filesystem::path& folder,
               const std::vector<std::string>& paths);

}  // namespace loadline
