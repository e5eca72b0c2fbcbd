#include "service/uncertainty/member_journal.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <system_error>

namespace loadline {
namespace {

constexpr std::string_view kJournalOpening = "Loadline members, format 1, of ";
constexpr std::size_t kWordsBeforeValues = 2;

std::uint64_t record_checksum(std::span<const std::uint64_t> record) {
  return checksum_of(std::as_bytes(record.first(record.size() - 1)));
}

[[noreturn]] void fail_to_write(const std::filesystem::path& path) {
  throw std::system_error(errno, std::generic_category(), "cannot write " + path.string());
}

}  // namespace

MemberJournal::MemberJournal(const std::filesystem::path& folder, const std::string& identity)
    : path_(folder / kMemberJournalName) {
  const std::string not_ours = path_.string() + " is not Loadline's; move it, or choose another --out";
  if (occupied(path_) && !std::filesystem::is_regular_file(std::filesystem::symlink_status(path_)))
    throw UsageError(not_ours);
  std::filesystem::create_directories(folder);
  file_ = Descriptor(::open(path_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0666));
  if (file_.get() < 0) fail_to_write(path_);
  // Some shared file systems have no locks, and the work goes on without.
  if (::flock(file_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw UsageError("another run is keeping its members in " + folder.string() + "; choose another --out");

  const std::string header = std::string(kJournalOpening) + identity + '\n';
  header_bytes_ = header.size();
  std::string found(header.size(), '\0');
  found.resize(
      static_cast<std::size_t>(std::max<ssize_t>(0, ::pread(file_.get(), found.data(), found.size(), 0))));
  if (found == header) return;
  if (!found.starts_with(kJournalOpening) && !kJournalOpening.starts_with(found)) throw UsageError(not_ours);
  if (::ftruncate(file_.get(), 0) != 0) fail_to_write(path_);
  append(std::as_bytes(std::span(header)));
}

void MemberJournal::recall(const MemberWork& work, std::vector<MemberValues>& members) {
  std::vector<std::uint64_t> record(kWordsBeforeValues + work.width + 1);
  const std::size_t bytes = std::span(record).size_bytes();
  auto sound_bytes = static_cast<off_t>(header_bytes_);
  while (::pread(file_.get(), record.data(), bytes, sound_bytes) == static_cast<ssize_t>(bytes) &&
         record.back() == record_checksum(record)) {
    sound_bytes += static_cast<off_t>(bytes);
    if (record[0] != work.key || record[1] >= members.size()) continue;
    MemberValues& values = members[record[1]];
    values.resize(work.width);
    for (std::size_t at = 0; at < work.width; ++at)
      values[at] = std::bit_cast<double>(record[kWordsBeforeValues + at]);
  }
  if (::ftruncate(file_.get(), sound_bytes) != 0) fail_to_write(path_);
}

void MemberJournal::keep(std::uint64_t key, std::size_t member, const MemberValues& values) {
  std::vector<std::uint64_t> record{key, member};
  for (const double value : values) record.push_back(std::bit_cast<std::uint64_t>(value));
  record.push_back(checksum_of(std::as_bytes(std::span(record))));
  const std::lock_guard lock(mutex_);
  append(std::as_bytes(std::span(record)));
}

void MemberJournal::append(std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file_.get(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail_to_write(path_);
    if (written > 0) bytes = bytes.subspan(static_cast<std::size_t>(written));
  }
}

void remove_journal_after(std::vector<ResultFile>& files, const std::filesystem::path& folder) {
  files.back().write = [write = files.back().write, journal = folder / kMemberJournalName](const Sink& sink) {
    write(sink);
    ::unlink(journal.c_str());
  };
}

}  // namespace loadline
