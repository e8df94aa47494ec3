// What an evaluator keeps on a GPU, as the stand-in counts it. evaluator/ has the tests of its numbers.
#include "stand_in/control.hpp"
#include "support/each_device.hpp"
#include "taut/evaluator.hpp"

namespace taut::test {
namespace {

TEST(GpuEvaluator, GoesToEachGpuOnceAndLeavesWithItsSurface) {
  stand_in::Control& counts = stand_in::control() = {};
  {
    const Surface surface(Random(1).array({80, 90}, 0, 1));
    for (const int gpu : {0, 1}) {
      counts.copied = 0;
      static_cast<void>(surface.evaluator<float>(Device::cuda(gpu)));
      EXPECT_GT(counts.copied, 80 * 90 * 4 * sizeof(float));
      counts.copied = 0;
      const Evaluator<float> e = surface.evaluator<float>(Device::cuda(gpu));
      EXPECT_EQ(counts.copied, 0U);
      EXPECT_TRUE(refuses([&] { static_cast<void>(e.height(1, 1)); }, {"GPU's kernels", "CPU"}));
    }
  }
  EXPECT_EQ(counts.allocated, 0U);
}

TEST(GpuEvaluator, CanBeAskedForAgainAfterAnAllocationFails) {
  for (const int failing : {1, 2}) {
    stand_in::control() = {.failing_allocation = failing};
    {
      const Surface surface(Random(1).array({80, 90}, 0, 1));
      EXPECT_THROW(static_cast<void>(surface.evaluator<double>(Device::cuda())), DeviceError);
      EXPECT_NO_THROW(static_cast<void>(surface.evaluator<double>(Device::cuda())));
    }
    EXPECT_EQ(stand_in::control().allocated, 0U);
  }
}

}  // namespace
}  // namespace taut::test
