// How a test steers and watches the stand-in for the CUDA runtime.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>

namespace stand_in {

constexpr int kGpus = 2;

struct Control {
  /// The allocation or the launch that fails, counted from 1 as these count down; 0 for none.
  int failing_allocation = 0;
  int failing_launch = 0;
  std::size_t capacity = SIZE_MAX;  ///< Of all allocations together, pinned ones included.

  std::size_t allocated = 0;
  std::size_t peak = 0;
  std::size_t copied = 0;  ///< Bytes, either way.
  std::array<int, kGpus> launches{};
};

Control& control();

/// Runs one block's warp, whose first thread this is. `body` reads threadIdx.
void run_warp(unsigned first_thread, unsigned lanes, const std::function<void()>& body);

}  // namespace stand_in
