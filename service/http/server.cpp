// The only file that knows cpp-httplib.
#include "service/http/server.hpp"

#include <fmt/core.h>
#include <httplib.h>

#include <mutex>

#include "service/http/api.hpp"
#include "service/http/connection.hpp"
#include "service/http/descriptions.hpp"
#include "service/input/text.hpp"
#include "service/jobs/uploads.hpp"

namespace loadline {
namespace {

// Each connection holds a thread, and the library's eight are soon taken by idle ones.
constexpr std::size_t kConnectionThreads = 256;
// Uploads are held in memory, so only this many of the largest size are read at once.
constexpr std::size_t kLargestUploadsAtOnce = 4;

class ConnectionStream : public httplib::Stream {
 public:
  explicit ConnectionStream(Connection& connection) : connection_(connection) {}
  bool is_readable() const override { return true; }
  bool is_writable() const override { return true; }
  ssize_t read(char* bytes, size_t size) override { return connection_.read(bytes, size); }
  ssize_t write(const char* bytes, size_t size) override { return connection_.write(bytes, size); }
  void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  socket_t socket() const override { return connection_.socket(); }

 private:
  Connection& connection_;
};

class Listener : public httplib::Server {
 public:
  /// Returns the port.
  int open(const std::string& host, int port) {
    new_task_queue = [] { return new httplib::ThreadPool(kConnectionThreads); };
    set_tcp_nodelay(true);
    set_socket_options([](socket_t socket) {  // Not SO_REUSEPORT, with which two servers share a port.
      const int yes = 1;
      ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    const int bound = port == 0 ? bind_to_any_port(host) : bind_to_port(host, port) ? port : -1;
    if (bound < 0) {
      throw UsageError(fmt::format("cannot listen on {} port {}; if it is in use, choose another --port",
                                   in_quotes(host), port));
    }
    ::listen(svr_sock_, SOMAXCONN);  // The library's backlog of 5 costs a sixth client a second.
    return bound;
  }

 private:
  // One request for each connection, so the unread body of a refused request is never taken for another.
  bool process_and_close_socket(socket_t socket) override {
    Connection connection(socket);
    ConnectionStream stream(connection);
    bool closed = false;
    return process_request(stream, true, closed, [&](httplib::Request& request) {
      connection.expect_body();
      request.ranges.clear();                    // The library does not hold them to a file's length.
      request.headers.erase("Accept-Encoding");  // Its Brotli takes seconds over a large reply.
    });
  }
};

HttpRequest plain_request(const httplib::Request& request) {
  HttpRequest plain{request.method, request.path};
  for (const auto& [name, value] : request.headers) {
    const auto [header, is_new] = plain.headers.emplace(lower_case(name), value);
    if (!is_new) header->second += ", " + value;
  }
  return plain;
}

void send_reply(const HttpReply& reply, httplib::Response& response) {
  response.status = reply.status;
  for (const auto& [name, value] : reply.headers) response.set_header(name, value);
  struct stat file {};
  if (!reply.file || ::fstat(reply.file->get(), &file) != 0 || file.st_size == 0) {
    response.set_content(reply.body, reply.type);
    return;
  }
  response.set_content_provider(
      static_cast<std::size_t>(file.st_size), reply.type,
      [opened = reply.file](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
        std::array<char, 65536> buffer{};
        const ssize_t count = ::pread(opened->get(), buffer.data(), std::min(length, buffer.size()),
                                      static_cast<off_t>(offset));
        return count > 0 && sink.write(buffer.data(), static_cast<std::size_t>(count));
      });
}

// Only a Refusal's text reaches the client. Any other may name the server's paths.
HttpReply reply_to_error(const std::exception_ptr& thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Refusal& refusal) {
    HttpReply reply{.status = refusal.status, .body = error_json(refusal.what())};
    if (refusal.status == 401) reply.headers["WWW-Authenticate"] = "Bearer";
    if (refusal.status == 429) reply.headers["Retry-After"] = "5";
    return reply;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "loadline: error: %s\n", printable(error.what(), 1000).c_str());
    return {.status = 500, .body = error_json("the server could not do this; its log says why")};
  }
}

/// A share of the memory for uploads.
class UploadShare {
 public:
  UploadShare(std::atomic<std::size_t>& held, std::size_t bytes, std::size_t most)
      : held_(held), bytes_(bytes) {
    if (held_.fetch_add(bytes_) + bytes_ <= most) return;
    held_ -= bytes_;
    throw Refusal(429, "the server is busy with other uploads; try again later");
  }
  UploadShare(const UploadShare&) = delete;
  UploadShare& operator=(const UploadShare&) = delete;
  ~UploadShare() { held_ -= bytes_; }

