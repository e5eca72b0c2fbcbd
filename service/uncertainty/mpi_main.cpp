// loadline-mpi: the same program, with the members of its ensembles spread over MPI ranks.
//
// Every rank reads the scenario and follows the same steps, which are deterministic, so only members' values
// need to travel. Rank 0 alone prints, keeps the journal and writes the results. It gives the others an
// order before each ensemble, and a last one when it is finished.
#include <mpi.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <iostream>

#include "service/cli/arguments.hpp"
#include "service/cli/command_line.hpp"
#include "service/commands/execute.hpp"
#include "service/uncertainty/ensemble_request.hpp"

namespace loadline {
namespace {

struct Order {
  std::uint64_t has_work = 0;
  std::uint64_t key = 0;
  std::uint64_t members = 0;
  std::uint64_t width = 0;
};

/// Rank 0 is finished, though this rank was not.
struct Dismissed {};

// MPI's own waits spin, which would take a core from a rank that shares the machine.
void wait_idly(MPI_Request& request) {
  for (int is_done = 0; MPI_Test(&request, &is_done, MPI_STATUS_IGNORE) == MPI_SUCCESS && is_done == 0;)
    ::usleep(200);
}

template <class Item>
void broadcast(std::span<Item> items) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(items.data(), static_cast<int>(items.size_bytes()), MPI_BYTE, 0, MPI_COMM_WORLD, &request);
  wait_idly(request);
}

Order pass_order(Order order = {}) {
  broadcast(std::span(&order, 1));
  return order;
}

class Ranks {
 public:
  Ranks() {
    int rank = 0;
    int count = 1;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    rank_ = static_cast<std::size_t>(rank);
    count_ = static_cast<std::size_t>(count);
  }

  bool is_first() const { return rank_ == 0; }

  void run_members(const MemberWork& work, std::vector<MemberValues>& members) const {
    const Order order = pass_order({1, work.key, members.size(), work.width});
    if (order.has_work == 0) throw Dismissed();
    try {
      if (order.key != work.key || order.members != members.size() || order.width != work.width) {
        throw std::runtime_error(
            "its ensemble differs from rank 0's; all ranks need the same files, build and kind of processor");
      }
      const std::vector<std::size_t> missing = share_what_is_done(work, members);
      const std::size_t batch = count_ * members_of_a_turn();
      for (std::size_t first = 0; first < missing.size(); first += batch)
        run_batch(work, std::span(missing).subspan(first, std::min(batch, missing.size() - first)), members);
    } catch (const std::exception& error) {
      abort_all(error);
    }
  }

  /// For a failure that leaves the other ranks waiting.
  [[noreturn]] void abort_all(const std::exception& error) const {
    const Failure failure = failure_of(error);
    std::cerr << "rank " << rank_ << ": " << failure.message << std::flush;
    MPI_Abort(MPI_COMM_WORLD, static_cast<int>(failure.status));
    std::abort();
  }

 private:
  // Rank 0 may have members from an interrupted run. Returns those that it has not.
  static std::vector<std::size_t> share_what_is_done(const MemberWork& work,
                                                     std::vector<MemberValues>& members) {
    std::vector<char> is_missing(members.size());
    std::ranges::transform(members, is_missing.begin(), &MemberValues::empty);
    broadcast(std::span(is_missing));
    std::vector<std::size_t> missing;
    for (std::size_t member = 0; member < members.size(); ++member) {
      if (is_missing[member] != 0) {
        missing.push_back(member);
      } else {
        members[member].resize(work.width);
        broadcast(std::span(members[member]));
      }
    }
    return missing;
  }

  // Enough that threads seldom wait for the last of a batch, and few enough to lose in an interruption.
  static std::size_t members_of_a_turn() {
    constexpr std::size_t kForEachCore = 8;
    cpu_set_t cores;
    const int count = ::sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    std::size_t members = kForEachCore * static_cast<std::size_t>(count);
    broadcast(std::span(&members, 1));
    return members;
  }

  // Each rank takes an equal run of the batch, and all get the values of all.
  void run_batch(const MemberWork& work, std::span<const std::size_t> batch,
                 std::vector<MemberValues>& members) const {
    const std::size_t turn = (batch.size() + count_ - 1) / count_;
    const std::size_t first = std::min(rank_ * turn, batch.size());
    std::vector<double> all(count_ * turn * work.width);
    std::vector<MemberValues> own(std::min(turn, batch.size() - first));
    run_members_here({.simulate = [&](std::size_t at) { return work.simulate(batch[first + at]); },
                      .done =
                          [&](std::size_t at, const MemberValues& values) {
                            std::ranges::copy(values, &all[(first + at) * work.width]);
                          }},
                     own);
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallgather(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, all.data(), static_cast<int>(turn * work.width),
                   MPI_DOUBLE, MPI_COMM_WORLD, &request);
    wait_idly(request);
    for (std::size_t at = 0; at < batch.size(); ++at) {
      const std::span<const double> values = std::span(all).subspan(at * work.width, work.width);
      members[batch[at]].assign(values.begin(), values.end());
      work.done(batch[at], members[batch[at]]);
    }
  }

  std::size_t rank_ = 0;
  std::size_t count_ = 1;
};

// Does the work as far as the ensembles need it, in silence.
void follow_the_command(std::span<const std::string> words) {
  Invocation invocation = parse_arguments(words);
  Request& request = invocation.request;
  if (invocation.command == nullptr) return;
  const bool may_sweep = invocation.command->name == "uncertainty";
  if (!may_sweep && !request.value("reliability")) return;
  if (may_sweep) request.values["sweep"] = "none";
  request.values.erase("out");
  run_command(*invocation.command, request);
}

// A mistake that rank 0 has met as well is for rank 0 to report.
void follow(const Ranks& ranks, std::span<const std::string> words) {
  try {
    follow_the_command(words);
    if (pass_order().has_work != 0) ranks.abort_all(std::runtime_error("it finished before rank 0"));
  } catch (const Dismissed&) {
    return;
  } catch (const std::exception& error) {
    if (pass_order().has_work != 0) ranks.abort_all(error);
  }
}

ExitStatus run_rank(std::span<const std::string> words) {
  const Ranks ranks;
  spread_members_with([ranks](const MemberWork& work, std::vector<MemberValues>& members) {
    ranks.run_members(work, members);
  });
  if (!ranks.is_first()) {
    follow(ranks, words);
    return ExitStatus::done;
  }
  ExitStatus status = ExitStatus::bad_input;
  if (!words.empty() && words.front() == "serve") {
    std::cerr << "loadline: error: loadline-mpi cannot serve; use loadline\n";
  } else {
    status = run_command_line(words, {std::cout, std::cerr, false});
  }
  pass_order();
  return status;
}

}  // namespace
}  // namespace loadline

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then a failed write, like a full disk.
  int threading = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &threading);
  const loadline::ExitStatus status = loadline::run_rank(std::vector<std::string>(argv + 1, argv + argc));
  MPI_Finalize();
  return static_cast<int>(status);
}
