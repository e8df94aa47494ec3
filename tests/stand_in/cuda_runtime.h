// What a kernel's source needs from CUDA C++. Blocks run one at a time, so a static array serves as shared
// memory.
#pragma once

#include <algorithm>

#include "cuda_runtime_api.h"

// NOLINTBEGIN: these are CUDA's names.
#undef __device__
#define __device__
#define __global__
#define __forceinline__ inline
#define __grid_constant__
#define __shared__ static
#define __launch_bounds__(threads)

// UBSan catches a vector access that is not aligned, as a GPU would.
struct alignas(16) float4 {
  float x, y, z, w;
};
struct alignas(16) double2 {
  double x, y;
};

extern dim3 threadIdx;
extern dim3 blockIdx;

using std::max;
using std::min;

template <class T>
T __ldg(const T* from) {
  return *from;
}

template <class T>
void __stcs(T* to, T value) {
  *to = value;
}

/// Lets each other lane of the warp run up to here.
void __syncwarp();
// NOLINTEND
