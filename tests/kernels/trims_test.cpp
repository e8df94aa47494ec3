#include <numbers>

#include "cuda/queue.hpp"
#include "support/each_device.hpp"
#include "taut/trim.hpp"

namespace taut::test {
namespace {

using Loops = std::vector<Scene>;

Scene polygon_loop(const Numbers& corners) { return {{"polygon", Array(corners, {corners.size() / 2, 2})}}; }

Scene circle_loop(double x, double y, double r) {
  const double w = std::sqrt(0.5);
  const Numbers points{x + r, y,     x + r, y + r, x,     y + r, x - r, y + r, x - r,
                       y,     x - r, y - r, x,     y - r, x + r, y - r, x + r, y};
  return {{"curves", Loops{{{"knots_x", Numbers{0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}},
                            {"points", Array(points, {9, 2})},
                            {"weights", Numbers{1, w, 1, w, 1, w, 1, w, 1}}}}}};
}

/// The unit square at height x + y, on a domain that starts at `origin`.
Scene trimmed_square(Loops loops, double origin = 0) {
  const Numbers knots{origin, origin, origin + 1, origin + 1};
  return {{"scheme", "nurbs"},
          {"points", Array(Numbers{0, 0, 0, 1, 0, 1, 0, 1, 1, 1, 1, 2}, {2, 2, 3})},
          {"knots_x", knots},
          {"knots_y", knots},
          {"trim", std::move(loops)}};
}

Scene square_with_hole(double o = 0) {
  return trimmed_square(
      {polygon_loop({o, o, o + 1, o, o + 1, o + 1, o, o + 1}), circle_loop(o + 0.5, o + 0.5, 0.25)}, o);
}

TEST_P(OnEachDevice, LeavesNoSampleInATrimmedHole) {
  // Twelve of these samples lie on the circle, such as (0.65, 0.7), and 80 on the border.
  const Grid grid = Grid::even(21, 21);
  const std::vector fields{Field::value, Field::dx, Field::normal, Field::mean};
  for (const auto& [origin, precision] : {std::pair{0.0, Precision::f32}, {5e5, Precision::f64}}) {
    const Surface surface(square_with_hole(origin));
    EXPECT_TRUE(surface.has_holes());
    std::vector<Numbers> expected = sample_fields(untrimmed(surface), grid, fields, precision);
    const Numbers at = surface.positions(Axis::x, grid.x);
    for (int k = 0; k < 21 * 21; ++k) {
      const int i = k % 21;
      const int j = k / 21;
      for (Numbers& field : expected) {
        if (const std::size_t size = field.size() / 21 / 21; (i - 10) * (i - 10) + (j - 10) * (j - 10) < 25) {
          std::fill_n(&field[k * size], size, kNaN);
        }
      }
    }
    const std::vector<Numbers> dense = sample_fields(surface, grid, fields, precision);
    const std::vector<Numbers> scattered = scatter_fields(surface, at, at, fields, precision);
    for (std::size_t f = 0; f < fields.size(); ++f) {
      EXPECT_TRUE(near(dense[f], expected[f], 0));
      EXPECT_TRUE(near(scattered[f], expected[f], 1e-6));
    }
  }
}

TEST_P(OnEachDevice, TrimsByTheEvenOddRule) {
  Random random(11);
  for (int trial = 0; trial < 4; ++trial) {
    // These cross themselves, each other and the border.
    const std::array loops{random.numbers(2 * random.count(3, 40), -0.3, 1.3), random.numbers(8, 0, 1)};
    Scene whole = untrimmed(square_with_hole());
    const Surface surface(
        Scene{{"surfaces", Loops{whole, trimmed_square({polygon_loop(loops[0]), polygon_loop(loops[1])})}}});
    Numbers x = random.numbers(19, 0, 1);
    const Numbers y = random.numbers(9, 0, 1);
    if (trial % 2 == 0) {
      std::ranges::sort(x);
    }
    Numbers expected = sample(untrimmed(surface), listed(x, y));
    for (std::size_t k = 0; k < x.size() * y.size(); ++k) {
      double turn = 0;
      for (const Numbers& loop : loops) {
        const auto bearing = [&](std::size_t c) {
          return std::atan2(loop[(c + 1) % loop.size()] - y[k / x.size()],
                            loop[c % loop.size()] - x[k % x.size()]);
        };
        for (std::size_t c = 0; c < loop.size(); c += 2) {
          turn += std::remainder(bearing(c + 2) - bearing(c), 2 * std::numbers::pi);
        }
      }
      if (std::lround(turn / (2 * std::numbers::pi)) % 2 == 0) {
        std::fill_n(&expected[3 * (x.size() * y.size() + k)], 3, kNaN);
      }
    }
    options.memory_budget = trial < 2 ? 4096 : 1 << 20;
    EXPECT_TRUE(near(sample(surface, listed(x, y)), expected, 0)) << trial;
  }
}

TEST_P(OnEachDevice, TrimsRangesAndClampedPoints) {
  Scene scene = trimmed_square({polygon_loop({0.25, 0, 0.5, 0, 0.25, 0.75})});
  const Surface heights(scene.set("points", Array(Numbers{0, 1, 1, 2}, {2, 2})));
  EXPECT_EQ(heights.range(Grid::even(9, 9), Field::value, Precision::f64, options), (Interval{0.25, 1}));
  options.outside = Outside::clamp;
  EXPECT_TRUE(near(scatter_fields(heights, {0.3, 0.6}, {-5, kNaN}, {Field::value}, Precision::f64)[0],
                   {0.3, kNaN, kNaN, kNaN}, 1e-15));
  EXPECT_TRUE(near(sample(heights, listed({0.3, 0.6}, {-5, kNaN})), {0.3, kNaN, kNaN, kNaN}, 1e-15));
}

TEST_P(OnEachDevice, TrimsInDeviceMemory) {
  if (options.device == Device::cpu()) {
    GTEST_SKIP() << "the CPU has no device memory";
  }
  const auto queue = kernels::cuda::open_queue(options.device.index, nullptr);
  const Surface surface(square_with_hole());
  const Numbers pairs{0.5, 0.5, 0.5, 0.75};
  const auto points = queue->upload<double>(pairs);
  const auto* on_gpu = static_cast<const double*>(points.get());
  options.memory = Memory::device;
  const auto check = [&](const auto& sites) {
    Numbers found(6);
    const kernels::Allocation results = queue->borrow(found.size() * sizeof(double));
    surface.sample(sites, {Output(Field::value, std::span(static_cast<double*>(results.get()), 6))}, options);
    queue->copy(found.data(), results.get(), found.size() * sizeof(double));
    queue->wait();
    EXPECT_TRUE(near(found, {kNaN, kNaN, kNaN, 0.5, 0.75, 1.25}, 1e-15));
  };
  check(Points{on_gpu, on_gpu + 1, 2, 2});
  check(listed({0.5}, {0.5, 0.75}));
}

TEST(Trims, GivePolygonsWithinTheTolerance) {
  const Surface surface(square_with_hole());
  for (const double tolerance : {1e-2, 1e-5}) {
    const std::vector<TrimLoop> loops = trim_loops(surface, tolerance);
    ASSERT_EQ(loops.size(), 2U);
    EXPECT_EQ(loops[0], (TrimLoop{{0, 0}, {1, 0}, {1, 1}, {0, 1}}));
    for (std::size_t k = 0; k < loops[1].size(); ++k) {
      const auto [x, y] = loops[1][k];
      const auto [next_x, next_y] = loops[1][(k + 1) % loops[1].size()];
      EXPECT_NEAR(std::hypot(x - 0.5, y - 0.5), 0.25, 1e-15);
      EXPECT_NEAR(std::hypot((x + next_x) / 2 - 0.5, (y + next_y) / 2 - 0.5), 0.25, tolerance);
    }
  }
  EXPECT_TRUE(trim_loops(untrimmed(surface), 1e-3).empty());
}

TEST(Trims, FollowUnclampedCurves) {
  // A uniform quadratic B-spline passes through the middles of its control polygon's sides.
  const Scene curve{{"points", Array(Numbers{0, 0, 1, 0, 1, 1, 0, 1, 0, 0, 1, 0}, {6, 2})},
                    {"knots_x", counting(9)}};
  EXPECT_EQ(trim_loops(Surface(trimmed_square({{{"curves", Loops{curve}}}})), 1)[0],
            (TrimLoop{{0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5}}));
}

TEST(Trims, NameWhatIsWrong) {
  const auto refused = [](const Scene& loop, const std::vector<std::string>& words) {
    return refuses([&] { Surface(trimmed_square({circle_loop(0, 0, 1), loop})); }, words);
  };
  const Array open(Numbers{0, 0, 1, 0, 1, 1}, {3, 2});
  EXPECT_TRUE(refused({{"polygn", open}}, {"\"trim\"[1]", "did you mean \"polygon\""}));
  EXPECT_TRUE(refused({}, {"either"}));
  EXPECT_TRUE(refused(polygon_loop({0, 0, 1, 1}), {"3 or more"}));
  EXPECT_TRUE(refused(polygon_loop({0, 0, 1, 1, 0, kNaN}), {"\"polygon\"[2][1]"}));
  EXPECT_TRUE(refused(polygon_loop({0, 0, 1, 1, 0, 1e300}), {"too far"}));
  EXPECT_TRUE(refused({{"curves", Loops{{{"points", open}}}}}, {"curve 0 ends at [1, 1]", "must close"}));
  EXPECT_TRUE(refused({{"curves", Loops{{{"points", open}, {"degree", 3}}}}}, {"curve 0", "degree 3"}));
  EXPECT_TRUE(refused({{"curves", Loops{{{"points", open}, {"weights", 0}}}}}, {"curve 0", "positive"}));
  EXPECT_TRUE(refuses([] { Surface(square_with_hole().set("unit", "inch")); }, {"no unit \"inch\""}));
  EXPECT_TRUE(refuses([] { Surface(square_with_hole().set("trim", "all")); }, {"\"trim\"", "polygon"}));
}

}  // namespace
}  // namespace taut::test
