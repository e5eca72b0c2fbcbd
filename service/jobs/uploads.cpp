#include "service/jobs/uploads.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/input/text.hpp"
#include "service/jobs/zip_archive.hpp"

namespace loadline {
namespace {

void add_once(JobFiles& files, const std::string& path, std::string bytes) {
  if (!files.emplace(path, std::move(bytes)).second)
    throw Refusal(400, "found two files named " + in_quotes(path));
}

/// The folder that holds every file, with its slash; or nothing.
std::string top_folder(const JobFiles& files) {
  if (files.empty()) return "";
  const std::string& first = files.begin()->first;
  const std::size_t slash = first.find('/');
  const std::string top = slash == std::string::npos ? "" : first.substr(0, slash + 1);
  return files.rbegin()->first.starts_with(top) ? top : "";
}

void add_zip(const FormPart& zip, const std::string& folder, std::size_t& room_bytes, JobFiles& files) {
  JobFiles members;
  for (ZipMember& member : unzip(zip.content, room_bytes))
    add_once(members, checked_path(member.path), std::move(member.bytes));
  const std::size_t skipped = top_folder(members).size();
  for (auto& [path, bytes] : members) files[checked_path(folder + path.substr(skipped))] = std::move(bytes);
}

void check_file_count(const JobFiles& files) {
  if (files.size() > kMostJobFiles)
    throw Refusal(413, fmt::format("a job may have at most {} files", kMostJobFiles));
}

}  // namespace

std::string checked_path(std::string_view written) {
  constexpr std::size_t kMostPathBytes = 255;
  std::string text(written);
  std::ranges::replace(text, '\\', '/');
  bool is_safe = !text.starts_with('/') && text.find(':') != 1 && text.size() <= kMostPathBytes &&
                 !first_byte_not_text(text) && text.find_first_of("\t\r\n") == std::string::npos;
  std::string path;
  for (const std::filesystem::path& part : std::filesystem::path(text)) {
    if (part == "..") is_safe = false;
    if (!part.empty() && part != ".") path += (path.empty() ? "" : "/") + part.string();
  }
  if (!is_safe || path.empty()) {
    throw Refusal(400,
                  fmt::format("found the path {}; expected a relative path of at most {} bytes, without '..'",
                              in_quotes(written), kMostPathBytes));
  }
  return path;
}

bool holds_folder(const JobFiles& files, const std::string& folder) {
  const auto next = files.lower_bound(folder + '/');
  return next != files.end() && next->first.starts_with(folder + '/');
}

bool is_zip(const FormPart& upload) {
  return lower_case(upload.filename).ends_with(".zip");
}

void add_uploads(std::vector<FormPart> uploads, const JobLimits& limits, JobFiles& files) {
  const auto is_top_zip = [](const FormPart& upload) {
    return is_zip(upload) && upload.filename.find_first_of("/\\") == std::string::npos;
  };
  const bool several_zips = std::ranges::count_if(uploads, is_top_zip) > 1;
  std::size_t room_bytes = limits.unzipped_mb * kBytesPerMegabyte;
  JobFiles loose;
  for (FormPart& upload : uploads) {
    const std::string path = checked_path(upload.filename);
    add_once(loose, path, is_zip(upload) ? "" : std::move(upload.content));
    if (!is_zip(upload)) continue;
    add_zip(upload, several_zips || !is_top_zip(upload) ? path + '/' : "", room_bytes, files);
    check_file_count(files);
  }
  for (auto& [path, bytes] : loose) {
    if (!is_zip({.filename = path})) files[path] = std::move(bytes);
  }
  check_file_count(files);
  for (const auto& [path, bytes] : files) {
    if (holds_folder(files, path)) throw Refusal(400, in_quotes(path) + " is both a file and a folder");
  }
}

}  // namespace loadline
