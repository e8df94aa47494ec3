// GPUs that fail, run short of memory or come in pairs, as only the stand-in can arrange.
#include <cstdlib>

#include "stand_in/control.hpp"
#include "support/each_device.hpp"
#include "taut/sweep.hpp"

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

/// The highest sample of each of these many tensions.
Numbers peaks(const Scene& scene, std::size_t settings, const taut::Run& run,
              const Grid& grid = Grid::even(33, 9)) {
  Numbers found;
  for (const Setting& setting : sweep(scene, {Variation::even("tension", 1, 4, settings)}, grid,
                                      {.measures = {Measure::max}, .run = run})
                                    .settings) {
    found.push_back(setting[Measure::max]);
  }
  return found;
}

TEST_F(Gpu, SettingsShareALaunchAndTheirNet) {
  const std::size_t net = 4 * 200 * 200 * sizeof(double);
  const Scene scene{{"values", Random(2).array({200, 200}, 0, 1)}, {"slopes", "smooth"}};
  EXPECT_TRUE(
      near(peaks(scene, 12, {.device = Device::cuda()}), peaks(scene, 12, {.device = Device::cpu()}), 1e-14));
  EXPECT_EQ(control().launches[0], 1);
  EXPECT_LT(control().peak, 2 * net);

  // In batches of one setting, too, the net crosses the bus once.
  control() = {};
  peaks(scene, 12, {.device = Device::cuda(), .memory_budget = net});
  EXPECT_EQ(control().launches[0], 12);
  EXPECT_LT(control().copied, 2 * net);
}

TEST_F(Gpu, TwoShareTheSettings) {
  const Scene scene = Scene(surface().scene()).set("slopes", "smooth");
  EXPECT_TRUE(near(peaks(scene, 5, {.device = Device::cuda(Device::all)}),
                   peaks(scene, 5, {.device = Device::cpu()}), 1e-14));
  EXPECT_EQ(control().launches, (std::array{1, 1}));
}

TEST_F(Gpu, ASweepOutlivesAShortageOfMemoryAndReportsAFailure) {
  const Scene scene = Scene(surface().scene()).set("slopes", "smooth");
  const Numbers expected = peaks(scene, 8, {.device = Device::cpu()});
  control().capacity = 48 << 10;
  EXPECT_TRUE(near(peaks(scene, 8, {.device = Device::cuda()}), expected, 1e-14));
  EXPECT_GT(control().launches[0], 1);
  control().capacity = 100;
  EXPECT_THROW(peaks(scene, 8, {.device = Device::cuda()}), DeviceError);

  control() = {.failing_launch = 1};
  int warnings = 0;
  EXPECT_TRUE(near(peaks(scene, 8, {.memory_budget = 1, .notify = [&](const std::string&) { ++warnings; }}),
                   expected, 1e-14));
  EXPECT_EQ(warnings, 1);
}

}  // namespace
}  // namespace taut::test
