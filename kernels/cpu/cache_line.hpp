#pragma once

namespace taut::kernels::cpu {

/// The numbers in a cache line.
template <class T>
constexpr int kCacheLine = 64 / sizeof(T);

/// Into the second-level cache.
inline void prefetch_line(const void* address) {
  __builtin_prefetch(address, 0, 2);
  asm volatile("");  // GCC drops calls to a function that only prefetches.
}

}  // namespace taut::kernels::cpu
