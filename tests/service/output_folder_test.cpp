// Results appear whole or not at all, and only our own files are ever replaced.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "service/report/disk.hpp"
#include "service/report/folder_swap.hpp"
#include "service/report/result_folder.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::output {
namespace {

using Files = std::vector<ResultFile>;

Files first_run() {
  return {text_file("a.csv", "old a"), text_file("stale.csv", "old"), text_file("scenario/s.yaml", "old s")};
}

Files second_run() {
  return {text_file("a.csv", "new a"), text_file("b.csv", "new b")};
}

Contents visible(const fs::path& folder) {
  Contents contents = contents_of(folder);
  contents.erase(kManifestName);
  return contents;
}

void check_names(const fs::path& folder, const std::vector<std::string>& names,
                 const std::vector<fs::path>& inputs = {}) {
  check_result_folder(folder, names, inputs);
}

/// Runs `work` in a child process. Returns its wait status; it exits with 1 if `work` throws.
int in_child(const std::function<void()>& work) {
  const pid_t child = ::fork();
  if (child == 0) {
    try {
      work();
    } catch (const std::exception&) {
      ::_exit(1);
    }
    ::_exit(0);
  }
  int status = 0;
  REQUIRE(::waitpid(child, &status, 0) == child);
  return status;
}

TEST_CASE("a later run replaces our files, drops our stale ones and leaves the user's") {
  const Scratch scratch;
  const fs::path out = scratch / "out";
  write_results(out, first_run());
  fs::permissions(out, fs::perms::owner_all);
  Contents expected{{"a.csv", "new a"}, {"b.csv", "new b"}, {"notes.txt", "mine"}};
  put(out / "notes.txt", "mine");
  fs::path given = out;

  SUBCASE("by exchange") {}
  SUBCASE("with a folder of the user's") {
    put(out / "maps/x.png", expected["maps/x.png"] = "map");
  }
  SUBCASE("with the user's file in our folder") {
    put(out / "scenario/why.txt", expected["scenario/why.txt"] = "because");
  }
  SUBCASE("with a stale file that the user edited") {
    put(out / "stale.csv", expected["stale.csv"] = "OLD");
  }
  SUBCASE("as the working directory") {
    fs::current_path(out);
    given = ".";
  }
  SUBCASE("through a link") {
    fs::create_directory_symlink(out, scratch / "link");
    given = scratch / "link/";
  }
  write_results(given, second_run());
  CHECK(visible(given) == expected);
  CHECK(visible(out) == expected);
  CHECK(fs::status(out).permissions() == fs::perms::owner_all);
  CHECK_FALSE(occupied(scratch / ".out.loadline-swap"));
}

TEST_CASE("a clash with a file that is not ours is refused, and nothing changes") {
  const Scratch scratch;
  const fs::path out = scratch / "out";
  write_results(out, first_run());
  put(scratch / "elsewhere/s.yaml", "old s");

  SUBCASE("the user's own") {
    put(out / "b.csv", "mine");
  }
  SUBCASE("ours, but edited to the same length") {
    put(out / "a.csv", "OLD a");
  }
  SUBCASE("a link to a file") {
    fs::create_symlink(scratch / "elsewhere/s.yaml", out / "b.csv");
  }
  SUBCASE("a link in place of our folder") {
    fs::remove_all(out / "scenario");
    fs::create_directory_symlink(scratch / "elsewhere", out / "scenario");
  }
  SUBCASE("a manifest that points outside") {
    put(out / kManifestName,
        text_of(out / kManifestName) + fingerprint(scratch / "elsewhere/s.yaml") + " ../elsewhere/s.yaml\n");
  }
  const Contents before = contents_of(scratch.path());
  Files files = second_run();
  files.push_back(text_file("scenario/s.yaml", "new s"));
  CHECK_THROWS_AS(check_names(out, {"a.csv", "b.csv", "scenario"}), UsageError);
  CHECK_THROWS_AS(write_results(out, files), UsageError);
  CHECK(contents_of(scratch.path()) == before);
}

TEST_CASE("a result folder cannot be a file, lie below one, or be a link to nowhere") {
  const Scratch scratch;
  put(scratch / "file", "mine");
  fs::create_symlink(scratch / "absent", scratch / "link");
  for (const char* name : {"file", "file/out", "link"})
    CHECK_THROWS_AS(check_names(scratch / name, {}), UsageError);
}

TEST_CASE("our files that a run reads stay, and stay ours") {
  const Scratch scratch;
  const std::vector<fs::path> inputs{scratch / "out/scenario/s.yaml"};
  write_results(scratch / "out", first_run());
  SUBCASE("by exchange") {}
  SUBCASE("file by file") {
    fs::current_path(scratch / "out");
  }
  CHECK_THROWS_AS(check_names(scratch / "out", {"scenario"}, inputs), UsageError);
  write_results(scratch / "out", second_run(), inputs);
  CHECK(visible(scratch / "out") ==
        Contents{{"a.csv", "new a"}, {"b.csv", "new b"}, {"scenario/s.yaml", "old s"}});
  write_results(scratch / "out", second_run());
  CHECK_FALSE(occupied(scratch / "out/scenario"));
}

TEST_CASE("a write that fails part-way leaves the earlier results, and no litter") {
  const Scratch scratch;
  write_results(scratch / "out", first_run());
  const Contents before = contents_of(scratch.path());
  const Files files{text_file("a.csv", "new a"), text_file("big.csv", std::string(100'000, 'x'))};
  for (const char* folder : {"out", "fresh"}) {
    const int status = in_child([&] {
      const rlimit limit{4096, 4096};
      std::signal(SIGXFSZ, SIG_IGN);
      ::setrlimit(RLIMIT_FSIZE, &limit);
      write_results(scratch / folder, files);
    });
    CHECK(WEXITSTATUS(status) == 1);
    CHECK(contents_of(scratch.path()) == before);
  }
}

TEST_CASE("kill -9 while writing leaves the earlier results, and the next run tidies up") {
  const Scratch scratch;
  write_results(scratch / "out", first_run());
  const Contents before = contents_of(scratch.path());
  const Files files{text_file("a.csv", "new a"), {"b.csv", [](const Sink& sink) {
                                                    sink("half");
                                                    std::raise(SIGKILL);
                                                  }}};
  const int status = in_child([&] { write_results(scratch / "out", files); });
  CHECK(WTERMSIG(status) == SIGKILL);
  for (const auto& [path, text] : before) CHECK(text_of(scratch / path) == text);
  check_names(scratch / "out", {"a.csv"});
  CHECK(contents_of(scratch.path()) == before);
}

TEST_CASE("a file-by-file swap that stops half-way is undone by the next run") {
  const Scratch scratch;
  const fs::path out = scratch / "out";
  write_results(out, first_run());
  put(out / "b.csv", "in the way");
  const Contents before = contents_of(out);
  write_results(scratch / "staged", second_run());
  move_unless_taken(scratch / "staged", staging_of(out));

  CHECK_THROWS(swap_file_by_file(out, read_manifest(out / kManifestName)));
  REQUIRE(text_of(out / "a.csv") == "new a");
  check_names(out, {"a.csv"});
  CHECK(contents_of(out) == before);
}

TEST_CASE("a file saved into the folder just as it was exchanged comes home") {
  const Scratch scratch;
  write_results(scratch / "out", first_run());
  put(scratch / "out/late.txt", "mine");
  write_results(scratch / "new", second_run());
  fs::rename(scratch / "out", scratch / ".out.loadline-swap");
  fs::rename(scratch / "new", scratch / "out");
  check_names(scratch / "out", {});
  CHECK(visible(scratch / "out") == Contents{{"a.csv", "new a"}, {"b.csv", "new b"}, {"late.txt", "mine"}});
  CHECK_FALSE(occupied(scratch / ".out.loadline-swap"));
}

TEST_CASE("two runs cannot write to one folder at once") {
  const Scratch scratch;
  const Descriptor other_run = lock_folder(scratch.path());
  CHECK_THROWS_AS(write_results(scratch.path(), first_run()), UsageError);
  CHECK(fs::is_empty(scratch.path()));
}

}  // namespace
}  // namespace loadline::test::output
