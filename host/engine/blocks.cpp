#include "engine/blocks.hpp"

#include <algorithm>

#include "core/portable.hpp"

namespace taut::engine {

using kernels::divide_up;

Blocks::Blocks(const Block& whole, std::size_t most_samples, std::size_t longest_side) : whole_(whole) {
  const auto fit = [](std::size_t wanted, std::size_t room) {
    return std::max<std::size_t>(std::min(wanted, room), 1);
  };
  step_.columns = fit(whole.columns, std::min(most_samples, longest_side));
  step_.rows = fit(whole.rows, std::min(most_samples / step_.columns, longest_side));
  if (step_.rows == whole.rows && step_.columns == whole.columns) {
    // Each surface has tables of its own, which together stay as small as one long side's.
    step_.surfaces = fit(whole.surfaces, std::min(most_samples / step_.samples(),
                                                  longest_side / (step_.rows + step_.columns + 128)));
  }
}

std::size_t Blocks::count() const {
  return divide_up(whole_.surfaces, step_.surfaces) * divide_up(whole_.rows, step_.rows) *
         divide_up(whole_.columns, step_.columns);
}

Block Blocks::operator[](std::size_t index) const {
  const std::size_t across = divide_up(whole_.columns, step_.columns);
  const std::size_t down = divide_up(whole_.rows, step_.rows);
  Block block{index / across / down * step_.surfaces, index / across % down * step_.rows,
              index % across * step_.columns};
  block.surfaces = std::min(step_.surfaces, whole_.surfaces - block.surface);
  block.rows = std::min(step_.rows, whole_.rows - block.row);
  block.columns = std::min(step_.columns, whole_.columns - block.column);
  return block;
}

}  // namespace taut::engine
