// Casciola and Romani, "A Piecewise Rational Quintic Hermite Interpolant for use in CAGD".
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "schemes/derivative_jumps.hpp"
#include "schemes/reference.hpp"

namespace taut::test {
namespace {

TEST(QuinticSurface, BlendsItsEdgesAndIsC2WithATensionOnEach) {
  const std::array z{random({5, 6}, 1), random({5, 6}, 2), random({5, 6}, 3), random({5, 6}, 4),
                     random({5, 6}, 5)};
  const Array omega = random({5, 5}, 6, 0.1, 20);
  const Array tau = random({4, 6}, 7, 0.1, 20);
  const Scene scene = grid("quintic", {{"dx", z[1]},
                                       {"dxx", z[2]},
                                       {"dy", z[3]},
                                       {"dyy", z[4]},
                                       {"tension_x", omega},
                                       {"tension_y", tau},
                                       {"local", local("point", Numbers{2, 3}, 30)}});
  // From node [i, j], one step along x or y.
  const auto edge = [&](std::size_t i, std::size_t j, std::size_t wide, double h, double tension, double t) {
    const auto node = [&](std::size_t a, std::size_t b) {
      return std::array{z[0](b, a), z[3 - 2 * wide](b, a), z[4 - 2 * wide](b, a)};
    };
    const double v = i == 2 && j == 3 ? 30 : tension;
    const double w = i + wide == 2 && j + 1 - wide == 3 ? 30 : tension;
    return rational_quintic(node(i, j), node(i + wide, j + 1 - wide), h, {v, v * v, w * w, w}, t);
  };
  const auto expected = [&](double x, double y) {
    const CellCoord at(x, y);
    return blended_patch(
        2, [&](std::size_t s, double u) { return edge(at.i, at.j + s, 1, at.h, omega(at.j + s, at.i), u); },
        [&](std::size_t s, double v) { return edge(at.i + s, at.j, 0, at.k, tau(at.j, at.i + s), v); }, at.u,
        at.v);
  };
  EXPECT_LT(gap(scene, expected), 1e-12);
  EXPECT_EQ(measured_continuity(scene), 2);
}

}  // namespace
}  // namespace taut::test
