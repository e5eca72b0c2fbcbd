// `loadline serve` on a free loopback port, and a client that sends exactly the bytes that it is given.
// The benchmark uses it too.
#pragma once

#include <arpa/inet.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <thread>
#include <vector>

#include "service/report/disk.hpp"

namespace loadline::test {

struct Answer {
  int status = 0;
  std::string headers;
  std::string body;

  nlohmann::json json() const { return nlohmann::json::parse(body); }
};

struct Form {
  std::map<std::string, std::string> fields;
  std::map<std::string, std::string> files;
};

class LocalServer {
 public:
  /// Throws, with what the program printed, if it does not start.
  explicit LocalServer(const std::filesystem::path& data, std::vector<std::string> words = {}, int port = 0) {
    const std::filesystem::path program =
        std::filesystem::read_symlink("/proc/self/exe").parent_path() / "loadline";
    words.insert(words.begin(), {program.string(), "serve", "--host", "127.0.0.1", "--port",
                                 std::to_string(port), "--data", data.string()});
    start(words);
    std::string said;
    for (char letter = 0; ::read(output_.get(), &letter, 1) == 1 && letter != '\n';) said += letter;
    if (!said.starts_with("Loadline is at")) {
      kill();
      throw std::runtime_error("the server did not start: " + said);
    }
    port_ = std::stoi(said.substr(said.rfind(':') + 1));
  }
  LocalServer(const LocalServer&) = delete;
  LocalServer& operator=(const LocalServer&) = delete;
  ~LocalServer() { kill(); }

  int port() const { return port_; }

  void kill() {
    if (id_ <= 0) return;
    ::kill(id_, SIGKILL);
    ::waitpid(std::exchange(id_, 0), nullptr, 0);
  }

  Descriptor connect() const {
    Descriptor socket(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
    const sockaddr_in address{
        AF_INET, htons(static_cast<std::uint16_t>(port_)), {htonl(INADDR_LOOPBACK)}, {}};
    if (::connect(socket.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
      throw std::runtime_error("cannot connect to the server");
    return socket;
  }

  /// The status is 0 if there is no answer.
  Answer exchange(const std::string& bytes) const {
    const Descriptor socket = connect();
    ::send(socket.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    std::string text;
    std::array<char, 16384> buffer{};
    for (ssize_t count = 0; (count = ::read(socket.get(), buffer.data(), buffer.size())) > 0;)
      text.append(buffer.data(), static_cast<std::size_t>(count));
    const std::size_t gap = text.find("\r\n\r\n");
    if (gap == std::string::npos) return {};
    return {std::stoi(text.substr(9, 3)), text.substr(0, gap), text.substr(gap + 4)};
  }

  /// `path` is below /api/v1/. Each of `headers` ends with CRLF.
  Answer ask(const std::string& method, const std::string& path, const std::string& headers = "",
             const std::string& body = "") const {
    return exchange(fmt::format("{} /api/v1/{} HTTP/1.1\r\nHost: 127.0.0.1:{}\r\n{}\r\n{}", method, path,
                                port_, headers, body));
  }
  Answer get(const std::string& path) const { return ask("GET", path); }

  Answer post(const Form& form, const std::string& headers = "") const {
    constexpr std::string_view kStart = "--f0rm-b0undary\r\nContent-Disposition: form-data; name=";
    std::string body;
    for (const auto& [name, value] : form.fields)
      body += fmt::format("{}\"{}\"\r\n\r\n{}\r\n", kStart, name, value);
    for (const auto& [path, bytes] : form.files)
      body += fmt::format("{}\"file\"; filename=\"{}\"\r\n\r\n{}\r\n", kStart, path, bytes);
    body += "--f0rm-b0undary--\r\n";
    return ask(
        "POST", "jobs",
        fmt::format("{}Content-Type: multipart/form-data; boundary=f0rm-b0undary\r\nContent-Length: {}\r\n",
                    headers, body.size()),
        body);
  }

  /// Returns the job's path, `jobs/ID`.
  std::string submit(const Form& form) const {
    const Answer answer = post(form);
    if (answer.status != 202) throw std::runtime_error(fmt::format("{} {}", answer.status, answer.body));
    return "jobs/" + answer.json().at("id").get<std::string>();
  }

  /// The job, once it has finished or, if `until_running`, started.
  nlohmann::json await(const std::string& job, bool until_running = false) const {
    for (int tries = 0; tries < 12000; ++tries) {
      nlohmann::json now = get(job).json();
      if (now.at("state") != "queued" && (until_running || now.at("state") != "running")) return now;
      std::this_thread::sleep_for(std::chrono::milliseconds(25));
    }
    throw std::runtime_error("gave up waiting for " + job);
  }

 private:
  void start(std::vector<std::string>& words) {
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t index = 0; index < words.size(); ++index) arguments[index] = words[index].data();
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw std::runtime_error("cannot make a pipe");
    output_ = Descriptor(ends[0]);
    const Descriptor write_end(ends[1]);
    ::unsetenv("LOADLINE_TOKEN");
    id_ = ::fork();
    if (id_ != 0) return;
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    ::dup2(write_end.get(), STDOUT_FILENO);
    ::dup2(write_end.get(), STDERR_FILENO);
    ::execv(arguments[0], arguments.data());
    ::_exit(1);
  }

  Descriptor output_;
  pid_t id_ = 0;
  int port_ = 0;
};

/// Slow enough to be cancelled or killed in the act.
inline Form long_job() {
  return {{{"command", "simulate"},
           {"example", "paint-creek"},
           {"solver", "tamdl"},
           {"daily", "none"},
           {"threads", "1"}}};
}

}  // namespace loadline::test
