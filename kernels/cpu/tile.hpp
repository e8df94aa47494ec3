// The unit of dense work on the CPU: a block of samples whose working rows fit one core's cache.
#pragma once

#include <array>

#include "core/grid_job.hpp"
#include "core/table.hpp"

namespace taut::kernels::cpu {

template <class T>
struct LayerTables {
  Table<T> x;
  Table<T> y;
};

template <class T>
struct Tile {
  /// Samples in a cache line. Tiles start at multiples of it.
  static constexpr int kLine = 64 / sizeof(T);

  const GridJob<T>& job;
  const Request<T>& request;
  const std::array<LayerTables<T>, 2>& tables;  ///< The base's and the overlay's.
  int column_begin;
  int column_end;
  int row_begin;
  int row_end;
  bool stream;  ///< Whether to write past the caches.
};

void sample_tile(const Tile<float>& tile);
void sample_tile(const Tile<double>& tile);

}  // namespace taut::kernels::cpu
