#include "service/report/disk.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace loadline {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const char* action, const fs::path& path) {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), std::string(action) + " " + path.string());
}

void write_all(const Descriptor& file, std::string_view bytes, const fs::path& name) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file.get(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail("cannot write", name);
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

Descriptor open_folder(const fs::path& folder) {
  Descriptor opened(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (opened.get() < 0) fail("cannot open", folder);
  return opened;
}

bool still_named(const Descriptor& opened, const fs::path& path) {
  struct stat held {};
  struct stat named {};
  return ::fstat(opened.get(), &held) == 0 && ::stat(path.c_str(), &named) == 0 &&
         held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

bool occupied(const fs::path& path) {
  std::error_code absent;
  return fs::exists(fs::symlink_status(path, absent));
}

bool is_real_folder(const fs::path& path) {
  std::error_code absent;
  return fs::is_directory(fs::symlink_status(path, absent));
}

bool lies_within(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

std::vector<std::string> files_below(const fs::path& folder) {
  std::vector<std::string> files;
  if (!is_real_folder(folder)) return files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (!is_real_folder(entry.path())) files.push_back(entry.path().lexically_relative(folder).string());
  }
  std::sort(files.begin(), files.end());
  return files;
}

void write_new_file(const fs::path& folder, const ResultFile& file) {
  const fs::path path = folder / file.path;
  fs::create_directories(path.parent_path());
  const Descriptor opened(::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (opened.get() < 0) fail("cannot create", file.path);
  try {
    file.write([&](std::string_view bytes) { write_all(opened, bytes, file.path); });
    if (::fsync(opened.get()) != 0 && errno != EINVAL) fail("cannot write", file.path);
  } catch (...) {
    ::unlink(path.c_str());
    throw;
  }
  sync_folder(path.parent_path());
}

void sync_folder(const fs::path& folder) {
  const Descriptor opened(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (opened.get() >= 0) ::fsync(opened.get());  // Some network file systems cannot.
}

bool move_unless_taken(const fs::path& from, const fs::path& to) {
  fs::create_directories(to.parent_path());
  if (::renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) return true;
  if (occupied(to)) return false;
  fs::rename(from, to);  // The file system lacks the flag, or this throws the real cause.
  return true;
}

void remove_empty_parents(const fs::path& root, const fs::path& relative) {
  for (fs::path folder = relative.parent_path(); !folder.empty(); folder = folder.parent_path()) {
    if (::rmdir((root / folder).c_str()) != 0) return;
  }
}

Descriptor lock_folder(const fs::path& folder) {
  Descriptor opened = open_folder(folder);
  const bool held_elsewhere = ::flock(opened.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  if (held_elsewhere || !still_named(opened, folder)) {
    throw UsageError("another run is writing to " + folder.string() + "; wait, or choose another --out");
  }
  return opened;
}

}  // namespace loadline
