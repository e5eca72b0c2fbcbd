#include "service/cli/command_line.hpp"
#include "service/jobs/zip_archive.hpp"
#include "tests/service/http/serve_support.hpp"

namespace loadline::test::serving {
namespace {

std::string state_of(const nlohmann::json& job) {
  return job.at("state");
}

Contents results_of(const LocalServer& server, const std::string& job) {
  Contents files;
  const nlohmann::json finished = server.await(job);
  for (const nlohmann::json& file : finished.at("files")) {
    const std::string path = file.at("path");
    files[path] = server.get(fmt::format("{}/files/{}", job, path)).body;
    CHECK(files[path].size() == file.at("bytes").get<std::size_t>());
  }
  return files;
}

TEST_CASE("serve: a job gives the command line's bytes, from an example, files or a zip") {
  const Scratch scratch;
  const LocalServer server(scratch / "data");
  put(scratch / "scenario.yaml", tutorial_yaml());
  fs::current_path(scratch.path());
  std::ostringstream out;
  const std::vector<std::string> words{"allocate", "scenario.yaml", "--units", "us", "--out", "out"};
  REQUIRE(run_command_line(words, {out, out, false}) == ExitStatus::done);
  const Contents whole_folder = contents_of(scratch / "out");
  Contents expected = whole_folder;
  std::erase_if(expected, [](const auto& file) { return file.first.starts_with('.'); });

  const Contents fields{{"command", "allocate"}, {"units", "us"}};
  Form example{fields};
  example.fields["example"] = "tutorial";
  const std::string zip = zip_of({{"creek/scenario.yaml", tutorial_yaml()}, {"__MACOSX/creek/._x", "x"}});
  for (const Form& form :
       {example, Form{fields, {{"scenario.yaml", tutorial_yaml()}}}, Form{fields, {{"creek.zip", zip}}}}) {
    const std::string job = server.submit(form);
    CHECK(results_of(server, job) == expected);
    CHECK(has(out.str(), server.await(job).at("summary")));
    std::size_t room = 1U << 30U;
    Contents zipped;
    for (const ZipMember& member : unzip(server.get(job + "/results.zip").body, room))
      zipped[member.path] = member.bytes;
    CHECK(zipped == whole_folder);
  }
  CHECK(server.get("jobs").json().at(0).at("name").get<std::string>() == "creek");
}

TEST_CASE("serve: mistakes come with their lines, and an unmet endpoint is done") {
  const Scratch scratch;
  const LocalServer server(scratch / "data");
  Form form = tutorial_job();
  form.fields["scenario"] = "edits.yaml";
  form.files["edits.yaml"] = "extends: scenario.yaml\nendpoints: [{pollutant: fe, max: lots}]\n";
  const nlohmann::json bad = server.await(server.submit(form));
  CHECK(state_of(bad) == "failed");
  CHECK(bad.at("exit_status").get<int>() == 2);
  CHECK(bad.at("diagnostics").at(0).at("file").get<std::string>() == "edits.yaml");
  CHECK(bad.at("diagnostics").at(0).at("line").get<int>() == 2);
  CHECK(has(bad.at("diagnostics").at(0).at("text"), "max: lots"));
  CHECK_FALSE(has(bad.dump(), scratch.path().string()));

  form.files["edits.yaml"] = "extends: scenario.yaml\nendpoints: [{pollutant: fe, max: 0.01 mg/L}]\n";
  const nlohmann::json unmet = server.await(server.submit(form));
  CHECK(state_of(unmet) == "done");
  CHECK(unmet.at("exit_status").get<int>() == 3);

  form.fields["units"] = "furlongs";
  CHECK(has(server.await(server.submit(form)).at("summary"), "expected si or us"));
}

TEST_CASE("serve: check gives an outline with every scalar as its text") {
  const Scratch scratch;
  const LocalServer server(scratch / "data");
  Form form = tutorial_job("check");
  form.fields["outline"] = "true";
  const auto outline = nlohmann::json::parse(results_of(server, server.submit(form)).at("outline.json"));
  CHECK(outline.at("endpoints").at(0).at("min").get<std::string>() == "6.0");
  CHECK(outline.at("allocation").at("order").dump() == R"([["aml"],["permit"]])");
  CHECK_FALSE(outline.contains("reaches"));
}

TEST_CASE("serve: the API describes itself, and every route described exists") {
  const Scratch scratch;
  const LocalServer server(scratch / "data");
  const std::string listed = server.get("commands").body;
  CHECK(has(listed, R"("name":"allocate")"));
  for (const char* absent : {R"("name":"serve")", R"("name":"new")", R"("name":"out")"})
    CHECK_FALSE(has(listed, absent));
  CHECK(has(server.get("examples").body, R"("title":"Tutorial")"));
  CHECK(server.get("examples/tutorial/files/scenario.yaml").body == tutorial_yaml());
  const nlohmann::json paths = server.get("openapi.json").json().at("paths");
  for (const auto& [path, operations] : paths.items()) CHECK(server.ask("PUT", path.substr(1)).status == 405);
  CHECK(server.ask("PUT", "absent").status == 404);
}

TEST_CASE("serve: the queue is bounded, and jobs can be cancelled and deleted") {
  const Scratch scratch;
  const LocalServer server(scratch / "data", {"--workers", "1", "--queue", "1"});
  const std::string running = server.submit(long_job());
  REQUIRE(state_of(server.await(running, true)) == "running");
  const std::string waiting = server.submit(tutorial_job());
  check_refused(server.post(tutorial_job()), 429, "queue is full");
  check_refused(server.get(running + "/results.zip"), 409, "not finished");
  CHECK(state_of(server.ask("POST", waiting + "/cancel").json()) == "cancelled");
  const std::string next = server.submit(tutorial_job());
  CHECK(state_of(server.ask("POST", running + "/cancel").json()) == "cancelled");
  CHECK(state_of(server.await(next)) == "done");
  CHECK(server.ask("DELETE", next).status == 204);
  check_refused(server.get(next), 404, "no job");
  CHECK_FALSE(fs::exists(scratch / "data" / next));
}

TEST_CASE("serve: after kill -9, finished jobs are whole and unfinished ones run again") {
  const Scratch scratch;
  LocalServer first(scratch / "data", {"--workers", "1"});
  const std::string finished = first.submit(tutorial_job());
  const Contents results = results_of(first, finished);
  REQUIRE(results.contains("tmdl.csv"));
  const std::string record = first.get(finished).body;
  const std::string running = first.submit(long_job());
  const std::string waiting = first.submit(tutorial_job());
  REQUIRE(state_of(first.await(running, true)) == "running");
  first.kill();
  put(scratch / "data" / waiting / "results/tmdl.csv", "half written");

  const LocalServer second(scratch / "data", {"--workers", "1"});
  CHECK(second.get(finished).body == record);
  CHECK(results_of(second, finished) == results);
  CHECK(state_of(second.await(running, true)) == "running");
  second.ask("POST", running + "/cancel");
  CHECK(results_of(second, waiting) == results);
}

TEST_CASE("serve: a job is stopped at the time limit") {
  const Scratch scratch;
  const LocalServer server(scratch / "data", {"--job-seconds", "1"});
  CHECK(has(server.await(server.submit(long_job())).at("summary"), "time limit of 1 s"));
}

#ifndef __SANITIZE_ADDRESS__  // Under which the limit cannot be set.
TEST_CASE("serve: a job is stopped at the memory limit") {
  const Scratch scratch;
  const LocalServer server(scratch / "data", {"--job-memory", "24"});
  Form form{{{"command", "simulate"}, {"example", "paint-creek"}, {"threads", "1"}}};
  CHECK(has(server.await(server.submit(form)).at("summary"), "memory limit of 24 MB"));
  form.fields["example"] = "tutorial";
  CHECK(state_of(server.await(server.submit(form))) == "done");
}
#endif

TEST_CASE("serve: a port or data folder in use, or a folder of something else, is refused") {
  const Scratch scratch;
  const LocalServer server(scratch / "data");
  put(scratch / "mine/notes.txt", "mine");
  put(scratch / "later/format", "loadline jobs 2\n");
  CHECK_THROWS_WITH(LocalServer(scratch / "other", {}, server.port()), doctest::Contains("cannot listen"));
  CHECK_THROWS_WITH(LocalServer(scratch / "data"), doctest::Contains("another server"));
  CHECK_THROWS_WITH(LocalServer(scratch / "mine"), doctest::Contains("holds other files"));
  CHECK_THROWS_WITH(LocalServer(scratch / "later"), doctest::Contains("expected 'loadline jobs 1'"));
}

}  // namespace
}  // namespace loadline::test::serving
