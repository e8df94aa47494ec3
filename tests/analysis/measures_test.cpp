#include <numbers>

#include "support/each_device.hpp"

namespace taut::test {
namespace {

Surface graph(const std::function<double(double, double)>& height, const char* slopes = "smooth") {
  const Numbers nodes{0, 0.2, 0.5, 0.7, 1};
  return Surface(
      Scene{{"x", nodes}, {"y", nodes}, {"slopes", slopes}, {"values", tabulated(nodes, nodes, height)}});
}

TEST(Measures, OfAPlane) {
  const Measures found =
      measure(graph([](double x, double y) { return 1000 + 2 * x - 2 * y; }), Grid::even(40, 30));
  EXPECT_DOUBLE_EQ(found.min, 998);
  EXPECT_DOUBLE_EQ(found.max, 1002);
  EXPECT_NEAR(found.overshoot, 0, 1e-12);
  EXPECT_EQ(found.convex_share, 1);
  EXPECT_NEAR(found.area, 3, 1e-11);
  EXPECT_NEAR(found.energy, 0, 1e-15);
  EXPECT_TRUE(found.data_along_x == Trend::rising && found.surface_along_x == Trend::rising);
  EXPECT_TRUE(found.data_along_y == Trend::falling && found.surface_along_y == Trend::falling);
}

TEST(Measures, OfQuadrics) {
  const Grid grid = Grid::even(301, 301);
  const Measures saddle = measure(graph([](double x, double y) { return x * x + 3 * x * y; }), grid);
  EXPECT_EQ(saddle.convex_share, 0);
  EXPECT_NEAR(saddle.energy, 4 + 2 * 9, 1e-9);
  const Measures trough = measure(graph([](double x, double) { return (x - 0.35) * (x - 0.35); }), grid);
  EXPECT_EQ(trough.convex_share, 1);
  EXPECT_NEAR(trough.overshoot, 0.15 * 0.15, 1e-14);
  EXPECT_TRUE(trough.data_along_x == Trend::neither && trough.surface_along_y == Trend::constant);
}

TEST(Measures, TellTheDataFromTheSurface) {
  const auto step = [](double x, double) { return x > 0.6 ? 1 : 0; };
  const Measures ringing = measure(graph(step, "spline"), Grid::even(50, 3));
  EXPECT_TRUE(ringing.data_along_x == Trend::rising && ringing.surface_along_x == Trend::neither);
  EXPECT_GT(ringing.overshoot, 0.1);
  EXPECT_EQ(measure(graph(step, "bounded"), Grid::even(50, 3)).overshoot, 0);
}

TEST(Measures, OfASphere) {
  const Measures found = measure(Surface(sphere()), Grid::even(401, 201));
  EXPECT_NEAR(found.area, 4 * std::numbers::pi, 1e-3);
  EXPECT_EQ(found.convex_share, 1);
  EXPECT_TRUE(std::isnan(found.min));
}

TEST(Measures, AtScatteredPoints) {
  const Numbers x{0.25, 0.75};
  const Measures found = measure(graph(std::plus()), Points{x.data(), x.data(), 2});
  EXPECT_DOUBLE_EQ(found.min, 0.5);
  EXPECT_DOUBLE_EQ(found.max, 1.5);
  EXPECT_TRUE(std::isnan(found.area));
}

// continuity_test.cpp measures the jumps themselves. These are the answers that no scheme's promise gives.
TEST(Continuity, FindsMoreThanIsPromised) {
  Scene scene{{"values", Random(1).array({5, 6}, 0, 1)}, {"slopes", "spline"}};
  EXPECT_EQ(continuity(Surface(scene.set("tension", 1000))), 2);
  // Casciola and Romani's Remark 3 holds only when the blend's tension is the network's.
  EXPECT_EQ(continuity(Surface(scene.set("scheme", "coons-bicubic").set("tension", 4))), 1);
  EXPECT_EQ(continuity(Surface(scene.set("blend_tension", 4))), 2);
  EXPECT_EQ(continuity(graph(std::multiplies())), infinitely_smooth);
}

TEST(Continuity, OfBSplinesAtTheEndsOfItsRange) {
  Random random(2);
  // Above order 8 rounding drowns a jump, and the knots alone decide.
  for (const int degree : {12, 25}) {
    const Scene scene{
        {"scheme", "nurbs"}, {"degree", degree}, {"points", random.array({degree + 4U, 3}, 0, 1)}};
    EXPECT_EQ(continuity(Surface(scene)), degree - 1);
  }
  const auto quadratic = [&](const Numbers& knots) {
    return continuity(Surface(
        Scene{{"scheme", "nurbs"}, {"knots_x", knots}, {"points", random.numbers(knots.size() - 3, 0, 1)}}));
  };
  EXPECT_EQ(quadratic({0, 0, 0, 1, 1, 1}), infinitely_smooth);
  EXPECT_EQ(quadratic({0, 0, 0, 1, 1, 2, 2, 2}), 0);
  EXPECT_EQ(quadratic({0, 0, 0, 1, 1, 1, 2, 2, 2}), -1);
  EXPECT_EQ(continuity(Surface(sphere())), 1);  // Better than its double knots promise.
}

}  // namespace
}  // namespace taut::test
