// What lets one source serve the CPU and the GPU. taut/evaluator.hpp undefines each macro here, for its
// users.
#pragma once

#include <cmath>

#define TAUT_PRAGMA(text) _Pragma(#text)

// TAUT_INLINED is for a lambda in an innermost loop. Without the optimiser, forced inlining only makes huge
// functions that are slow to compile, so the tests' builds go without it.
#ifdef TAUT_NO_FORCED_INLINING
#define TAUT_INLINED
#else
#define TAUT_INLINED __attribute__((always_inline))
#endif

#ifdef __CUDACC__
#define TAUT_HOST_DEVICE __host__ __device__ __forceinline__
#define TAUT_HOST_DEVICE_NOINLINE __host__ __device__ __noinline__
#else
#define TAUT_HOST_DEVICE inline TAUT_INLINED
#define TAUT_HOST_DEVICE_NOINLINE __attribute__((noinline))
#endif

// Before a loop of at most `trips` turns. A short loop is unrolled, which keeps its arrays in registers.
#ifdef __CUDA_ARCH__
#define TAUT_UNROLL(trips) TAUT_PRAGMA(unroll((trips) <= 6 ? (trips) : 1))
#define TAUT_UNROLL_ALL TAUT_PRAGMA(unroll)
#else
#define TAUT_UNROLL(trips)
#define TAUT_UNROLL_ALL
#endif

// Before a loop of a constant number of turns, up to 6. GCC leaves even those rolled at -O2, which is how
// most callers of an Evaluator are built.
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(__clang__) && !defined(__CUDACC__)
#define TAUT_UNROLL_SHORT TAUT_PRAGMA(GCC unroll 6)
#else
#define TAUT_UNROLL_SHORT TAUT_UNROLL_ALL
#endif

namespace taut::kernels {

// In f32 a GPU takes one instruction for each of these, good to 2 ulp, where exact rounding takes a dozen.

TAUT_HOST_DEVICE float reciprocal(float x) {
#ifdef __CUDA_ARCH__
  return __fdividef(1.0F, x);
#else
  return 1 / x;
#endif
}

TAUT_HOST_DEVICE float inverse_root(float x) {
#if defined(__CUDA_ARCH__) && !defined(TAUT_EXACT_ROOTS)
  return rsqrtf(x);
#else
  return 1 / std::sqrt(x);
#endif
}

TAUT_HOST_DEVICE double reciprocal(double x) { return 1 / x; }
TAUT_HOST_DEVICE double inverse_root(double x) { return 1 / std::sqrt(x); }

/// Fused where the target can.
template <class T>
TAUT_HOST_DEVICE T multiply_add(T a, T b, T c) {
  return a * b + c;
}

template <class T>
TAUT_HOST_DEVICE T root(T x) {
  return std::sqrt(x);
}

/// Clamps, but lets NaN through.
template <class T>
TAUT_HOST_DEVICE T clamp_or_nan(T x, T low, T high) {
  return x < low ? low : x > high ? high : x;
}

/// Reads from a form or a table. A GPU would otherwise look up which memory the pointer is into.
template <class T>
TAUT_HOST_DEVICE T read(const T* address) {
#ifdef __CUDA_ARCH__
  __builtin_assume(__isGlobal(address));
#endif
  return *address;
}

/// For 1 ≤ k ≤ n ≤ N. Kernels need no N above 2, and compile faster without the loop.
/// Integer must hold k times the result.
template <int N, class Integer = int>
TAUT_HOST_DEVICE constexpr Integer binomial(int n, int k) {
  Integer ways = n - k + 1;
  for (int i = 2; N > 2 && i <= k; ++i) {
    ways = ways * (n - k + i) / i;
  }
  return ways;
}

template <class Integer>
TAUT_HOST_DEVICE constexpr Integer divide_up(Integer a, Integer b) {
  return (a + b - 1) / b;
}

template <class Integer>
TAUT_HOST_DEVICE constexpr Integer round_up(Integer a, Integer b) {
  return divide_up(a, b) * b;
}

}  // namespace taut::kernels
