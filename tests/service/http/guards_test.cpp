#include "service/http/guards.hpp"

#include "service/input/scenario_file.hpp"
#include "tests/service/http/serve_support.hpp"

namespace loadline::test::serving {
namespace {

TEST_CASE("serve: Host and Origin must be this server's") {
  const Scratch scratch;
  const LocalServer server(scratch / "data");
  const auto with_host = [&](const char* host) {
    return server.exchange(fmt::format("GET /api/v1/jobs HTTP/1.1\r\nHost: {}\r\n\r\n", host));
  };
  for (const char* host : {"localhost:80", "[::1]:80", "127.0.0.1"}) CHECK(with_host(host).status == 200);
  for (const char* host : {"other.example", "127.0.0.1.other.example", ""})
    check_refused(with_host(host), 403, "Host");
  for (const char* origin : {"http://other.example", "null", "http://127.0.0.1:1"})
    check_refused(server.post(tutorial_job(), fmt::format("Origin: {}\r\n", origin)), 403, "Origin");
  CHECK(server.get("jobs").json().empty());
  CHECK(server.post(tutorial_job(), fmt::format("Origin: http://127.0.0.1:{}\r\n", server.port())).status ==
        202);
}

TEST_CASE("serve: any address but loopback needs a token, which then guards the API") {
  CHECK_THROWS_AS(check_exposure({.host = "0.0.0.0"}), UsageError);
  CHECK_THROWS_AS(check_exposure({.host = "::", .token = "short"}), UsageError);
  CHECK_NOTHROW(check_exposure({.host = "0.0.0.0", .token = "0123456789abcdef"}));
  CHECK(is_loopback(ServerOptions().host));

  const Scratch scratch;
  put(scratch / "token", "0123456789abcdef\r\n");
  const LocalServer server(scratch / "data", {"--token-file", (scratch / "token").string()});
  check_refused(server.get("jobs"), 401, "token");
  check_refused(server.post(tutorial_job(), "Authorization: Bearer 0123456789abcdeF\r\n"), 401, "token");
  CHECK(server.ask("GET", "jobs", "Authorization: Bearer 0123456789abcdef\r\n").status == 200);
  CHECK(server.exchange("GET /absent.js HTTP/1.1\r\nHost: localhost\r\n\r\n").status == 404);
}

TEST_CASE("serve: sizes are limited, and a body is refused before it is sent") {
  const Scratch scratch;
  const LocalServer server(scratch / "data", {"--upload", "1", "--unzipped", "2"});
  const Contents check{{"command", "check"}};
  check_refused(server.ask("POST", "jobs", "Content-Length: 2000000\r\n"), 413, "1 MB");
  check_refused(server.post({check, {{"big.csv", std::string(8'000'000, 'x')}}}), 413, "1 MB");
  check_refused(server.ask("POST", "jobs", "Transfer-Encoding: chunked\r\n"), 411, "Content-Length");
  check_refused(server.post(tutorial_job(), "Content-Encoding: gzip\r\n"), 415, "Content-Encoding");
  check_refused(server.ask("POST", "jobs", "Content-Length: 2\r\n", "{}"), 415, "multipart");
  check_refused(server.post({check, {{"a.zip", zip_of({{"big.csv", std::string(3'000'000, 'x')}})}}}), 413,
                "unzipped size");
  Form many{check};
  for (int count = 0; count < 1001; ++count) many.files[std::to_string(count)] = "x";
  check_refused(server.post(many), 413, "1000 files");
  CHECK(server.post({check, {{std::string(500'000, 'x'), "x"}}}).status == 400);
  CHECK(server.ask("GET", "jobs", "Padding: " + std::string(100'000, 'x') + "\r\n").status == 400);
  CHECK(server.get("jobs").json().empty());
}

TEST_CASE("serve: idle connections do not stall it") {
  const Scratch scratch;
  const LocalServer server(scratch / "data");
  std::vector<Descriptor> idle(40);
  for (Descriptor& socket : idle) socket = server.connect();
  CHECK(server.get("jobs").status == 200);
  char letter = 0;  // The answer did not have to wait for any of them to be dropped.
  CHECK(::recv(idle.front().get(), &letter, 1, MSG_DONTWAIT) == -1);
}

TEST_CASE("serve: names of files, in a form, a zip or a URL, stay inside the job") {
  const Scratch scratch;
  const LocalServer server(scratch / "data");
  const Contents check{{"command", "check"}};
  const std::string outside = (scratch / "outside.yaml").string();
  for (const std::string& path :
       std::vector<std::string>{outside, "../x.yaml", "a/../../x.yaml", "..\\x.yaml", "C:\\x.yaml"}) {
    check_refused(server.post({check, {{path, "x"}}}), 400, "relative path");
    check_refused(server.post({check, {{"a.zip", zip_of({{path, "x"}})}}}), 400, "relative path");
    for (const char* field : {"scenario", "gauge", "allocation"}) {
      Form form = tutorial_job("design");
      form.fields[field] = path;
      check_refused(server.post(form), 400, "relative path");
    }
  }
  check_refused(server.post({check, {{"a.zip", zip_of({{"x.yaml", outside}}, "x.yaml")}}}), 400, "is a link");
  check_refused(server.post({check, {{"a.zip", "not a zip"}}}), 400, "damaged");
  check_refused(server.post({check, {{"a", "x"}, {"a/b.yaml", "x"}}}), 400, "both a file and a folder");
  check_refused(server.post({{{"command", "serve"}}}), 400, "expected check");
  check_refused(server.post({{{"command", "simulate"}, {"example", "tutorial"}, {"out", outside}}}), 400,
                "no field 'out'");
  CHECK_FALSE(fs::exists(outside));

  const std::string job = server.submit(tutorial_job());
  server.await(job);
  CHECK(has(server.get(job + "/files/tmdl.csv").headers, "Content-Security-Policy: sandbox"));
  for (const char* path : {"/files/../order.json", "/files/%2e%2e/order.json"})
    check_refused(server.get(job + path), 404, "no file");
}

TEST_CASE("serve: an uploaded scenario reads only its own files") {
  const Scratch scratch;
  const LocalServer server(scratch / "data");
  put(scratch / "outside.yaml", "private-words: 1\n");
  const auto check_confined = [&](const Form& form) {
    const std::string job = server.await(server.submit(form)).dump();
    INFO(job);
    CHECK(has(job, "one of the uploaded files"));
    CHECK_FALSE(has(job, "private-words"));
  };
  for (const std::string& path :
       {(scratch / "outside.yaml").string(), std::string("../../../../outside.yaml")}) {
    Form form = tutorial_job("check");
    form.fields["scenario"] = "edits.yaml";
    for (const char* key : {"reaches", "sources", "catalog"}) {
      form.files["edits.yaml"] = fmt::format("extends: scenario.yaml\n{}: {}\n", key, path);
      check_confined(form);
    }
    form.files["edits.yaml"] = "extends: " + path;
    for (const char* command : {"check", "ph-tmdl"}) {
      form.fields["command"] = command;
      check_confined(form);
    }
  }
}

TEST_CASE("a confined reading follows no link") {
  const Scratch scratch;
  put(scratch / "outside/scenario.yaml", tutorial_yaml());
  put(scratch / "job/scenario.yaml", "extends: link/scenario.yaml\n");
  fs::create_directory_symlink(scratch / "outside", scratch / "job/link");
  CHECK_NOTHROW(read_scenario(scratch / "job"));
  CHECK_THROWS_WITH(read_scenario(scratch / "job", {.confined = true}), doctest::Contains("no '..' or link"));
}

}  // namespace
}  // namespace loadline::test::serving
