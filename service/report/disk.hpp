// The few file operations whose durability the standard library does not promise.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "service/report/result_file.hpp"

namespace loadline {

/// Owns a POSIX file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();
  int get() const { return number_; }

 private:
  int number_;
};

/// Whether anything has this name, even a link that leads nowhere.
bool occupied(const std::filesystem::path& path);

/// A folder itself, not a link to one.
bool is_real_folder(const std::filesystem::path& path);

/// Whether `path` is `folder` or lies below it. Both must be canonical.
bool lies_within(const std::filesystem::path& path, const std::filesystem::path& folder);

/// Everything below `folder` that is not a folder, as relative paths. Links are not followed.
std::vector<std::string> files_below(const std::filesystem::path& folder);

/// Writes a file that must not exist yet, and waits until it is on the disk. A failure leaves no file.
void write_new_file(const std::filesystem::path& folder, const ResultFile& file);

/// Waits until the folder's entries are on the disk, where the file system can tell.
void sync_folder(const std::filesystem::path& folder);

/// Renames, making the folders above `to`. False, with nothing moved, if `to` is taken.
bool move_unless_taken(const std::filesystem::path& from, const std::filesystem::path& to);

/// Removes the folders between `root` and its `relative` file, as far as they are empty.
void remove_empty_parents(const std::filesystem::path& root, const std::filesystem::path& relative);

/// Held until the descriptor closes or the process dies. Throws UsageError if another holds it.
Descriptor lock_folder(const std::filesystem::path& folder);

}  // namespace loadline
