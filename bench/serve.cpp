// The service under load, on loopback.
#include <algorithm>
#include <future>
#include <set>

#include "bench/bench.hpp"
#include "tests/support/local_server.hpp"

namespace loadline::bench {
namespace {

constexpr int kClients = 20;
constexpr int kJobsOfEachClient = 10;

/// The ids of the jobs that came back done, with the `expected` table.
std::vector<std::string> run_client(const test::LocalServer& server, const test::Form& form,
                                    const std::string& expected) {
  std::vector<std::string> jobs(kJobsOfEachClient);
  for (std::string& job : jobs) job = server.submit(form);
  std::erase_if(jobs, [&](const std::string& job) {
    return server.await(job).at("state") != "done" || server.get(job + "/files/tmdl.csv").body != expected;
  });
  return jobs;
}

void report_status_times(std::string_view when, const test::LocalServer& server, const std::string& job,
                         const std::function<bool(std::size_t calls)>& go_on) {
  std::vector<double> ms;
  do {
    test::Answer answer;
    ms.push_back(1000 * seconds_of([&] { answer = server.get(job); }));
    if (answer.status != 200) throw std::runtime_error("a status call failed");
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  } while (go_on(ms.size()));
  std::ranges::sort(ms);
  report(fmt::format("status {}: median, worst of {}", when, ms.size()),
         fmt::format("{:.1f} ms, {:.1f} ms", ms[ms.size() / 2], ms.back()), "100 ms");
}

void load_server(const test::LocalServer& server) {
  const test::Form small{{{"command", "allocate"}, {"example", "tutorial"}}};
  const std::string first = server.submit(small);
  if (server.await(first).at("state") != "done") throw std::runtime_error("the first job failed");
  const std::string expected = server.get(first + "/files/tmdl.csv").body;

  test::Form large = test::long_job();
  large.fields.erase("threads");
  const std::string running = server.submit(large);
  server.await(running, true);
  report_status_times("while a job runs", server, running, [](std::size_t calls) { return calls < 200; });
  if (server.ask("POST", running + "/cancel").json().at("state") != "cancelled")
    throw std::runtime_error("the long job ended before the calls did");

  std::set<std::string> returned;
  auto seconds = std::async(std::launch::async, seconds_of, [&] {
    std::vector<std::future<std::vector<std::string>>> clients(kClients);
    for (auto& client : clients)
      client = std::async(std::launch::async, [&] { return run_client(server, small, expected); });
    for (auto& client : clients) {
      for (const std::string& job : client.get()) returned.insert(job);
    }
  });
  report_status_times("among 20 clients", server, first, [&](std::size_t /*calls*/) {
    return seconds.wait_for(std::chrono::seconds(0)) != std::future_status::ready;
  });
  report("time for 200 jobs", fmt::format("{:.1f} s", seconds.get()));
  const int lost = kClients * kJobsOfEachClient - static_cast<int>(returned.size());
  report("jobs lost or wrong", std::to_string(lost), "0");
  if (lost != 0) throw std::runtime_error("jobs were lost");
}

void run_serve_benchmark(const Flags& /*flags*/) {
  std::string data = (std::filesystem::temp_directory_path() / "loadline-bench-XXXXXX").string();
  if (::mkdtemp(data.data()) == nullptr) throw std::runtime_error("cannot make a temporary folder");
  load_server(test::LocalServer(data));
  std::filesystem::remove_all(data);
}

const Benchmark serve_benchmark("serve", "20 clients and 200 small jobs on loopback", run_serve_benchmark);

}  // namespace
}  // namespace loadline::bench
