// The unit of dense work on the CPU: a block of samples whose working rows fit one core's cache.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/blocks.hpp"
#include "core/forms/stats.hpp"
#include "core/jobs/grid_tables.hpp"
#include "cpu/cache_line.hpp"

namespace taut::kernels::cpu {

/// How samples reach memory. All but the first, for large outputs, write whole cache lines. A tile that
/// cannot be written in `strips` is streamed.
enum class Stores : std::uint8_t { plain, prefetched, streaming, strips };

template <class T>
struct Tile {
  /// All tiles but the last of a row are a multiple of this wide.
  static constexpr int kLine = kCacheLine<T>;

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

  Tile(const FormView<T>& its_form, const Request<T>& its_request,
       const std::array<LayerTables<T>, 2>& its_tables, const Block& block)
      : form(its_form),
        request(its_request),
        tables(its_tables),
        column_begin(static_cast<int>(block.column)),
        column_end(static_cast<int>(block.column + block.columns)),
        row_begin(static_cast<int>(block.row)),
        row_end(static_cast<int>(block.row + block.rows)) {}

  [[nodiscard]] int columns() const { return column_end - column_begin; }

  const FormView<T>& form;
  const Request<T>& request;
  std::array<LayerTables<T>, 2> tables;  ///< The base's and the overlay's.
  /// For a form of NetLayout::none. Otherwise `slopes` is null.
  const LocalSlopes<T>* slopes = nullptr;
  NodeValues values;
  int column_begin;
  int column_end;
  int row_begin;
  int row_end;
};

/// Where a tile's samples go. So that stores fill whole cache lines, a tile leaves the start of each row to
/// its neighbour on the left, up to the first line, and writes as far into its neighbour on the right.
template <class T>
struct TileOutput {
  Targets<T> targets;  ///< From the tile's first sample on.
  bool leftmost;
  int columns_left;  ///< From the tile's first column to the end of the output's rows.
  Stores stores = Stores::plain;
};

void sample_tile(const Tile<float>& tile, const TileOutput<float>& output);
void sample_tile(const Tile<double>& tile, const TileOutput<double>& output);
/// The same, faster, for a request of order 0 on a form of NetLayout::none. Stores are plain, or else in
/// strips, for which rows must lie whole cache lines apart. False, with nothing written, if there are too few
/// samples to a span.
bool upsample_tile(const Tile<float>& tile, const TileOutput<float>& output);
bool upsample_tile(const Tile<double>& tile, const TileOutput<double>& output);

void reduce_tile(const Tile<float>& tile, const StatsInputs<float>& inputs, Stats<double>& result);
void reduce_tile(const Tile<double>& tile, const StatsInputs<double>& inputs, Stats<double>& result);

}  // namespace taut::kernels::cpu
