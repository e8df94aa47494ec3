// A call's samples are [surface][row][column], and are worked through in blocks.
#pragma once

#include <cstddef>

namespace taut::engine {

/// Several whole surfaces, or a rectangle of one.
struct Block {
  std::size_t surface = 0;
  std::size_t row = 0;
  std::size_t column = 0;
  std::size_t surfaces = 1;
  std::size_t rows = 1;
  std::size_t columns = 1;

  [[nodiscard]] std::size_t samples() const { return surfaces * rows * columns; }
};

class Blocks {
 public:
  /// Cuts `whole` into blocks of at most `most_samples`, and at most `longest_side` along an axis.
  Blocks(const Block& whole, std::size_t most_samples, std::size_t longest_side);

  [[nodiscard]] std::size_t count() const;
  /// The first is the largest.
  Block operator[](std::size_t index) const;

 private:
  Block whole_;
  Block step_;
};

}  // namespace taut::engine