 private:
  std::atomic<std::size_t>& held_;
  std::size_t bytes_;
};

std::vector<FormPart> read_form(const httplib::ContentReader& reader) {
  constexpr std::size_t kMostParts = kMostJobFiles + 100;
  std::vector<FormPart> form;
  const bool is_whole = reader(
      [&](const httplib::MultipartFormData& part) {
        form.push_back({part.name, part.filename});
        return form.size() <= kMostParts;
      },
      [&](const char* bytes, std::size_t count) {
        form.back().content.append(bytes, count);
        return true;
      });
  if (form.size() > kMostParts)
    throw Refusal(413, fmt::format("a job may have at most {} files", kMostJobFiles));
  if (!is_whole) throw Refusal(400, "the form is cut short, or is not valid multipart/form-data");
  return form;
}

class Handlers {
 public:
  Handlers(const Api& api, const ServerOptions& options) : api_(api), options_(options) {}

  /// Answers all but a submission that may go ahead, for which it returns false.
  bool answer_from_headers(const httplib::Request& request, httplib::Response& response) const {
    const HttpRequest plain = plain_request(request);
    const std::size_t length = admit(plain, options_);
    if (request.method != "POST" || request.path != kJobsPath) {
      send_reply(api_.answer(plain), response);
      return true;
    }
    if (!request.is_multipart_form_data()) throw Refusal(415, "send the job as multipart/form-data");
    if (length == 0) throw Refusal(411, "send the body with a Content-Length");
    api_.queue.require_room();
    return false;
  }

  HttpReply submit(const httplib::Request& request, const httplib::ContentReader& reader) {
    const UploadShare share(upload_bytes_, admit(plain_request(request), options_),
                            kLargestUploadsAtOnce * options_.limits.upload_mb * kBytesPerMegabyte);
    std::vector<FormPart> form = read_form(reader);
    // A small zip may unpack to the limit, so zips take turns.
    std::unique_lock turn(unzipping_, std::defer_lock);
    if (std::ranges::any_of(form, is_zip)) turn.lock();
    return api_.submit(std::move(form));
  }

 private:
  const Api& api_;
  const ServerOptions& options_;
  std::atomic<std::size_t> upload_bytes_ = 0;
  std::mutex unzipping_;
};

void attach(Handlers& handlers, httplib::Server& server) {
  using Verdict = httplib::Server::HandlerResponse;
  using In = const httplib::Request&;
  using Out = httplib::Response&;
  server.set_default_headers({{"X-Content-Type-Options", "nosniff"},
                              {"Cache-Control", "no-store"},
                              {"Referrer-Policy", "same-origin"}});
  server.set_pre_routing_handler([&](In request, Out response) {
    return handlers.answer_from_headers(request, response) ? Verdict::Handled : Verdict::Unhandled;
  });
  server.Post(kJobsPath, [&](In request, Out response, const httplib::ContentReader& reader) {
    send_reply(handlers.submit(request, reader), response);
  });
  server.set_exception_handler([](In /*request*/, Out response, const std::exception_ptr& thrown) {
    send_reply(reply_to_error(thrown), response);
  });
  server.set_error_handler(httplib::Server::HandlerWithResponse([](In /*request*/, Out response) {
    if (response.body.empty())
      response.set_content(error_json("the request is not valid HTTP, or is too long"), "application/json");
    return Verdict::Handled;
  }));
}

}  // namespace

void serve(const ServerOptions& options, const std::function<void(const std::string&)>& on_ready) {
  check_exposure(options);
  Listener listener;
  const int port = listener.open(options.host, options.port);
  const JobStore store(options.data);
  JobQueue queue(store, options.limits);
  const Api api{store, queue, options.limits};
  Handlers handlers(api, options);
  attach(handlers, listener);
  const bool is_ipv6 = options.host.find(':') != std::string::npos;
  on_ready(fmt::format("http://{}:{}/", is_ipv6 ? '[' + options.host + ']' : options.host, port));
  listener.listen_after_bind();
  throw std::runtime_error("the server can no longer accept connections");
}

}  // namespace loadline
