#include "service/http/api.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>

#include "service/embedded.hpp"
#include "service/http/descriptions.hpp"
#include "service/input/text.hpp"
#include "service/jobs/examples.hpp"
#include "service/jobs/job_json.hpp"
#include "service/jobs/zip_archive.hpp"

namespace loadline {

/// The files of service/web/, and the outline of the API's description.
EmbeddedFiles served_files();

namespace {

namespace fs = std::filesystem;

/// What stood in a route's path for `*`, one name, and for `#`, all the rest.
struct Blanks {
  std::string name;
  std::string rest;
};

std::optional<Blanks> match_route(std::string_view pattern, std::string_view path) {
  Blanks blanks;
  for (const char letter : pattern) {
    if (path.empty() || (letter != '*' && letter != '#' && letter != path.front())) return std::nullopt;
    const std::string_view taken = path.substr(0, letter == '#'   ? path.size()
                                                  : letter == '*' ? path.find('/')
                                                                  : 1);
    if (letter == '*') blanks.name = taken;
    if (letter == '#') blanks.rest = taken;
    path.remove_prefix(taken.size());
  }
  return path.empty() ? std::optional(blanks) : std::nullopt;
}

HttpReply stored_reply(std::string_view name, const fs::path& file) {
  HttpReply reply = sandboxed_reply(name);
  reply.file = std::make_shared<const Descriptor>(::open(file.c_str(), O_RDONLY | O_CLOEXEC));
  if (reply.file->get() < 0) throw Refusal(404, in_quotes(name) + " is no longer on the server");
  return reply;
}

HttpReply get_openapi(const Api& /*api*/, const Blanks& /*blanks*/) {
  return {.body = openapi_json(embedded_bytes(served_files(), "openapi.json"))};
}

HttpReply get_commands(const Api& /*api*/, const Blanks& /*blanks*/) {
  return {.body = commands_json()};
}

HttpReply get_examples(const Api& /*api*/, const Blanks& /*blanks*/) {
  return {.body = examples_json()};
}

HttpReply get_example_file(const Api& /*api*/, const Blanks& blanks) {
  const Example& example = example_named(blanks.name, 404);
  if (!example.files.contains(blanks.rest))
    throw Refusal(404, "the example has no file " + in_quotes(blanks.rest));
  HttpReply reply = sandboxed_reply(blanks.rest);
  reply.body = example.files.at(blanks.rest);
  return reply;
}

HttpReply get_jobs(const Api& api, const Blanks& /*blanks*/) {
  return {.body = job_json(api.queue.list())};
}

HttpReply get_job(const Api& api, const Blanks& blanks) {
  return {.body = job_json(api.queue.find(blanks.name))};
}

HttpReply cancel_job(const Api& api, const Blanks& blanks) {
  return {.body = job_json(api.queue.cancel(blanks.name))};
}

HttpReply delete_job(const Api& api, const Blanks& blanks) {
  api.queue.remove(blanks.name);
  return {.status = 204};
}

Job finished_job(const Api& api, const std::string& id) {
  Job job = api.queue.find(id);
  if (!job.result.finished()) throw Refusal(409, "the job has not finished");
  return job;
}

// Only a path in the job's own list reaches the disk.
HttpReply get_job_file(const Api& api, const Blanks& blanks) {
  const Job job = finished_job(api, blanks.name);
  if (!job.result.file_bytes.contains(blanks.rest))
    throw Refusal(404, "the job has no file " + in_quotes(blanks.rest));
  return stored_reply(blanks.rest, api.store.folder_of(job.id) / kJobResultsFolder / blanks.rest);
}

HttpReply get_job_zip(const Api& api, const Blanks& blanks) {
  const Job job = finished_job(api, blanks.name);
  if (job.result.file_bytes.empty()) throw Refusal(404, "the job has no files");
  const fs::path results = api.store.folder_of(job.id) / kJobResultsFolder;
  const fs::path archive = api.store.scratch_path();
  write_zip(archive, results, files_below(results));
  HttpReply reply = stored_reply("results.zip", archive);
  fs::remove(archive);  // It lasts while it is open.
  return reply;
}

HttpReply get_page_file(const std::string& path) {
  const std::string name = path == "/" ? "index.html" : path.substr(path.starts_with('/') ? 1 : 0);
  const EmbeddedFiles files = served_files();
  const auto file = std::ranges::find(files, "web/" + name, &EmbeddedFile::name);
  if (file == files.end()) throw Refusal(404, "there is nothing at " + in_quotes(path));
  HttpReply reply = page_reply(name);
  reply.body = file->bytes;
  return reply;
}

struct Route {
  std::string_view method;
  std::string_view pattern;
  HttpReply (*answer)(const Api&, const Blanks&);
};

// Each is described in openapi.json.
constexpr std::array kRoutes{
    Route{"GET", "/api/v1/openapi.json", get_openapi},
    Route{"GET", "/api/v1/commands", get_commands},
    Route{"GET", "/api/v1/examples", get_examples},
    Route{"GET", "/api/v1/examples/*/files/#", get_example_file},
    Route{"GET", "/api/v1/jobs", get_jobs},
    Route{"GET", "/api/v1/jobs/*", get_job},
    Route{"DELETE", "/api/v1/jobs/*", delete_job},
    Route{"POST", "/api/v1/jobs/*/cancel", cancel_job},
    Route{"GET", "/api/v1/jobs/*/files/#", get_job_file},
    Route{"GET", "/api/v1/jobs/*/results.zip", get_job_zip},
};

}  // namespace

HttpReply Api::submit(std::vector<FormPart> form) const {
  Submission submission = read_submission(std::move(form), limits);
  const Job job = queue.submit(std::move(submission.order), submission.files);
  return {.status = 202, .body = job_json(job), .headers = {{"Location", kJobsPath + ('/' + job.id)}}};
}

HttpReply Api::answer(const HttpRequest& request) const {
  const std::string method = request.method == "HEAD" ? "GET" : request.method;
  bool path_is_known = false;
  for (const Route& route : kRoutes) {
    const std::optional<Blanks> blanks = match_route(route.pattern, request.path);
    if (blanks && route.method == method) return route.answer(*this, *blanks);
    path_is_known = path_is_known || blanks.has_value();
  }
  if (path_is_known) throw Refusal(405, in_quotes(request.path) + " does not take " + in_quotes(method));
  if (method != "GET") throw Refusal(404, "there is nothing at " + in_quotes(request.path));
  return get_page_file(request.path);
}

}  // namespace loadline
