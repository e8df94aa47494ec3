#pragma once

#include <cstddef>
#include <cstring>
#include <span>
#include <unordered_map>
#include <vector>

#include "core/forms/form.hpp"
#include "cuda/queue.hpp"

namespace taut::kernels::cuda {

/// Arrays laid end to end, so that one allocation and one copy take them all to a GPU.
class UploadBatch {
 public:
  struct Sent {
    Allocation memory;  ///< For the work that is queued while it is held.
    std::size_t bytes = 0;
  };

  /// Calls `lay_out(batch)` twice: to find the size, and then with the addresses that the arrays will have.
  template <class LayOut>
  static Sent send(Queue& queue, LayOut lay_out) {
    UploadBatch measuring(queue, nullptr, 0);
    lay_out(measuring);
    Sent sent{queue.borrow(measuring.size_), measuring.size_};
    UploadBatch packing(queue, static_cast<std::byte*>(sent.memory.get()), sent.bytes);
    lay_out(packing);
    queue.copy(sent.memory.get(), packing.packed_.data(), sent.bytes);
    return sent;
  }

  /// Of a temporary array.
  template <class Item>
  const Item* append(std::span<const Item> items) {
    constexpr std::size_t kSector = 32;
    const std::size_t start = round_up(size_, kSector);
    size_ = start + items.size_bytes();
    if (device_ == nullptr || items.data() == nullptr) {
      return items.data();
    }
    std::memcpy(packed_.data() + start, items.data(), items.size_bytes());
    return reinterpret_cast<const Item*>(device_ + start);
  }

  /// Of an array that outlasts the batch. It goes once, however often it is added.
  template <class Array>
  auto add(const Array& array) -> decltype(array.data()) {
    const auto [entry, fresh] = added_.try_emplace(array.data());
    if (fresh) {
      entry->second =
          append(std::span<const std::remove_cvref_t<decltype(*array.data())>>(array.data(), array.size()));
    }
    return static_cast<decltype(array.data())>(entry->second);
  }

  /// The same for coefficients. A large array does not go in the batch, but stays on the GPU for as long as
  /// it lasts on the host, where every later batch finds it.
  template <class Array>
  auto add_resident(const Array& array, DeviceCopies& copies) -> decltype(array.data()) {
    const std::size_t bytes = array.size() * sizeof(*array.data());
    if (bytes < kResidentBytes) {
      return add(array);
    }
    return static_cast<decltype(array.data())>(copies.find(queue_.gpu(), array.data(), [&] {
      Allocation memory = queue_.allocate(bytes);
      queue_.copy(memory.get(), array.data(), bytes);
      queue_.wait();  // Other streams will use it.
      return memory;
    }));
  }

  template <class Number>
  const Number* add_resident(const Buffer<Number>& buffer) {
    return buffer.data() != nullptr ? add_resident(buffer, buffer.device_copies()) : nullptr;
  }

  /// Placements, for the `view` of a table, of a form, and of a form whose knots and bases no kernel reads.
  auto tables() {
    return [this](const auto& array) { return this->add(array); };
  }
  template <class T>
  auto whole(const Form<T>& form) {
    return Coefficients{*this, form.device_copies.get()};
  }
  auto buffers_only() { return Coefficients{*this, nullptr}; }

 private:
  /// Below this, sending an array again costs less than an allocation of its own.
  static constexpr std::size_t kResidentBytes = 64 << 10;

  struct Coefficients {
    UploadBatch& batch;
    DeviceCopies* of_vectors;

    template <class Number>
    const Number* operator()(const Buffer<Number>& buffer) const {
      return batch.add_resident(buffer);
    }
    template <class Number>
    const Number* operator()(const std::vector<Number>& numbers) const {
      return of_vectors != nullptr ? batch.add_resident(numbers, *of_vectors) : nullptr;
    }
  };

  UploadBatch(Queue& queue, std::byte* device, std::size_t bytes)
      : queue_(queue), device_(device), packed_(bytes) {}

  Queue& queue_;
  std::byte* device_;  ///< Null while it measures.
  std::vector<std::byte> packed_;
  std::size_t size_ = 0;
  std::unordered_map<const void*, const void*> added_;
};

}  // namespace taut::kernels::cuda
