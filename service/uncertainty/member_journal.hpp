// The members that are finished so far, kept on disk so that an interrupted ensemble resumes.
#pragma once

#include <filesystem>
#include <mutex>
#include <string>
#include <vector>

#include "optimizer/uncertainty/ensemble.hpp"
#include "service/report/disk.hpp"

namespace loadline {

/// In the folder of the results.
inline constexpr const char* kMemberJournalName = ".loadline-members";

/// A line that names the input, and then a record for each member: its ensemble's key, its number, its
/// values and a checksum, in this machine's byte order.
class MemberJournal {
 public:
  /// Makes the folder and the file if it must. What was kept for another `identity` is dropped.
  /// Throws UsageError if the file is not a journal, or is in use.
  MemberJournal(const std::filesystem::path& folder, const std::string& identity);

  /// Fills the members of this ensemble that were kept, and drops the file's end from any damaged record on.
  /// Call it before `keep`. All ensembles of one identity have one width.
  void recall(const MemberWork& work, std::vector<MemberValues>& members);
  /// Safe on any thread.
  void keep(std::uint64_t key, std::size_t member, const MemberValues& values);

 private:
  void append(std::span<const std::byte> bytes);

  std::filesystem::path path_;
  Descriptor file_;
  std::size_t header_bytes_ = 0;
  std::mutex mutex_;
};

/// Has the journal in `folder` removed as the last of `files` is written, so that a failed write loses no
/// work.
void remove_journal_after(std::vector<ResultFile>& files, const std::filesystem::path& folder);

}  // namespace loadline
