// A call's samples are laid out [surface][row][column]. Whatever works through them in pieces cuts them here:
// sections of a plan, bands of a file, staging buffers, and the CPU's tiles.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/fields.hpp"

namespace taut::kernels {

/// Several whole surfaces, or a rectangle of one. Scattered points are one row.
struct Block {
  std::size_t surface = 0;
  std::size_t row = 0;
  std::size_t column = 0;
  std::size_t surfaces = 1;
  std::size_t rows = 1;
  std::size_t columns = 1;

  [[nodiscard]] std::size_t samples() const { return surfaces * rows * columns; }
  /// Of one of its surfaces.
  [[nodiscard]] Block on_surface(std::size_t index) const { return {index, row, column, 1, rows, columns}; }
  /// The same samples, counted from the start of `outer`.
  [[nodiscard]] Block relative_to(const Block& outer) const {
    return {surface - outer.surface, row - outer.row, column - outer.column, surfaces, rows, columns};
  }
};

/// Where `inner` lies in the targets of `outer`, in which each surface's rows follow the previous surface's.
template <class T>
Targets<T> targets_within(const Targets<T>& targets, const Block& outer, const Block& inner, int dimension) {
  const Block offset = inner.relative_to(outer);
  return targets.from(offset.surface * outer.rows + offset.row, offset.column, dimension);
}

/// A block cut into smaller ones, in the order of their samples.
class Blocks {
 public:
  /// Into pieces of at most `most_samples`, and at most `longest_side` along an axis, as wide as they may be.
  Blocks(const Block& whole, std::size_t most_samples, std::size_t longest_side = SIZE_MAX);
  /// Each surface into tiles of this size.
  static Blocks tiles(const Block& whole, std::size_t rows, std::size_t columns);

  [[nodiscard]] std::size_t count() const { return layers_ * down_ * across_; }
  /// The first is the largest.
  Block operator[](std::size_t index) const;

  /// Calls `take(index, overlap)` for each piece that has samples of `region`.
  template <class Take>
  void for_each_overlapping(const Block& region, Take take) const {
    const Block start = region.relative_to(whole_);
    for (std::size_t s = start.surface / step_.surfaces; s * step_.surfaces < start.surface + region.surfaces;
         ++s) {
      for (std::size_t j = start.row / step_.rows; j * step_.rows < start.row + region.rows; ++j) {
        for (std::size_t i = start.column / step_.columns; i * step_.columns < start.column + region.columns;
             ++i) {
          const std::size_t index = (s * down_ + j) * across_ + i;
          take(index, overlap((*this)[index], region));
        }
      }
    }
  }

 private:
  Blocks(const Block& whole, const Block& step);

  static Block overlap(const Block& a, const Block& b);

  Block whole_;
  Block step_;
  std::size_t layers_;
  std::size_t down_;
  std::size_t across_;
};

}  // namespace taut::kernels
