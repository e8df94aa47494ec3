// Pobegailo, "Interpolating Bézier spline surfaces with local control".
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "schemes/derivative_jumps.hpp"
#include "schemes/reference.hpp"

namespace taut::test {
namespace {

/// §5: one homogeneous coordinate of the surface. Coordinate 3 is the weight.
double homogeneous(const Scene& scene, std::size_t n, std::size_t c, double x, double y) {
  const std::size_t i = span_of({0, 1, 2, 3}, x);
  const std::size_t j = span_of({0, 1, 2}, y);
  const auto curve = [&](const char* points, const char* weights, std::size_t row, std::size_t column,
                         double t) {
    const std::size_t degree = numbers_in(scene, weights).shape()[2] - 1;
    double sum = 0;
    for (std::size_t k = 0; k <= degree; ++k) {
      sum += bernstein(degree, k, t) * numbers_in(scene, weights)(row, column, k) *
             (c == 3 ? 1 : numbers_in(scene, points)(row, column, k, c));
    }
    return sum;
  };
  return blended_patch(
      n, [&](std::size_t s, double u) { return curve("curves_x", "weights_x", j + s, i, u); },
      [&](std::size_t s, double v) { return curve("curves_y", "weights_y", j, i + s, v); }, x - i, y - j);
}

TEST(Network, IsEquation15ForEveryDegreeAndContinuity) {
  for (const auto [degree, n] : {std::array<std::size_t, 2>{1, 0}, {2, 3}, {3, 1}, {5, 2}, {7, 1}, {11, 5}}) {
    for (const bool rational : {false, true}) {
      const Scene scene = with(random_network(degree, rational), {{"continuity", n}});
      const std::size_t c = degree % 3;
      const auto expected = [&, order = n](double x, double y) {
        return homogeneous(scene, order, c, x, y) / homogeneous(scene, order, 3, x, y);
      };
      EXPECT_LT(gap(scene, expected, c), 1e-13) << degree << ' ' << n << ' ' << rational;
    }
  }
}

TEST(Network, IsOnlyAsSmoothAsItsCurves) { EXPECT_EQ(measured_continuity(random_network(5, true)), 0); }

/// Cubics whose homogeneous coordinates share a value and a slope at each node.
TEST(Network, IsC1IfItsCurvesAreInHomogeneousCoordinates) {
  const Array nodes = random({3, 3, 4}, 1, 1, 2);
  Scene scene{{"scheme", "network"}, {"continuity", 1}};
  for (const std::size_t wide : {0, 1}) {
    const Array slopes = random({3, 3, 4}, 2 + wide, -0.5, 0.5);
    Numbers points;
    Numbers weights;
    for (std::size_t n = 0; n < 24; ++n) {
      const std::size_t far = n % 4 / 2;
      const std::size_t i = n / 4 % (3 - wide) + far * wide;
      const std::size_t j = n / 4 / (3 - wide) + far * (1 - wide);
      const auto control = [&](int c) {
        return nodes(j, i, c) + std::array{0, 1, -1, 0}[n % 4] * slopes(j, i, c) / 3;
      };
      weights.push_back(control(3));
      points.insert(points.end(),
                    {control(0) / control(3), control(1) / control(3), control(2) / control(3)});
    }
    scene.set(wide == 1 ? "curves_x" : "curves_y", Array(points, {2 + wide, 3 - wide, 4, 3}));
    scene.set(wide == 1 ? "weights_x" : "weights_y", Array(weights, {2 + wide, 3 - wide, 4}));
  }
  EXPECT_EQ(measured_continuity(scene), 1);
}

TEST(Network, TakesADegreeOfItsOwnAlongEachAxis) {
  const Scene other = random_network(6, true);
  const Scene scene = with(random_network(2, true), {{"curves_y", numbers_in(other, "curves_y")},
                                                     {"weights_y", numbers_in(other, "weights_y")}});
  const auto expected = [&](double x, double y) {
    return homogeneous(scene, 2, 2, x, y) / homogeneous(scene, 2, 3, x, y);
  };
  EXPECT_LT(gap(scene, expected, 2), 1e-13);
}

TEST(Network, HasNoTwistAtItsNodes) {
  const Grid nodes{Positions::listed(xs()), Positions::listed(ys())};
  EXPECT_LT(gap(sampled(Surface(grid("network", {{"slopes", "smooth"}})), nodes, Field::dxy), Numbers(30)),
            1e-13);
}

TEST(Network, FromValuesIsLocal) {
  const Scene scene = grid("network", {{"continuity", 4}, {"slopes", "smooth"}});
  const Scene moved = with(scene, {{"values", changed(numbers_in(scene, "values"), 0, 9)}});
  EXPECT_GT(gap(scene, moved, cell(2, 0)), 0);
  EXPECT_EQ(gap(scene, moved, cell(3, 0)), 0);
  EXPECT_EQ(gap(scene, moved, cell(1, 1)), 0);
}

TEST(Network, FromValuesKeepsASumOfParabolas) {
  const auto bowl = [](double x, double y) { return x * x - 0.5 * y * y + x; };
  for (const int n : {1, 2, 5}) {
    const Scene scene =
        grid("network", {{"values", table(xs(), ys(), bowl)}, {"continuity", n}, {"slopes", "smooth"}});
    EXPECT_LT(gap(scene, bowl), 1e-12) << n;
  }
}

TEST(Network, NamesThePatchWhoseCurvesMissTheirCorner) {
  const Scene scene = random_network(3, true);
  const auto spoil = [&](const char* key, std::size_t flat) {
    return with(scene, {{key, changed(numbers_in(scene, key), flat, 1.5)}});
  };
  const std::size_t last = (1 * 4 + 3) * 4 + 3;  // The end of the curve along y from node [3, 1].
  EXPECT_EQ(
      unless_refused(spoil("curves_y", 3 * last), "curves of patch [2, 1] disagree at its corner [3, 2]"),
      "");
  EXPECT_EQ(unless_refused(spoil("weights_y", last), "weights of patch [2, 1] disagree"), "");
  EXPECT_EQ(unless_refused(with(scene, {{"curves_y", random({2, 3, 4, 3}, 1)}}), "2 rows of 4 curves"), "");
  EXPECT_EQ(unless_refused(with(scene, {{"x", Numbers{0, 1, 2, 3}}}), "\"x\" cannot stand beside"), "");
  EXPECT_EQ(unless_refused({{"scheme", "network"}}, "or \"values\" alone"), "");
}

/// With inner weights w on all four edges, the denominator at a patch's centre is (3w - 1) / 2.
TEST(Network, RefusesADenominatorThatReachesZero) {
  const auto weighted = [](double w) {
    const Array edge(Numbers{1, w, w, 1});
    return with(random_network(3, false), {{"continuity", 1},
                                           {"weights_x", edge.repeated(0, 3).repeated(0, 3)},
                                           {"weights_y", edge.repeated(0, 4).repeated(0, 2)}});
  };
  EXPECT_EQ(unless_refused(weighted(0.33), "denominator of patch [0, 0]"), "");
  EXPECT_EQ(unless_refused(weighted(1.0 / 3), "denominator of patch [0, 0]"), "");
  EXPECT_TRUE(std::isfinite(at(Surface(weighted(0.334)), 0.5, 0.5)));
}

}  // namespace
}  // namespace taut::test
