// Small inputs of the kinds that interpolation libraries are known to get wrong.
#include "support/each_device.hpp"

namespace taut::test {
namespace {

/// The same row, three times.
Array rows_of(const Numbers& row) { return Array(row).repeated(0, 3); }

Scene nurbs_curve(const Numbers& knots, const Numbers& heights) {
  return {{"scheme", "nurbs"}, {"degree", 2}, {"knots_x", knots}, {"points", heights}};
}

TEST_P(OnEachDevice, AStepNeverFalls) {
  const Surface step(rows_of({0, 0, 0, 100, 100, 100}));
  const Numbers row = sample(step, Grid::even(201, 1), Field::value, Precision::f32);
  EXPECT_TRUE(std::ranges::is_sorted(row));
  EXPECT_EQ(row.front(), 0);
  EXPECT_EQ(row.back(), 100);
  EXPECT_EQ(at(step, 1.5, 0.3)[0], 0);
}

TEST_P(OnEachDevice, ALineIsALine) {
  const Surface line(rows_of({0, 1, 2, 3}));
  EXPECT_DOUBLE_EQ(at(line, 1.25, 1)[0], 1.25);
  EXPECT_DOUBLE_EQ(at(line, 1.25, 1, Field::dx)[0], 1);
}

TEST_P(OnEachDevice, TheNodeBesideAHoleKeepsItsValue) {
  EXPECT_EQ(at(Surface(rows_of({1, 2, 3, kNaN})), 2, 1)[0], 3);
  EXPECT_EQ(at(Surface(rows_of({kNaN, 3, 2, 1})), 1, 1)[0], 3);
  EXPECT_EQ(at(Surface(rows_of({50, 50, 50, 50, kNaN})), 2.5, 1)[0], 50);
}

TEST_P(OnEachDevice, ADescendingAxisKeepsItsSigns) {
  const Surface surface(Array(Numbers{9, 6, 3, 0}).repeated(1, 2), {}, {30, 20, 10, 0});
  EXPECT_DOUBLE_EQ(at(surface, 0.5, 25)[0], 7.5);
  EXPECT_DOUBLE_EQ(at(surface, 0.5, 25, Field::dy)[0], 0.3);
  EXPECT_GT(at(surface, 0.5, 25, Field::normal)[2], 0);
  EXPECT_TRUE(near(sample(surface, Grid::even(1, 3)), {9, 4.5, 0}, 1e-15));
}

TEST_P(OnEachDevice, XRunsAlongARow) {
  const Array z = tabulated(counting(5), counting(4), [](double x, double y) { return 10 * x + y; });
  EXPECT_DOUBLE_EQ(at(Surface(z), 3.5, 1.5)[0], 36.5);
  EXPECT_TRUE(refuses([&] { return Surface(z.transposed(0, 1), counting(5), counting(4)); },
                      {"5 numbers", "5 rows of 4"}));
}

TEST_P(OnEachDevice, LargeOffsetsChangeNoShape) {
  const auto bump = [](double base) {
    return tabulated(counting(5), counting(5),
                     [=](double x, double y) { return base + (x == 2 && y == 2 ? 1 : 0); });
  };
  const auto from = [](double first) { return Numbers{first, first + 1, first + 2, first + 3, first + 4}; };
  const Surface home(bump(0));
  const Surface away(bump(1e6), from(5e5), from(5.4e6));
  Numbers heights = sample(away, Grid::even(30, 30));
  std::ranges::for_each(heights, [](double& height) { height -= 1e6; });
  EXPECT_TRUE(near(heights, sample(home, Grid::even(30, 30)), 3e-10));
  EXPECT_TRUE(near(sample(away, Grid::even(30, 30), Field::normal),
                   sample(home, Grid::even(30, 30), Field::normal), 3e-9));
  EXPECT_TRUE(away.needs_f64());
  EXPECT_FALSE(home.needs_f64());
}

TEST_P(OnEachDevice, RoundingDoesNotLeaveTheDomain) {
  EXPECT_EQ(at(Surface(rows_of({1, 2, 3, 4}), {0, 0.1, 0.2, 0.3}), 0.30000000000000004, 0)[0], 4);
}

TEST_P(OnEachDevice, TinyGridsAreFlat) {
  for (const char* slopes : {"bounded", "smooth", "spline"}) {
    for (const std::size_t side : {2, 3}) {
      const Surface flat(Scene{{"slopes", slopes}, {"values", Array(7).repeated(0, side).repeated(0, side)}});
      EXPECT_TRUE(near(sample(flat, Grid::even(7, 5), Field::value, Precision::f32), Numbers(35, 7), 0));
    }
  }
}

TEST_P(OnEachDevice, TheLastKnotIsInTheDomain) {
  const Surface curve(nurbs_curve({0, 0, 0, 500, 1000, 1000, 1000}, {0, 1, 3, 4}));
  EXPECT_TRUE(near(sample(curve, Grid::even(5)), {0, 1, 2, 3, 4}, 1e-15));
  EXPECT_EQ(at(curve, 1000, 0)[0], 4);
}

TEST_P(OnEachDevice, UnclampedKnotsShrinkTheDomain) {
  const Surface curve(nurbs_curve({10, 11, 12, 13, 14, 15}, {0, 2, 6}));
  EXPECT_TRUE((curve.domain(Axis::x) == Interval{12, 13}));
  EXPECT_TRUE(near(sample(curve, Grid::even(3)), {1, 2.25, 4}, 1e-15));
}

TEST_P(OnEachDevice, ACollapsedEdgeHasItsNormal) {
  const Array corners(Numbers{0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0}, {2, 2, 3});
  // Each of the four edges in turn. Each turn also turns the surface over.
  for (const auto& [points, up] : {std::pair(corners, -1.0),
                                   {corners.flipped(0), 1.0},
                                   {corners.transposed(0, 1), 1.0},
                                   {corners.flipped(0).transposed(0, 1), -1.0}}) {
    const Surface triangle(Scene{{"scheme", "nurbs"}, {"points", points}});
    for (const Precision precision : {Precision::f32, Precision::f64}) {
      EXPECT_TRUE(near(sample(triangle, Grid::even(5, 4), Field::normal, precision),
                       Array(Numbers{0, 0, up}).repeated(0, 20).to_vector(), 1e-6));
    }
  }
}

TEST_P(OnEachDevice, PointsAreNotMultipliedByWeights) {
  const Surface tube(
      Scene{{"scheme", "nurbs"},
            {"degree", Numbers{2, 1}},
            {"points", Array(Numbers{2, 0, 0, 2, 2, 0, 0, 2, 0, 2, 0, 1, 2, 2, 1, 0, 2, 1}, {2, 3, 3})},
            {"weights", Array(Numbers{1, std::sqrt(0.5), 1}).repeated(0, 2)}});
  for (const double x : {0.0, 0.3, 0.5, 1.0}) {
    const Numbers point = at(tube, x, 0.4);
    EXPECT_NEAR(std::hypot(point[0], point[1]), 2, 1e-15);
    EXPECT_NEAR(at(tube, x, 0.4, Field::gaussian)[0], 0, 1e-14);
    EXPECT_NEAR(at(tube, x, 0.4, Field::mean)[0], -0.25, 1e-14);
  }
}

TEST_P(OnEachDevice, ABowlHasPositiveMeanCurvature) {
  const Numbers nodes{-2, -1, 0, 1, 2};
  const Surface bowl(
      Scene{{"x", nodes},
            {"y", nodes},
            {"slopes", "smooth"},
            {"values", tabulated(nodes, nodes, [](double x, double y) { return x * x + y * y; })}});
  EXPECT_NEAR(at(bowl, 0, 0, Field::mean)[0], 2, 1e-14);
}

TEST_P(OnEachDevice, ACircleHasItsCurvature) {
  const Surface arc(Scene{{"scheme", "nurbs"},
                          {"points", Array(Numbers{2, 0, 2, 2, 0, 2}, {3, 2})},
                          {"weights", Numbers{1, std::sqrt(0.5), 1}}});
  EXPECT_TRUE(near(sample(arc, Grid::even(9), Field::curvature), Numbers(9, 0.5), 1e-14));
  EXPECT_TRUE(near(sample(arc, Grid::even(2)), {2, 0, 0, 2}, 1e-15));
}

}  // namespace
}  // namespace taut::test
