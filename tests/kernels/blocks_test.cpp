// The one cutting of an output into pieces.
#include "core/blocks.hpp"

#include "support/each_device.hpp"

namespace taut::test {
namespace {

using kernels::Block;
using kernels::Blocks;

/// Adds 1 for each sample of a block, in an array of 8 surfaces of 32 by 32.
void count_samples(std::vector<int>& counts, const Block& block) {
  for (std::size_t s = block.surface; s < block.surface + block.surfaces; ++s) {
    for (std::size_t j = block.row; j < block.row + block.rows; ++j) {
      for (std::size_t i = block.column; i < block.column + block.columns; ++i) {
        ++counts.at((s * 32 + j) * 32 + i);
      }
    }
  }
}

TEST(Blocks, CoverAnyRegionExactlyOnce) {
  Random random(1);
  const auto within = [&](const Block& outer) {
    Block inner{outer.surface + random.count(0, outer.surfaces - 1),
                outer.row + random.count(0, outer.rows - 1),
                outer.column + random.count(0, outer.columns - 1)};
    inner.surfaces = random.count(1, outer.surface + outer.surfaces - inner.surface);
    inner.rows = random.count(1, outer.row + outer.rows - inner.row);
    inner.columns = random.count(1, outer.column + outer.columns - inner.column);
    return inner;
  };
  for (int trial = 0; trial < 200; ++trial) {
    const Block whole = within({0, 0, 0, 8, 32, 32});
    const std::size_t most = random.count(1, 600);
    const Blocks blocks(whole, most, trial % 2 == 0 ? SIZE_MAX : random.count(1, 20));
    const Block region = trial % 3 == 0 ? whole : within(whole);
    std::vector<int> found(8 * 32 * 32);
    std::vector<int> expected = found;
    count_samples(expected, region);
    blocks.for_each_overlapping(region, [&](std::size_t index, const Block& overlap) {
      EXPECT_LE(blocks[index].samples(), std::min(most, blocks[0].samples()));
      count_samples(found, overlap);
    });
    ASSERT_EQ(found, expected) << trial;
  }
}

}  // namespace
}  // namespace taut::test
