// What the service's tests share.
#pragma once

#include <zip.h>

#include "tests/service/output_support.hpp"
#include "tests/support/local_server.hpp"

namespace loadline::test::serving {

using namespace output;

inline std::string tutorial_yaml() {
  return text_of(source_dir() / "scenarios/tutorial/scenario.yaml");
}

inline Form tutorial_job(const std::string& command = "allocate") {
  return {{{"command", command}, {"example", "tutorial"}}};
}

/// The bytes of a zip of `files`, of which the one named `link` is a symbolic link.
inline std::string zip_of(const Contents& files, const std::string& link = "") {
  const Scratch scratch;
  zip_t* archive = zip_open((scratch / "a.zip").c_str(), ZIP_CREATE, nullptr);
  for (const auto& [path, bytes] : files) {
    const zip_int64_t index =
        zip_file_add(archive, path.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
    if (path == link)
      zip_file_set_external_attributes(archive, static_cast<zip_uint64_t>(index), 0, ZIP_OPSYS_UNIX,
                                       0120777U << 16U);
  }
  REQUIRE(zip_close(archive) == 0);
  return text_of(scratch / "a.zip");
}

inline void check_refused(const Answer& answer, int status, const std::string& reason) {
  INFO(answer.body);
  CHECK(answer.status == status);
  CHECK(has(answer.json().at("error"), reason));
}

}  // namespace loadline::test::serving
