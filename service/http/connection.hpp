// One client's socket, with bounds on the bytes and the time that it may take.
#pragma once

#include <sys/types.h>

#include <array>
#include <chrono>

#include "service/report/disk.hpp"

namespace loadline {

class Connection {
 public:
  explicit Connection(int socket);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  /// Lets the client finish sending, for a short while: to close on unread bytes would lose it our refusal.
  ~Connection();

  /// Called when the headers are in. The guards bound the body's length.
  void expect_body();
  /// As recv and send. They fail when a bound is passed.
  ssize_t read(char* bytes, std::size_t most);
  ssize_t write(const char* bytes, std::size_t count);
  int socket() const { return socket_.get(); }

 private:
  using Clock = std::chrono::steady_clock;
  bool wait_for(short event, Clock::time_point deadline) const;

  Descriptor socket_;
  Clock::time_point read_deadline_;
  std::size_t room_bytes_;
  std::array<char, 16384> buffer_{};
  std::string_view unread_;
};

}  // namespace loadline
