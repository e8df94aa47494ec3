// What the dense kernels share. A warp works alone: it takes a few columns of one band of rows, and walks
// down it.
#pragma once

#include <cuda_runtime.h>

#include <cstdint>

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

TAUT_DEVICE Quad<float> read_quad(const float* from) {
  const float4 quad = __ldg(reinterpret_cast<const float4*>(from));
  return {{quad.x, quad.y, quad.z, quad.w}};
}

TAUT_DEVICE Quad<double> read_quad(const double* from) {
  const double2 quad = __ldg(reinterpret_cast<const double2*>(from));
  return {{quad.x, quad.y}};
}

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
      : lane(threadIdx.x % kWarp), warp(threadIdx.x / kWarp) {
    const unsigned number = blockIdx.x * warps_a_block + warp;
    const unsigned across = divide_up<unsigned>(numbers, per_warp);
    first = number % across * per_warp;
    count = min(per_warp, numbers - first);
    row_begin = number / across * kBandRows;
    row_end = min(row_begin + kBandRows, rows);
  }

  [[nodiscard]] TAUT_DEVICE bool is_idle() const { return row_begin >= row_end; }

  int lane;
  int warp;   ///< In its block.
  int first;  ///< The warp's share of a row.
  int count;
  int row_begin;
  int row_end;
};

template <class T>
TAUT_DEVICE int stretch_number(const TableView<T>& table, int sample) {
  return static_cast<int>(read(table.stretch_of + sample));
}

/// A sample's station, with the derivatives from `shift` up. What the caller does not use is not loaded.
template <int N, int Capacity, class T>
TAUT_DEVICE Station<T, N, Capacity> station_in(const TableView<T>& table, const Stretch& stretch, int sample,
                                               int shift = 0) {
  constexpr int kSize = Quad<T>::kSize;
  const Record layout{Capacity == kCompactOrder ? kCompactOrder : table.record.slots,
                      table.record.derivatives};
  const T* record = table.numbers + static_cast<std::size_t>(sample) * layout.size();
  const auto number = [](const T* first, int k) {
    return read_quad(first + k / kSize * kSize).at[k % kSize];
  };
  Station<T, N, Capacity> here{
      stretch.span, stretch.stencil,
      local<N>(number(record, Record::kT), number(record, Record::kU), number(record, Record::kRate))};
  for (int n = 0; n <= N; ++n) {
    const T* weights = record + layout.weight(shift + n, 0);
    count_up<Capacity>(1, layout.slots, [&](int k) {
      here.weight[k].d[n] = Capacity == kCompactOrder ? number(weights, k) : read(weights + k);
    });
  }
  return here;
}

template <int N, int Capacity, class T>
TAUT_DEVICE Station<T, N, Capacity> station_at(const TableView<T>& table, int sample, int shift = 0) {
  return station_in<N, Capacity>(table, table.stretches[stretch_number(table, sample)], sample, shift);
}

}  // namespace taut::kernels::cuda
