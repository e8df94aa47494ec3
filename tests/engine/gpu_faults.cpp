// GPUs that fail, run short of memory or come in pairs, as only the stand-in can arrange.
#include <cstdlib>

#include "engine/support.hpp"
#include "stand_in/control.hpp"

namespace taut::test {
namespace {

using stand_in::control;

class Gpu : public testing::Test {
 protected:
  void SetUp() override {
    control() = {};
    setenv("TAUT_PREFER_GPU", "1", 1);
  }

  void TearDown() override {
    EXPECT_EQ(control().allocated, 0U) << "device memory has leaked";
    control() = {};
    unsetenv("TAUT_PREFER_GPU");
  }

  /// A dense pass, and a second for the rim of the hole.
  static Surface surface() {
    Numbers heights = Random(1).numbers(30, 0, 1);
    heights[8] = kNaN;
    return Surface(Array(heights, {5, 6}));
  }

  Numbers sample(const Surface& from, const taut::Run& run) {
    Numbers numbers(grid.x.size() * grid.y.size());
    used = from.sample(grid, {Output(Field::value, numbers)}, run);
    return numbers;
  }

  Grid grid = Grid::even(51, 41);
  Device used;
};

TEST_F(Gpu, EachFailureIsAnErrorOrOneWarning) {
  const Numbers expected = sample(surface(), {.device = Device::cpu()});
  for (int* countdown : {&control().failing_allocation, &control().failing_launch}) {
    for (int k = 1;; ++k) {
      int warnings = 0;
      const taut::Run automatic{.memory_budget = 40000, .notify = [&](const std::string&) { ++warnings; }};
      const Surface fresh = surface();
      *countdown = k;
      EXPECT_TRUE(near(sample(fresh, automatic), expected, 1e-14));
      if (*countdown > 0) {
        EXPECT_TRUE(used == Device::cuda());
        EXPECT_GT(k, 3);
        *countdown = 0;
        break;
      }
      EXPECT_TRUE(used == Device::cpu());
      EXPECT_TRUE(near(sample(fresh, automatic), expected, 1e-14));
      EXPECT_EQ(warnings, 1);

      *countdown = k;
      EXPECT_THROW(sample(surface(), {.device = Device::cuda(), .memory_budget = 40000}), DeviceError);
    }
  }
}

TEST_F(Gpu, IsLeftAloneWhereItCannotPay) {
  unsetenv("TAUT_PREFER_GPU");
  sample(surface(), {});
  EXPECT_TRUE(used == Device::cpu());
  EXPECT_EQ(control().peak, 0U);
}

TEST_F(Gpu, TwoShareTheWork) {
  EXPECT_TRUE(near(sample(surface(), {.device = Device::cuda(Device::all)}),
                   sample(surface(), {.device = Device::cpu()}), 1e-14));
  EXPECT_GT(control().launches[0], 0);
  EXPECT_GT(control().launches[1], 0);
  EXPECT_TRUE(refuses([&] { sample(surface(), {.device = Device::cuda(2)}); }, {"cuda:2", "cuda:1"}));
}

TEST_F(Gpu, ShortOfMemoryGetsSmallerBlocks) {
  grid = Grid::even(256, 1024);
  control().capacity = 3 << 19;
  EXPECT_TRUE(near(sample(surface(), {.device = Device::cuda()}),
                   sample(surface(), {.device = Device::cpu()}), 1e-14));
}

TEST_F(Gpu, BuffersKeepWithinTheBudget) {
  grid = Grid::even(256, 1024);
  sample(surface(), {.device = Device::cuda(), .memory_budget = 1 << 19});
  const std::size_t tables = 64 << 10;
  EXPECT_LE(control().peak, (1 << 19) + tables);
}

TEST_F(Gpu, SmallSurfacesShareALaunch) {
  const Surface many(Scene{{"surfaces", std::vector<Scene>(40, sphere())}});
  std::vector<float> points(40 * 8 * 8 * 3);
  many.sample(Grid::even(8, 8), {Output(Field::value, points)}, {.device = Device::cuda()});
  EXPECT_EQ(control().launches[0], 1);
}

}  // namespace
}  // namespace taut::test
