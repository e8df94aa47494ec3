// Zhang, Duan and Twizell, "Convexity control of a bivariate rational interpolating spline surfaces".
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "schemes/derivative_jumps.hpp"
#include "schemes/reference.hpp"

namespace taut::test {
namespace {

/// Equation (1), with one more node on the parabola through the last three.
double piece(Numbers axis, Numbers f, const Array& alpha, double x) {
  const std::size_t i = span_of(axis, x);
  const std::size_t n = axis.size();
  axis.push_back(2 * axis[n - 1] - axis[n - 2]);
  const auto lagrange = [&](std::size_t k, std::size_t a, std::size_t b) {
    return f[k] * (axis[n] - axis[a]) * (axis[n] - axis[b]) / ((axis[k] - axis[a]) * (axis[k] - axis[b]));
  };
  f.push_back(lagrange(n - 1, n - 2, n - 3) + lagrange(n - 2, n - 1, n - 3) + lagrange(n - 3, n - 1, n - 2));
  const double a = alpha(i);
  const double h = axis[i + 1] - axis[i];
  const double t = (x - axis[i]) / h;
  const double u = 1 - t;
  const double v = (a + 1) * f[i] + a * f[i + 1];
  const double w = (a + 2) * f[i + 1] - h * (f[i + 2] - f[i + 1]) / (axis[i + 2] - axis[i + 1]);
  return (u * u * u * a * f[i] + t * u * u * v + t * t * u * w + t * t * t * f[i + 1]) / (u * a + t);
}

Scene bowl(std::initializer_list<Scene::Entry> entries) {
  const Numbers axis{0, 1, 2, 3, 4};
  return with({{"scheme", "three-point"},
               {"values", table(axis, axis, [](double x, double y) { return x * x + y * y; })}},
              entries);
}

/// On a lattice whose every point has an x and a y of its own, so that it sees the thin bands along the
/// knots.
double convex_share(const Scene& scene) {
  constexpr std::size_t kCount = 6765;
  const Surface surface(scene);
  const auto place = [&](Axis axis, std::size_t k) {
    return std::lerp(surface.domain(axis).from, surface.domain(axis).to, (k % kCount + 0.5) / kCount);
  };
  Numbers points;
  for (std::size_t k = 0; k < kCount; ++k) {
    points.insert(points.end(), {place(Axis::x, k), place(Axis::y, k * 4181)});
  }
  return measure(surface, Points{points.data(), points.data() + 1, kCount, 2}).convex_share;
}

TEST(ThreePoint, IsEquation2OverTheWholeGrid) {
  const Array f = random({5, 6}, 1);
  const Array alpha = random({5}, 2, 0.1, 9);
  const Array beta = random({4}, 3, 0.1, 9);
  const Scene scene = grid("three-point", {{"alpha", alpha}, {"beta", beta}});
  const auto expected = [&](double x, double y) {
    Numbers rows;
    for (std::size_t j = 0; j < 5; ++j) {
      rows.push_back(piece(xs(), {f(j, 0), f(j, 1), f(j, 2), f(j, 3), f(j, 4), f(j, 5)}, alpha, x));
    }
    return piece(ys(), rows, beta, y);
  };
  EXPECT_LT(gap(scene, expected), 1e-13);
  EXPECT_EQ(measured_continuity(scene), 1);
}

TEST(ThreePoint, TwoNodesGiveTheirLine) {
  const Scene scene{{"scheme", "three-point"}, {"values", Array(Numbers{0, 1, 2, 7}, {2, 2})}, {"alpha", 5}};
  EXPECT_LT(gap(scene, [](double x, double y) { return x + 2 * y + 4 * x * y; }), 1e-14);
}

TEST(ThreePoint, NoParameterMakesAWholePatchOfABowlConvex) {
  EXPECT_NEAR(convex_share(bowl({})), 5.0 / 9, 2e-3);
  EXPECT_NEAR(convex_share(bowl({{"alpha", 0.001}, {"beta", 0.001}})), 0.982, 3e-3);
}

TEST(ThreePoint, ConvexBeatsEveryCommonSetting) {
  const Array small_bowl(Numbers{0, 1, 4, 1, 2, 5, 4, 5, 8}, {3, 3});
  EXPECT_GT(convex_share(bowl({{"values", small_bowl}, {"convex", true}})), 0.979);

  const Scene bumpy{{"scheme", "three-point"}, {"values", random({3, 4}, 1)}};
  const double chosen = convex_share(with(bumpy, {{"convex", true}}));
  for (const double alpha : {0.001, 1.0, 1000.0}) {
    for (const double beta : {0.001, 1.0, 1000.0}) {
      EXPECT_GE(chosen, convex_share(with(bumpy, {{"alpha", alpha}, {"beta", beta}})));
    }
  }
}

TEST(ThreePoint, ConvexPointsChangeTheirOwnStripsAsLittleAsTheyCan) {
  const Scene scene = bowl({{"convex", Array(Numbers{1.2, 2.8, 1.25, 0.9, 3.8, 3.8}, {3, 2})}});
  for (const auto [x, y] : {std::array{1.2, 2.8}, {1.25, 0.9}, {3.8, 3.8}}) {
    EXPECT_GT(at(Surface(scene), x, y, Field::gaussian), 0);
  }
  EXPECT_LT(gap(scene, bowl({}), {Positions::even(30, {2, 4}), Positions::even(30)}), 1e-13);
  EXPECT_LT(at(Surface(scene), 1.198, 2.8, Field::gaussian), 0) << "it went further than it had to";
}

TEST(ThreePoint, ConvexNamesThePointThatCannotBe) {
  const Scene saddle = grid("three-point", {{"values", table(xs(), ys(), std::multiplies())}});
  EXPECT_EQ(unless_refused(with(saddle, {{"convex", Array(Numbers{0.5, 2.5}, {1, 2})}}), "(0.5, 2.5)"), "");
  EXPECT_EQ(
      unless_refused(bowl({{"convex", Array(Numbers{1.5, 1.5, 9, 1}, {2, 2})}}), "(9, 1), lies outside"), "");
  EXPECT_EQ(unless_refused(bowl({{"convex", Numbers{1, 2}}}), "a list of [x, y]"), "");
}

/// The first point lies where the data are convex along y, and the second where they are concave, so they
/// need opposite bends along x, of the same α. So near the end of a span, no β turns the bend along y.
TEST(ThreePoint, ConvexNamesThePointThatContradictsAnother) {
  const auto height = [](double x, double y) { return x * x + std::pow(2.5 - y, 3); };
  const Scene scene{{"scheme", "three-point"},
                    {"values", table({0, 1, 2}, {0, 1, 2, 3, 4, 5}, height)},
                    {"convex", Array(Numbers{0.3, 0.9999, 0.3, 3.9999}, {2, 2})}};
  EXPECT_EQ(unless_refused(scene, "(0.3, 3.9999), and at those before it"), "");
}

TEST(ThreePoint, RefusesHoles) {
  EXPECT_EQ(unless_refused(grid("three-point", {{"values", changed(random({5, 6}, 1), 8, NAN)}}), "holes"),
            "");
}

}  // namespace
}  // namespace taut::test
