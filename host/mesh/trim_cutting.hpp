// A grid's cells, cut along the loops of a trim. Only the cells that a loop touches are kept in memory.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "taut/trim.hpp"

namespace taut::mesh {

struct CutGrid {
  /// Vertex indices below this are the cell's own corners, and index kFirstPoint + k is point k of `x` and
  /// `y`:
  ///
  ///     2 ── 3
  ///     │    │
  ///     0 ── 1  → x
  static constexpr std::size_t kFirstPoint = 4;

  struct CutCell {
    std::size_t column = 0;
    std::vector<std::array<std::size_t, 3>>
        triangles;            ///< They cover the part inside the trim. Anticlockwise or flat.
    bool keeps_next = false;  ///< Whether the uncut cells after it are inside the trim.
  };
  struct CutRow {
    bool keeps_first = false;    ///< Whether the uncut cells before the first cut one are inside the trim.
    std::vector<CutCell> cells;  ///< From left to right.
  };

  std::vector<CutRow> rows;
  // The points on the loops, which neighbouring cells share.
  std::vector<double> x;
  std::vector<double> y;

  [[nodiscard]] Points points() const { return {x.data(), y.data(), x.size()}; }
};

/// Both axes ascend. The loops may touch, cross and leave the grid, and the triangles still meet edge to
/// edge.
CutGrid cut_grid(std::span<const double> x, std::span<const double> y, std::span<const TrimLoop> loops);

}  // namespace taut::mesh
