// What the dense kernels share. A warp works alone: it takes a few columns of one band of rows, and walks
// down it.
#pragma once

#include <cuda_runtime.h>

#include <cstdint>
#include <type_traits>

#include "core/patch.hpp"
#include "cuda/kernels.hpp"

#define TAUT_DEVICE __device__ __forceinline__
#define TAUT_DEVICE_RARE __device__ __attribute__((noinline))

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
TAUT_DEVICE T kept(T number) {
#ifdef __CUDA_ARCH__
  if constexpr (std::is_same_v<T, float>) {
    asm volatile("" : "+f"(number));
  } else if constexpr (std::is_same_v<T, std::size_t>) {
    asm volatile("" : "+l"(number));
  }
#endif
  return number;
}

/// Four neighbouring numbers of a record.
template <class T>
class Four {
 public:
  TAUT_DEVICE explicit Four(const T* from) {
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

/// This thread's place in a launch by `warps_over`.
struct Seat {
  TAUT_DEVICE Seat(int warps_a_block, int numbers, int per_warp, int rows)
      : lane(threadIdx.x % kWarp), warp(threadIdx.x / kWarp), number(blockIdx.x * warps_a_block + warp) {
    const unsigned across = divide_up<unsigned>(numbers, per_warp);
    first = number % across * per_warp;
    count = min(per_warp, numbers - first);
    row_begin = number / across * kBandRows;
    row_end = min(row_begin + kBandRows, rows);
  }

  [[nodiscard]] TAUT_DEVICE bool is_idle() const { return row_begin >= row_end; }

  int lane;
  int warp;         ///< In its block.
  unsigned number;  ///< Of the warp, in its job.
  int first;        ///< The warp's share of a row.
  int count;
  int row_begin;
  int row_end;
};

template <class T>
TAUT_DEVICE int stretch_number(const TableView<T>& table, int sample) {
  return static_cast<int>(read(table.stretch_of + sample));
}

/// A sample's station, with the derivatives from `shift` up. What the caller does not use is not loaded.
template <class T, int N, int Capacity = kCompactOrder>
struct Tabulated : BasisValues<T, N, Capacity> {
  Tabulated() = default;

  TAUT_DEVICE Tabulated(const TableView<T>& table, int sample, int shift = 0)
      : Tabulated(table, table.stretches[stretch_number(table, sample)], sample, shift) {}

  TAUT_DEVICE Tabulated(const TableView<T>& table, const Stretch& stretch, int sample, int shift = 0) {
    const Record layout{Capacity == kCompactOrder ? kCompactOrder : table.record.slots,
                        table.record.derivatives};
    const T* record = table.numbers + static_cast<std::size_t>(sample) * layout.size();
    const Four<T> head(record);
    this->span = stretch.span;
    this->stencil = stretch.stencil;
    this->at = local<N>(head[Record::kT], head[Record::kU], head[Record::kRate]);
    for (int n = 0; n <= N; ++n) {
      const T* weights = record + layout.weight(shift + n, 0);
      const Four<T> first(weights);
      count_up<Capacity>(1, min(layout.slots, Capacity), [&](int k) {
        this->weight[k].d[n] = Capacity == kCompactOrder ? first[k] : read(weights + k);
      });
    }
  }
};

}  // namespace taut::kernels::cuda
