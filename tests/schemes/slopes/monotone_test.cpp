#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "schemes/support.hpp"

namespace taut::test {
namespace {

/// Steps of very different sizes, many of them 0, summed along x and perhaps along y.
Array lookup_table(unsigned seed, double sign_x, double sign_y) {
  const Array steps = random({5, 6}, seed);
  const Array starts = random({5}, seed + 100, -30, 30);
  Numbers z(30);
  for (std::size_t j = 0; j < 5; ++j) {
    for (std::size_t i = 0; i < 6; ++i) {
      const double left = i > 0 ? z[6 * j + i - 1] : starts(j) * (sign_y == 0 ? 1 : 0);
      const double below = j > 0 && sign_y != 0 ? z[6 * j + i - 6] : left;
      z[6 * j + i] = std::max(left, below) + (steps(j, i) < -0.6 ? 0 : std::exp(4 * steps(j, i)));
    }
  }
  const Array rising(z, {5, 6});
  const Array turned = sign_x < 0 ? rising.flipped(1) : rising;
  return sign_y < 0 ? turned.flipped(0) : turned;
}

double worst_slope(const Scene& scene, Field field, double sign) {
  double worst = 0;
  for (const double slope : sampled(Surface(scene), Grid::even(45, 33), field)) {
    worst = std::fmin(worst, sign * slope);
  }
  return worst;
}

TEST(Monotone, KeepsATablesDirectionsAndItsBounds) {
  int bounded_fails = 0;
  for (unsigned seed = 0; seed < 120; ++seed) {
    const double sign_x = seed % 2 == 0 ? 1 : -1;
    const double sign_y = seed % 3 - 1.0;
    const Array values = lookup_table(seed, sign_x, sign_y);
    const Scene scene = grid("tensor", {{"slopes", "monotone"},
                                        {"values", seed % 5 == 0 ? changed(values, seed / 5, NAN) : values},
                                        {"tension_x", seed % 7 < 4 ? Array(1.0) : random({5}, seed, 1, 4)},
                                        {"tension_y", seed % 7 < 5 ? Array(1.0) : random({4}, seed, 1, 4)}});
    EXPECT_GT(worst_slope(scene, Field::dx, sign_x), -1e-11) << seed;
    EXPECT_GT(worst_slope(scene, Field::dy, sign_y), -1e-11) << seed;
    EXPECT_LT(measure(Surface(scene), Grid::even(45, 33)).overshoot, 1e-12) << seed;
    bounded_fails += worst_slope(with(scene, {{"slopes", "bounded"}}), Field::dx, sign_x) < -1e-3 ? 1 : 0;
  }
  EXPECT_GT(bounded_fails, 30) << "these tables are too easy";
}

TEST(Monotone, IsTheSameForATransposedOrFlippedGrid) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Array values = lookup_table(seed, 1, seed % 2);
    const Scene scene = grid("tensor", {{"slopes", "monotone"}, {"values", values}});
    const Surface turned(with(scene, {{"values", values.transposed(0, 1)}, {"x", ys()}, {"y", xs()}}));
    EXPECT_LT(gap(scene, [&](double x, double y) { return at(turned, y, x); }), 1e-11) << seed;
    const Surface mirrored(with(scene, {{"x", Numbers{1, -0.25, -1, -2.5, -3.25, -4.5}}}));
    EXPECT_LT(gap(scene, [&](double x, double y) { return at(mirrored, -x, y); }), 1e-11) << seed;
  }
}

TEST(Monotone, IsExactOnPlanesAndOtherwiseAsBounded) {
  const auto plane = [](double x, double y) { return 3 * x - 2 * y; };
  EXPECT_LT(gap(grid("tensor", {{"slopes", "monotone"}, {"values", table(xs(), ys(), plane)}}), plane),
            1e-13);
  EXPECT_LT(gap(grid("tensor", {{"slopes", "monotone"}}), grid("tensor"), Grid::even(40, 40)), 1e-15);
  EXPECT_EQ(unless_refused(grid("tensor", {{"slopes", "monotone"}, {"values", random({5, 6, 3}, 1)}}),
                           "for heights"),
            "");
}

}  // namespace
}  // namespace taut::test
