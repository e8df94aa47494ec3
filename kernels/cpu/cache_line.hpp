#pragma once

namespace taut::kernels::cpu {

/// The numbers in a cache line.
template <class T>
constexpr int kCacheLine = 64 / sizeof(T);

}  // namespace taut::kernels::cpu
