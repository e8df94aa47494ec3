// Any size, any layout and any number of threads give the same samples.
#include <thread>

#include "support/each_device.hpp"

namespace taut::test {
namespace {

/// Smooth slopes give back a quadratic, so any sample can be checked with no second evaluator.
double quadratic(double x, double y) { return 1 + 0.5 * x * x - 0.3 * x * y + 0.25 * y; }

Scene quadratic_scene(const char* scheme, std::size_t nx, std::size_t ny) {
  const auto unit = [](std::size_t count) {
    return tabulated(counting(count), {0}, [=](double i, double) { return i / (count - 1.0); }).to_vector();
  };
  return {{"scheme", scheme},
          {"slopes", "smooth"},
          {"x", unit(nx)},
          {"y", unit(ny)},
          {"values", tabulated(unit(nx), unit(ny), quadratic)}};
}

Numbers expected_on(const Surface& surface, const Grid& grid) {
  return tabulated(surface.positions(Axis::x, grid.x), surface.positions(Axis::y, grid.y), quadratic)
      .to_vector();
}

TEST_P(OnEachDevice, SamplesAwkwardSizes) {
  for (const char* scheme : {"tensor", "coons-bicubic"}) {
    // Many samples to a patch, and many patches to a sample.
    for (const std::size_t nodes : {4, 301}) {
      const Surface surface(quadratic_scene(scheme, nodes, nodes / 4 + 3));
      for (const auto& [width, height] :
           {std::pair(1, 1), {2, 1}, {1, 2}, {3, 67}, {127, 2}, {129, 7}, {1031, 3}}) {
        const Grid grid = Grid::even(width, height);
        SCOPED_TRACE(testing::Message() << scheme << " of " << nodes << " at " << width << " by " << height);
        EXPECT_TRUE(near(sample(surface, grid), expected_on(surface, grid), 1e-14));
        EXPECT_TRUE(
            near(sample(surface, grid, Field::value, Precision::f32), expected_on(surface, grid), 1e-6));
        EXPECT_TRUE(near(sample_fields(surface, grid, {Field::value, Field::normal}, Precision::f32)[0],
                         expected_on(surface, grid), 1e-6));
      }
    }
  }
}

TEST_P(OnEachDevice, SamplesVeryLongSides) {
  const Surface surface(quadratic_scene("tensor", 5, 4));
  for (const Grid& grid : {Grid::even(1, 65537), Grid::even(2, 131101), Grid::even(131101, 2)}) {
    EXPECT_TRUE(near(sample(surface, grid, Field::value, Precision::f32), expected_on(surface, grid), 1e-6));
  }
}

TEST_P(OnEachDevice, SamplesNothing) {
  const Surface surface(quadratic_scene("tensor", 3, 3));
  EXPECT_TRUE(sample(surface, Grid::even(0, 5)).empty());
  EXPECT_TRUE(sample(surface, Grid::even(5, 0)).empty());
  EXPECT_TRUE(surface.sample(Points(), {Output(Field::value, std::span<float>())}, options) ==
              options.device);
}

TEST_P(OnEachDevice, SlicesAndBudgetsChangeNoBit) {
  const Surface surface(
      Scene{{"scheme", "coons"}, {"tension", 3}, {"values", Random(1).array({6, 7, 3}, 0, 1)}});
  const Grid grid = Grid::even(150, 21);
  const Numbers whole = sample(surface, grid, Field::value, Precision::f32);
  const Numbers part =
      sample(surface, {grid.x.slice(0, 150), grid.y.slice(5, 9)}, Field::value, Precision::f32);
  EXPECT_TRUE(near(part, {&whole[5 * 450], &whole[14 * 450]}, 0));
  options.memory_budget = 5000;
  EXPECT_TRUE(near(sample(surface, grid, Field::value, Precision::f32), whole, 0));
}

TEST_P(OnEachDevice, SamplesEachSurfaceOverItsOwnDomain) {
  Random random(4);
  std::vector<Scene> scenes{sphere()};
  for (const char* scheme : {"tensor", "coons", "tensor"}) {
    scenes.push_back({{"scheme", scheme}, {"x", random.axis(4)}, {"values", random.array({3, 4, 3}, 0, 1)}});
  }
  const Surface all(Scene{{"surfaces", scenes}});
  for (const Field field : {Field::value, Field::normal}) {
    Numbers expected;
    for (const Scene& scene : scenes) {
      std::ranges::copy(sample(Surface(scene), Grid::even(13, 6), field), std::back_inserter(expected));
    }
    EXPECT_TRUE(near(sample(all, Grid::even(13, 6), field), expected, 0));
  }
}

TEST_P(OnEachDevice, IsSafeToShareBetweenThreads) {
  const Scene scene{{"values", Random(2).array({90, 70}, 0, 1)}};
  const Surface shared(scene);
  std::vector<Numbers> found(4);
  std::vector<std::jthread> threads;
  threads.reserve(found.size());
  for (Numbers& numbers : found) {
    threads.emplace_back([&] { numbers = sample(shared, Grid::even(50, 40)); });
  }
  threads.clear();
  for (const Numbers& numbers : found) {
    EXPECT_TRUE(near(numbers, sample(Surface(scene), Grid::even(50, 40)), 0));
  }
}

/// Large enough for streaming stores, whose path depends on where each row starts in a cache line.
TEST_P(OnEachDevice, LargeOutputsDependOnNeitherThreadsNorAlignment) {
  if (options.device != Device::cpu()) {
    GTEST_SKIP() << "device_memory.cpp tries a GPU's layouts";
  }
  const Scene scene{{"values", Random(3).array({200, 310}, 0, 1)}};
  constexpr std::size_t kWidth = 1201;
  constexpr std::size_t kHeight = 900;
  const auto sample_with = [&](unsigned threads, std::size_t padding) {
    // Each row is a number of padding, the heights, then the normals, then the rest of the padding.
    const std::size_t pitch = 4 * kWidth + padding;
    std::vector<float> memory(pitch * kHeight, -7);
    options.threads = threads;
    Surface(scene, threads)
        .sample(Grid::even(kWidth, kHeight),
                {Output(Field::value, std::span(memory).subspan(1), pitch),
                 Output(Field::normal, std::span(memory).subspan(1 + kWidth), pitch)},
                options);
    EXPECT_EQ(std::erase(memory, -7), padding * kHeight);
    return memory;
  };
  EXPECT_TRUE(sample_with(1, 1) == sample_with(0, 12));
}

/// The first tile of a large output goes down strips, and a small output goes along rows.
TEST_P(OnEachDevice, StripsGiveTheBitsOfRows) {
  if (options.device != Device::cpu()) {
    GTEST_SKIP() << "a GPU has one way";
  }
  Numbers heights = Random(5).numbers(300 * 70, 0, 1);
  heights[150] = kNaN;
  const Surface surface(Array(heights, {300, 70}));
  options.outside = Outside::nan;
  for (const auto& [width, skip, field] : {std::tuple(1001U, 3U, Field::value), {1100U, 0U, Field::dxy}}) {
    const std::size_t pitch = 1104;
    const Grid grid{Positions::even(width),
                    Positions::even(4300, skip > 0 ? Interval{-1, 299} : Interval{299, 0})};
    std::vector<float> memory(skip + pitch * grid.y.size(), -7);
    surface.sample(grid, {Output(field, std::span(memory).subspan(skip), pitch)}, options);
    std::erase(memory, -7);
    ASSERT_EQ(memory.size(), width * grid.y.size());
    EXPECT_TRUE(near({&memory[0], &memory[300 * width]},
                     sample(surface, {grid.x, grid.y.slice(0, 300)}, field, Precision::f32), 0));
  }
}

}  // namespace
}  // namespace taut::test
