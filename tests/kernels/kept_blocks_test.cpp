// Large blocks that pass from one surface to the next.
#include "core/memory/buffer.hpp"
#include "support/each_device.hpp"

namespace taut::test {
namespace {

TEST(KeptBlocks, ServeTheNextBufferOfTheirSizeAndNoOther) {
  using Bytes = kernels::Buffer<char>;
  constexpr std::size_t kSize = (std::size_t{37} << 20U) + 5;
  const char* address = nullptr;
  Bytes sharer;
  {
    const Bytes first(kSize);
    address = first.data();
    sharer = first.shared();
  }
  const Bytes meanwhile(kSize);
  EXPECT_NE(meanwhile.data(), address);
  sharer = {};
  const Bytes next(kSize);
  EXPECT_EQ(next.data(), address);
  EXPECT_NE(Bytes(kSize).data(), address);
}

/// A new block is full of zeros, and a kept one of whatever its last surface left.
TEST(KeptBlocks, LeaveNoTraceInTheNextSurface) {
  constexpr std::size_t kSide = 101;
  const Array::Shape shape{740, 730};
  const Array heights = Random(1).array(shape, 0, 1);
  Numbers all_but_one = Random(2).numbers(shape[0] * shape[1], 0, 1);
  std::fill(all_but_one.begin() + 1, all_but_one.end(), kNaN);
  for (const char* scheme : {"tensor", "coons", "coons-bicubic"}) {
    const auto sample_of = [&](const Array& values) {
      const Surface surface(Scene{{"scheme", scheme}, {"values", values}, {"tension", 2}});
      Numbers samples(kSide * kSide);
      surface.sample(Grid::even(kSide, kSide), {{Field::value, samples}});
      return samples;
    };
    const Numbers before = sample_of(heights);
    EXPECT_TRUE(std::isnan(sample_of(Array(all_but_one, shape)).back()));
    EXPECT_TRUE(near(sample_of(heights), before, 0)) << scheme;
  }
}

}  // namespace
}  // namespace taut::test
