// A grid's cells, cut along the loops of a trim. Only the cells that a loop touches are kept in memory.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "taut/trim.hpp"

namespace taut::io {

struct Cut {
  /// A triangle names its cell's own corners by the numbers below this, and its other points by those from it
  /// on:
  ///
  ///     2 ── 3
  ///     │    │
  ///     0 ── 1  → x
  static constexpr std::size_t kFirstPoint = 4;

  struct Cell {
    std::size_t column = 0;
    std::vector<std::array<std::size_t, 3>> triangles;  ///< Anticlockwise or flat, over what is kept.
    bool keeps_next = false;  ///< Whether the untouched cells that follow it are kept.
  };
  struct Row {
    bool keeps_first = false;  ///< The same, for those before any of `cells`.
    std::vector<Cell> cells;   ///< From left to right.
  };

  std::vector<Row> rows;
  // The points on the loops, which neighbouring cells share.
  std::vector<double> x;
  std::vector<double> y;

  [[nodiscard]] Points points() const { return {x.data(), y.data(), x.size()}; }
};

/// Both axes ascend. The loops may touch, cross and leave the grid, and the triangles still meet edge to
/// edge.
Cut cut_grid(std::span<const double> x, std::span<const double> y, std::span<const TrimLoop> loops);

}  // namespace taut::io
