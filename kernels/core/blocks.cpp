#include "core/blocks.hpp"

#include <algorithm>

#include "core/assert.hpp"

namespace taut::kernels {
namespace {

Block largest_piece(const Block& whole, std::size_t most_samples, std::size_t longest_side) {
  const auto fit = [](std::size_t wanted, std::size_t room) {
    return std::max<std::size_t>(std::min(wanted, room), 1);
  };
  Block step;
  step.columns = fit(whole.columns, std::min(most_samples, longest_side));
  step.rows = fit(whole.rows, std::min(most_samples / step.columns, longest_side));
  if (step.rows == whole.rows && step.columns == whole.columns) {
    // Each surface may have tables of its own, which together stay as small as those of one longest side.
    constexpr std::size_t kTablePadding = 128;
    step.surfaces = fit(whole.surfaces, std::min(most_samples / step.samples(),
                                                 longest_side / (step.rows + step.columns + kTablePadding)));
  }
  return step;
}

}  // namespace

Blocks::Blocks(const Block& whole, const Block& step)
    : whole_(whole),
      step_(step),
      layers_(divide_up(whole.surfaces, step.surfaces)),
      down_(divide_up(whole.rows, step.rows)),
      across_(divide_up(whole.columns, step.columns)) {}

Blocks::Blocks(const Block& whole, std::size_t most_samples, std::size_t longest_side)
    : Blocks(whole, largest_piece(whole, most_samples, longest_side)) {}

Blocks Blocks::tiles(const Block& whole, std::size_t rows, std::size_t columns) {
  TAUT_ASSERT(rows > 0 && columns > 0);
  return {whole, Block{.rows = rows, .columns = columns}};
}

Block Blocks::operator[](std::size_t index) const {
  TAUT_ASSERT(index < count());
  return overlap({whole_.surface + index / across_ / down_ * step_.surfaces,
                  whole_.row + index / across_ % down_ * step_.rows,
                  whole_.column + index % across_ * step_.columns, step_.surfaces, step_.rows, step_.columns},
                 whole_);
}

Block Blocks::overlap(const Block& a, const Block& b) {
  Block both{std::max(a.surface, b.surface), std::max(a.row, b.row), std::max(a.column, b.column)};
  both.surfaces = std::min(a.surface + a.surfaces, b.surface + b.surfaces) - both.surface;
  both.rows = std::min(a.row + a.rows, b.row + b.rows) - both.row;
  both.columns = std::min(a.column + a.columns, b.column + b.columns) - both.column;
  return both;
}

}  // namespace taut::kernels
