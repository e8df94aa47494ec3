// How derivatives are estimated where a scene gives none.
#include <numbers>

#include "support/each_device.hpp"

namespace taut::test {
namespace {

using Height = std::function<double(double, double)>;

Numbers sampled(const Scene& scene, const Grid& grid, Field field = Field::value) {
  const Surface surface(scene);
  Numbers numbers(grid.x.size() * grid.y.size() * surface.components(field));
  surface.sample(grid, {Output(field, numbers)});
  return numbers;
}

/// Leaves out `margin` spans at each border.
testing::AssertionResult reproduces(const char* slopes, const Height& height, std::size_t nx, std::size_t ny,
                                    std::size_t margin = 0) {
  Random random(nx);
  const Numbers x = random.axis(nx);
  const Numbers y = random.axis(ny);
  const Numbers across = random.numbers(17, x[margin], x[nx - 1 - margin]);
  const Numbers down = random.numbers(13, y[margin], y[ny - 1 - margin]);
  const Scene scene{{"slopes", slopes}, {"x", x}, {"y", y}, {"values", tabulated(x, y, height)}};
  return near(sampled(scene, listed(across, down)), tabulated(across, down, height).to_vector(), 1e-13);
}

TEST(Slopes, ReproduceTheirPolynomials) {
  const Height plane = [](double x, double y) { return 3 - 2 * x + 0.7 * y; };
  const Height quadratic = [](double x, double y) { return (x * x - x + 2) * (y * y + 3 * y); };
  const Height cubic = [](double x, double y) { return (x * x * x - 4 * x) * (y * y * y + y * y - 1); };
  for (const char* slopes : {"bounded", "smooth", "spline"}) {
    EXPECT_TRUE(reproduces(slopes, plane, 2, 2)) << slopes;
    EXPECT_TRUE(reproduces(slopes, plane, 40, 150)) << slopes;
  }
  EXPECT_TRUE(reproduces("smooth", quadratic, 3, 9));
  EXPECT_TRUE(reproduces("smooth", cubic, 8, 7, 1));
  EXPECT_TRUE(reproduces("spline", quadratic, 3, 3));
  EXPECT_TRUE(reproduces("spline", cubic, 4, 21));
}

TEST(Slopes, AreLocalUnlessSpline) {
  for (const std::string slopes : {"bounded", "smooth", "spline"}) {
    Numbers heights = Random(1).numbers(100, 0, 1);
    const Grid beyond{Positions::even(9, {3, 9}), Positions::even(9)};
    const Numbers before = sampled({{"slopes", slopes}, {"values", Array(heights, {10, 10})}}, beyond);
    heights[50] += 1;
    EXPECT_EQ(sampled({{"slopes", slopes}, {"values", Array(heights, {10, 10})}}, beyond) == before,
              slopes != "spline");
  }
}

TEST(Slopes, OfASplineKeepTheirEndsUnderTension) {
  Scene scene{{"slopes", "spline"}, {"values", Random(2).array({4, 7}, 0, 1)}};
  const Numbers slack = sampled(scene, Grid::even(2, 4), Field::dx);
  EXPECT_TRUE(near(sampled(scene.set("tension", 6), Grid::even(2, 4), Field::dx), slack, 1e-14));
}

TEST(Slopes, OfASplineAreThoseOfEachLineAlone) {
  constexpr std::size_t kSide = 19;
  Random random(4);
  Numbers heights = random.numbers(kSide * kSide, 0, 1);
  heights[5 * kSide + 9] = kNaN;
  Numbers tensions(kSide * (kSide - 1), 2);
  tensions[8 * (kSide - 1) + 3] = 7;
  tensions[13 * (kSide - 1)] = 1;
  const Array values(heights, {kSide, kSide});
  const Array by_edge(tensions, {kSide, kSide - 1});
  const Numbers x = random.axis(kSide);
  const Scene rows{
      {"scheme", "coons"}, {"slopes", "spline"}, {"values", values}, {"x", x}, {"tension_x", by_edge}};
  const Scene columns{{"scheme", "coons"},
                      {"slopes", "spline"},
                      {"values", values.transposed(0, 1)},
                      {"y", x},
                      {"tension_y", by_edge.transposed(0, 1)}};
  for (std::size_t j = 0; j < kSide; ++j) {
    const auto line = [j](const Numbers& all, std::size_t count) {
      return Numbers(all.data() + j * count, all.data() + (j + 1) * count);
    };
    const Scene curve{{"scheme", "cubic-curve"},
                      {"slopes", "spline"},
                      {"values", line(heights, kSide)},
                      {"x", x},
                      {"tension", line(tensions, kSide - 1)}};
    const Numbers expected = sampled(curve, {Positions::listed(x)}, Field::dx);
    const Numbers there{static_cast<double>(j)};
    EXPECT_TRUE(near(sampled(rows, listed(x, there), Field::dx), expected, 1e-13)) << "row " << j;
    EXPECT_TRUE(near(sampled(columns, listed(there, x), Field::dy), expected, 1e-13)) << "column " << j;
  }
}

TEST(Slopes, ThatAreGivenStand) {
  const Array values = Random(3).array({4, 5}, 0, 1);
  EXPECT_TRUE(
      near(sampled({{"values", values}, {"dx", 9}}, Grid::even(5, 4), Field::dx), Numbers(20, 9), 1e-14));
}

TEST(Slopes, MakeAClosedSeamAsSmoothAsTheRest) {
  constexpr double kTurn = 2 * std::numbers::pi;
  Numbers points;
  for (int j = 0; j <= 6; ++j) {
    for (int i = 0; i <= 8; ++i) {
      const double radius = 3 + std::cos(j * kTurn / 6);
      points.insert(points.end(), {radius * std::cos(i * kTurn / 8), radius * std::sin(i * kTurn / 8),
                                   std::sin(j * kTurn / 6)});
    }
  }
  for (const auto& [slopes, order] : {std::pair("smooth", 1), {"spline", 2}}) {
    const Scene torus{
        {"values", Array(points, {7, 9, 3})}, {"closed", "xy"}, {"slopes", slopes}, {"tension", 2}};
    EXPECT_EQ(continuity(Surface(torus)), order);
    // Every eighth of the torus is the same, the one at the seam included.
    const auto curvature = [&](double from) {
      return sampled(torus, {Positions::even(5, {from + 0.1, from + 0.9}), Positions::even(7, {0.1, 5.9})},
                     Field::gaussian);
    };
    EXPECT_TRUE(near(curvature(0), curvature(3), 1e-12));
    EXPECT_TRUE(near(curvature(7), curvature(3), 1e-12));
  }
}

TEST(Slopes, AutoTensionKeepsEdgesMonotoneAndConvex) {
  const Numbers row{0, 0.01, 0.03, 0.1, 1, 9};
  Scene scene{{"scheme", "coons"},
              {"values", Array(row).repeated(0, 2)},
              {"dx", Array(Numbers{0.001, 0.015, 0.03, 0.8, 1, 30}).repeated(0, 2)}};
  const auto least = [&](Field field) { return std::ranges::min(sampled(scene, Grid::even(501), field)); };
  EXPECT_LT(least(Field::dx), 0);
  scene.set("tension", "auto");
  EXPECT_GE(least(Field::dx), 0);
  EXPECT_GE(least(Field::dxx), -1e-12);
}

}  // namespace
}  // namespace taut::test
