// What the dense kernels share. A warp works alone: it takes a few columns of one band of rows, and walks
// down it.
#pragma once

#include <cuda_runtime.h>

#include <cstdint>
#include <type_traits>

#include "core/forms/patch.hpp"
#include "cuda/kernels.hpp"

#define TAUT_DEVICE __device__ __forceinline__
#define TAUT_DEVICE_NOINLINE __device__ __attribute__((noinline))

namespace taut::kernels::cuda {

/// The 16 bytes that one instruction moves.
template <class T>
struct alignas(16) Quad {
  static constexpr int kSize = 16 / sizeof(T);
  T at[kSize];
};

/// From a table, which nothing writes while a kernel runs. Unlike __ldg, these are not volatile, so the
/// compiler may drop them, or move them ahead of stores.
template <class T>
TAUT_DEVICE Quad<T> read_quad(const T* from) {
#ifdef __CUDA_ARCH__
  Quad<T> q;
  if constexpr (sizeof(T) == sizeof(float)) {
    asm("ld.global.nc.v4.f32 {%0, %1, %2, %3}, [%4];"
        : "=f"(q.at[0]), "=f"(q.at[1]), "=f"(q.at[2]), "=f"(q.at[3])
        : "l"(from));
  } else {
    asm("ld.global.nc.v2.f64 {%0, %1}, [%2];" : "=d"(q.at[0]), "=d"(q.at[1]) : "l"(from));
  }
  return q;
#else
  return *reinterpret_cast<const Quad<T>*>(from);
#endif
}

/// The same number, which stays in its register. The compiler would otherwise work it out again inside a
/// loop.
template <class T>
TAUT_DEVICE T pinned_in_register(T number) {
#ifdef __CUDA_ARCH__
  if constexpr (std::is_same_v<T, float>) {
    asm volatile("" : "+f"(number));
  } else if constexpr (std::is_same_v<T, std::size_t>) {
    asm volatile("" : "+l"(number));
  }
#endif
  return number;
}

/// FourNumbers neighbouring numbers of a record.
template <class T>
class FourNumbers {
 public:
  TAUT_DEVICE explicit FourNumbers(const T* from) {
    for (int k = 0; k < 4; k += kSize) {
      quads_[k / kSize] = read_quad(from + k);
    }
  }

  TAUT_DEVICE T operator[](int k) const { return quads_[k / kSize].at[k % kSize]; }

 private:
  static constexpr int kSize = Quad<T>::kSize;
  Quad<T> quads_[4 / kSize];
};

// Samples are written once and not read again, so their stores ask to leave the cache first.

TAUT_DEVICE void stream_quad(float* to, const Quad<float>& quad) {
  __stcs(reinterpret_cast<float4*>(to), float4{quad.at[0], quad.at[1], quad.at[2], quad.at[3]});
}

TAUT_DEVICE void stream_quad(double* to, const Quad<double>& quad) {
  __stcs(reinterpret_cast<double2*>(to), double2{quad.at[0], quad.at[1]});
}

/// Whether every row starts on a quad.
template <class T>
TAUT_DEVICE bool has_aligned_rows(const T* data, std::size_t pitch) {
  return (reinterpret_cast<std::uintptr_t>(data) | pitch * sizeof(T)) % 16 == 0;
}

/// In its job.
TAUT_DEVICE std::size_t thread_index(int warps_a_block) {
  return std::size_t{blockIdx.x} * (warps_a_block * kWarp) + threadIdx.x;
}

/// The rectangle of a block that this thread's warp takes, in the numbers and the rows of the whole grid.
struct WarpTile {
  TAUT_DEVICE WarpTile(const WarpLayout& layout, const Block& block)
      : lane(threadIdx.x % kWarp),
        warp(threadIdx.x / kWarp),
        number(blockIdx.x * layout.warps_a_block + warp) {
    const int numbers = static_cast<int>(block.columns) * layout.numbers_a_sample;
    const unsigned across = divide_up<unsigned>(numbers, layout.numbers_a_warp);
    offset = number % across * layout.numbers_a_warp;
    first = static_cast<int>(block.column) * layout.numbers_a_sample + offset;
    count = min(layout.numbers_a_warp, numbers - offset);
    row_begin = static_cast<int>(block.row) + number / across * layout.rows_a_warp;
    row_end = min(row_begin + layout.rows_a_warp, static_cast<int>(block.row + block.rows));
  }

  [[nodiscard]] TAUT_DEVICE bool is_idle() const { return row_begin >= row_end; }

  int lane;
  int warp;         ///< In its thread block.
  unsigned number;  ///< Of the warp, in its job.
  int offset;       ///< From the block's first number in a row to `first`.
  int first;
  int count;
  int row_begin;
  int row_end;
};

template <class T>
TAUT_DEVICE int run_index(const TableView<T>& table, int sample) {
  return static_cast<int>(read(table.run_of + sample));
}

/// The basis at a sample, with the derivatives from `shift` up. What the caller does not use is not loaded.
template <class T, int N, int Capacity = kCompactOrder>
struct TabulatedBasis : BasisValues<T, N, Capacity> {
  TabulatedBasis() = default;

  TAUT_DEVICE TabulatedBasis(const TableView<T>& table, int sample, int shift = 0)
      : TabulatedBasis(table, table.runs[run_index(table, sample)], sample, shift) {}

  TAUT_DEVICE TabulatedBasis(const TableView<T>& table, const SpanRun& run, int sample, int shift = 0) {
    const TableRecord layout{Capacity == kCompactOrder ? kCompactOrder : table.record.slots,
                             table.record.derivatives};
    const T* record = table.numbers + static_cast<std::size_t>(sample) * layout.size();
    const FourNumbers<T> head(record);
    this->span = run.span;
    this->stencil = run.stencil;
    this->at = local_parameter<N>(head[TableRecord::kT], head[TableRecord::kU], head[TableRecord::kRate]);
    for (int n = 0; n <= N; ++n) {
      const T* weights = record + layout.weight(shift + n, 0);
      const FourNumbers<T> first(weights);
      count_up<Capacity>(1, min(layout.slots, Capacity), [&](int k) {
        this->weight[k].d[n] = Capacity == kCompactOrder ? first[k] : read(weights + k);
      });
    }
  }
};

}  // namespace taut::kernels::cuda
