#include "service/http/connection.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <limits>

namespace loadline {
namespace {

constexpr std::size_t kMostHeaderBytes = 32768;
constexpr std::chrono::seconds kHeaderTime(10);
constexpr std::chrono::minutes kBodyTime(15);
constexpr std::chrono::seconds kLongestSilence(30);
constexpr std::chrono::seconds kLingerTime(5);

}  // namespace

Connection::Connection(int socket)
    : socket_(socket), read_deadline_(Clock::now() + kHeaderTime), room_bytes_(kMostHeaderBytes) {}

Connection::~Connection() {
  ::shutdown(socket(), SHUT_WR);
  const Clock::time_point deadline = Clock::now() + kLingerTime;
  while (wait_for(POLLIN, deadline) && ::recv(socket(), buffer_.data(), buffer_.size(), MSG_DONTWAIT) > 0) {
  }
}

void Connection::expect_body() {
  read_deadline_ = Clock::now() + kBodyTime;
  room_bytes_ = std::numeric_limits<std::size_t>::max();
}

bool Connection::wait_for(short event, Clock::time_point deadline) const {
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
  pollfd wanted{.fd = socket(), .events = event};
  return left > 0 && ::poll(&wanted, 1, static_cast<int>(left)) > 0;
}

ssize_t Connection::read(char* bytes, std::size_t most) {
  if (room_bytes_ == 0) return -1;
  if (unread_.empty()) {
    if (!wait_for(POLLIN, std::min(read_deadline_, Clock::now() + kLongestSilence))) return -1;
    const ssize_t count = ::recv(socket(), buffer_.data(), buffer_.size(), MSG_DONTWAIT);
    if (count <= 0) return count;
    unread_ = {buffer_.data(), static_cast<std::size_t>(count)};
  }
  const std::size_t count = unread_.copy(bytes, std::min(most, room_bytes_));
  unread_.remove_prefix(count);
  room_bytes_ -= count;
  return static_cast<ssize_t>(count);
}

ssize_t Connection::write(const char* bytes, std::size_t count) {
  for (std::size_t done = 0; done < count;) {
    if (!wait_for(POLLOUT, Clock::now() + kLongestSilence)) return -1;
    const ssize_t sent = ::send(socket(), bytes + done, count - done, MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent < 0) return -1;
    done += static_cast<std::size_t>(sent);
  }
  return static_cast<ssize_t>(count);
}

}  // namespace loadline
