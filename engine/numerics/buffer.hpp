// Arrays for the solver's inner loops.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

namespace loadline {

/// A vector instruction may read this far past the end of a Buffer.
inline constexpr std::size_t kBufferSlack = 8;

template <class T>
struct UnfilledAllocator : std::allocator<T> {
  using std::allocator<T>::allocator;
  template <class U>
  struct rebind {
    using other = UnfilledAllocator<U>;
  };
  T* allocate(std::size_t count) { return std::allocator<T>::allocate(count + kBufferSlack); }
  void deallocate(T* data, std::size_t count) { std::allocator<T>::deallocate(data, count + kBufferSlack); }
  template <class U>
  void construct(U* place) noexcept {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class Value>
  void construct(U* place, Value&& value) {
    ::new (static_cast<void*>(place)) U(std::forward<Value>(value));
  }
};

/// A vector whose `resize` leaves new numbers unset, since the loop that follows writes them all.
template <class T>
using Buffer = std::vector<T, UnfilledAllocator<T>>;

/// The bytes that these buffers hold.
template <class... Buffers>
std::size_t bytes_of(const Buffers&... buffers) {
  return ((buffers.capacity() * sizeof(typename Buffers::value_type)) + ...);
}

}  // namespace loadline
