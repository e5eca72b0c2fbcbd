#include "service/jobs/zip_archive.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <zip.h>

#include <array>
#include <memory>

#include "service/input/text.hpp"
#include "service/jobs/job.hpp"

namespace loadline {
namespace {

using Archive = std::unique_ptr<zip_t, decltype(&zip_discard)>;

Archive open_archive(std::string_view bytes) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  Archive archive(source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr,
                  zip_discard);
  if (!archive) {
    zip_source_free(source);
    throw Refusal(400, "the zip is damaged, or is not a zip file");
  }
  return archive;
}

bool is_link_member(zip_t* archive, zip_uint64_t index) {
  zip_uint8_t system = 0;
  zip_uint32_t attributes = 0;
  zip_file_get_external_attributes(archive, index, 0, &system, &attributes);
  return system == ZIP_OPSYS_UNIX && S_ISLNK(attributes >> 16U);
}

std::string member_bytes(zip_t* archive, zip_uint64_t index, std::string_view path, std::size_t& room_bytes) {
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(archive, index, 0),
                                                                zip_fclose);
  std::string bytes;
  std::array<char, 65536> buffer{};
  for (;;) {
    const zip_int64_t count = file ? zip_fread(file.get(), buffer.data(), buffer.size()) : -1;
    if (count < 0) throw Refusal(400, in_quotes(path) + " in the zip is damaged, or needs a password");
    const auto size = static_cast<std::size_t>(count);
    if (size == 0) return bytes;
    if (size > room_bytes)
      throw Refusal(413, "the zip passes this server's limit on unzipped size at " + in_quotes(path));
    room_bytes -= size;
    bytes.append(buffer.data(), size);
  }
}

}  // namespace

std::vector<ZipMember> unzip(std::string_view archive, std::size_t& room_bytes) {
  const Archive opened = open_archive(archive);
  const auto count = static_cast<zip_uint64_t>(zip_get_num_entries(opened.get(), 0));
  if (count > kMostJobFiles)
    throw Refusal(413, fmt::format("the zip has {} entries; the limit is {}", count, kMostJobFiles));
  std::vector<ZipMember> members;
  for (zip_uint64_t index = 0; index < count; ++index) {
    const char* name = zip_get_name(opened.get(), index, 0);
    const std::string path = name != nullptr ? name : "";
    if (is_link_member(opened.get(), index))
      throw Refusal(400, in_quotes(path) + " in the zip is a link; expected the file itself");
    if (path.ends_with('/') || path.ends_with('\\') || path.starts_with("__MACOSX/")) continue;
    members.push_back({path, member_bytes(opened.get(), index, path, room_bytes)});
  }
  return members;
}

void write_zip(const std::filesystem::path& archive, const std::filesystem::path& folder,
               const std::vector<std::string>& paths) {
  Archive opened(zip_open(archive.c_str(), ZIP_CREATE | ZIP_EXCL, nullptr), zip_discard);
  if (!opened) throw std::runtime_error("cannot create " + archive.string());
  for (const std::string& path : paths) {
    zip_source_t* source = zip_source_file(opened.get(), (folder / path).c_str(), 0, -1);
    const zip_int64_t index =
        source != nullptr ? zip_file_add(opened.get(), path.c_str(), source, ZIP_FL_ENC_UTF_8) : -1;
    if (index < 0) {
      zip_source_free(source);
      throw std::runtime_error(zip_strerror(opened.get()));
    }
    zip_set_file_compression(opened.get(), static_cast<zip_uint64_t>(index), ZIP_CM_DEFLATE, 1);  // Fastest.
  }
  zip_t* closing = opened.release();
  if (zip_close(closing) == 0) return;
  opened.reset(closing);
  throw std::runtime_error(zip_strerror(closing));
}

}  // namespace loadline
