#pragma once

#include <cstddef>
#include <memory>

#include "core/memory/device_copies.hpp"

namespace taut::kernels {

/// Aligned to a cache line. Large blocks ask for huge pages, which makes their first touch several times
/// cheaper, and are kept for the next request of their size.
std::shared_ptr<void> allocate_aligned(std::size_t bytes);

/// A large array that starts uninitialised, so that the threads which fill it are the first to touch it.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size)
      : data_(std::static_pointer_cast<T>(allocate_aligned(size * sizeof(T)))),
        size_(size),
        device_copies_(std::make_shared<DeviceCopies>()) {}
  Buffer(Buffer&&) noexcept = default;
  Buffer& operator=(Buffer&&) noexcept = default;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() = default;

  /// The same numbers, which nothing may change from now on.
  [[nodiscard]] Buffer shared() const { return *this; }

  [[nodiscard]] T* data() { return data_.get(); }
  [[nodiscard]] const T* data() const { return data_.get(); }
  [[nodiscard]] std::size_t size() const { return size_; }
  T& operator[](std::size_t index) { return data()[index]; }
  const T& operator[](std::size_t index) const { return data()[index]; }
  /// Of a buffer that is filled, and not empty.
  [[nodiscard]] DeviceCopies& device_copies() const { return *device_copies_; }

 private:
  Buffer(const Buffer&) = default;

  std::shared_ptr<T> data_;
  std::size_t size_ = 0;
  std::shared_ptr<DeviceCopies> device_copies_;
};

}  // namespace taut::kernels
