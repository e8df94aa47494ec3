// Indices and offsets that 32 bits cannot hold.
#include <sys/mman.h>

#include "core/blocks.hpp"
#include "support/each_device.hpp"

namespace taut::test {
namespace {

constexpr std::size_t kBeyond32Bits = (std::size_t{1} << 32U) + 12345;

TEST_P(OnEachDevice, SamplesTheFarEndOfAVeryLongAxis) {
  constexpr auto kLast = static_cast<double>(kBeyond32Bits);
  const Surface ramp(Array(Numbers{0, kLast, kLast, 2 * kLast}, {2, 2}));
  const Positions far = Positions::even(kBeyond32Bits + 1).slice(kBeyond32Bits - 2, 3);
  EXPECT_TRUE(near(sample(ramp, {far, Positions::even(1)}), {kLast - 2, kLast - 1, kLast}, 1e-14));
  EXPECT_TRUE(near(sample(ramp, {Positions::even(1), far}), {kLast - 2, kLast - 1, kLast}, 1e-14));
}

/// Only the pages that are touched take memory.
TEST_P(OnEachDevice, FillsRowsThatLieVeryFarApart) {
  constexpr std::size_t kWidth = 40;
  constexpr std::size_t kPitch = kBeyond32Bits / 2;
  constexpr std::size_t kCount = 2 * kPitch + kWidth;
  void* memory = mmap(nullptr, kCount * sizeof(float), PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) {
    GTEST_SKIP() << "the system does not lend 17 GB of addresses";
  }
  const std::span numbers(static_cast<float*>(memory), kCount);
  const Surface surface(Random(1).array({4, 5}, 1, 2));
  const Grid grid = Grid::even(kWidth, 3);
  surface.sample(grid, {Output(Field::value, numbers, kPitch)}, options);
  Numbers found;
  for (std::size_t row = 0; row < 3; ++row) {
    std::ranges::copy(numbers.subspan(row * kPitch, kWidth), std::back_inserter(found));
  }
  munmap(memory, numbers.size_bytes());
  EXPECT_TRUE(near(found, sample(surface, grid, Field::value, Precision::f32), 0));
}

TEST(Blocks, ReachTheLastOfVeryManySamples) {
  const kernels::Blocks blocks({.rows = 3, .columns = kBeyond32Bits}, 1, SIZE_MAX);
  ASSERT_EQ(blocks.count(), 3 * kBeyond32Bits);
  EXPECT_EQ(blocks[blocks.count() - 1].row, 2U);
  EXPECT_EQ(blocks[blocks.count() - 1].column, kBeyond32Bits - 1);
}

}  // namespace
}  // namespace taut::test
