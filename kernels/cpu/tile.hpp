// The unit of dense work on the CPU: a block of samples whose working rows fit one core's cache.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/basis_table.hpp"
#include "core/grid_job.hpp"
#include "core/stats.hpp"

namespace taut::kernels::cpu {

template <class T>
struct LayerTables {
  Table<T> x;
  Table<T> y;
};

/// How samples reach memory. All but the first, for large outputs, write whole cache lines. A tile that
/// cannot be written in `strips` is streamed.
enum class Stores : std::uint8_t { plain, prefetched, streaming, strips };

template <class T>
struct Tile {
  /// Samples in a cache line. Tiles start at multiples of it.
  static constexpr int kLine = 64 / sizeof(T);

  /// The columns of a tile that works from this many lines of contracted rows. They may take half of a
  /// first-level cache, but a very narrow tile would spend more on starting each row than a miss costs.
  static constexpr int width_for(int lines) { return std::max((16 << 10) / 64 / lines, 8) * kLine; }
  /// That of a compact form, for derivatives up to `order`. Others are narrower.
  static constexpr int widest(int order, int dimension) {
    return width_for(kCompactOrder * (dimension == 1 ? 1 : 4) * (order + 1));
  }
  /// From one line to the next. Innermost loops know it, and so need one register for all of a block's lines.
  /// It is an odd number of cache lines, so that neighbours do not fight over the same cache sets.
  static constexpr int line_pitch(int order, int dimension) {
    return round_up(widest(order, dimension) + 2 * kLine, 2 * kLine) + kLine;
  }

  const GridJob<T>& job;
  const Request<T>& request;
  const std::array<LayerTables<T>, 2>& tables;  ///< The base's and the overlay's.
  int column_begin;
  int column_end;
  int row_begin;
  int row_end;
  Stores stores = Stores::plain;
};

void sample_tile(const Tile<float>& tile);
void sample_tile(const Tile<double>& tile);
void tally_tile(const Tile<float>& tile, const Gauges<float>& gauges, Tally<double>& result);
void tally_tile(const Tile<double>& tile, const Gauges<double>& gauges, Tally<double>& result);

}  // namespace taut::kernels::cpu
