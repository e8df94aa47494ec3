// Casciola and Romani, "Rational Interpolants with Tension Parameters".
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "schemes/derivative_jumps.hpp"
#include "schemes/reference.hpp"

namespace taut::test {
namespace {

TEST(CubicCurve, IsEquation1) {
  const Array f = random({6}, 1);
  const Array d = random({6}, 2);
  const Array w = random({5}, 3, 0.1, 9);
  EXPECT_LT(gap(curve("cubic-curve", {{"dx", d}, {"tension", w}}),
                [&](double x, double) {
                  const CellCoord at(x, 2);
                  return tension_cubic({f(at.i), f(at.i + 1), d(at.i), d(at.i + 1)}, at.h, w(at.i), at.u);
                }),
            1e-13);
}

TEST(CubicCurve, TendsToThePolygon) {
  const Array f = random({6}, 1);
  const auto polygon = [&](double x, double) {
    const CellCoord at(x, 2);
    return std::lerp(f(at.i), f(at.i + 1), at.u);
  };
  for (const double w : {1e2, 1e4, 1e8}) {
    EXPECT_LT(gap(curve("cubic-curve", {{"slopes", "smooth"}, {"tension", w}}), polygon), 2 / w);
  }
}

TEST(CubicCurve, SplineSlopesMakeItC2AndKeepTheirEnds) {
  const Scene plain = curve("cubic-curve", {{"slopes", "spline"}});
  const Scene tense = with(plain, {{"tension", random({5}, 3, 0.7, 9)}});
  EXPECT_EQ(measured_continuity(with(tense, {{"slopes", "smooth"}})), 1);
  EXPECT_EQ(measured_continuity(tense), 2);
  EXPECT_EQ(measured_continuity(with(tense, {{"values", Numbers{1, 3, 2, 5, 0, 1}}, {"closed", "x"}})), 2);
  for (const double end : {xs().front(), xs().back()}) {
    EXPECT_NEAR(at(Surface(tense), end, 0, Field::dx), at(Surface(plain), end, 0, Field::dx), 1e-12);
  }
  EXPECT_EQ(unless_refused(with(plain, {{"tension", 0.6}}), "above 2/3"), "");
  EXPECT_EQ(unless_refused(with(plain, {{"tension", "auto"}}), "auto"), "");
}

TEST(CubicCurve, AutoTensionIsTheLeastThatMeetsTheBounds) {
  const auto piece = [](double d0, double d1, const Value& tension) {
    return Scene{
        {"scheme", "cubic-curve"}, {"values", Numbers{0, 1}}, {"dx", Numbers{d0, d1}}, {"tension", tension}};
  };
  // Nothing to do; monotone, r = d₀ + d₁; convex, r = 1 + 4 / 0.5; and the cap.
  for (const auto [d0, d1, w] : {std::array{1.2, 1.2, 1.0}, {6, 6, 4}, {0.5, 5, 3}, {1, 2, 100}}) {
    EXPECT_LT(gap(piece(d0, d1, "auto"), piece(d0, d1, w), Grid::even(50)), 1e-14) << d0 << ' ' << d1;
  }
}

TEST(CubicCurve, AutoTensionKeepsMonotoneAndConvexData) {
  const auto steep = [](double x, double) { return std::exp(1.5 * x); };
  const Numbers f = table(xs(), {0}, steep).to_vector();
  const Scene scene = curve("cubic-curve", {{"values", f}, {"dx", table(xs(), {0}, [&](double x, double y) {
                                                                    return 1.5 * steep(x, y);
                                                                  }).to_vector()}});
  const Surface chosen(with(scene, {{"tension", "auto"}}));
  EXPECT_GE(std::ranges::min(sampled(chosen, Grid::even(999), Field::dx)), 0);
  EXPECT_GE(std::ranges::min(sampled(chosen, Grid::even(999), Field::dxx)), -1e-9);
  EXPECT_LT(std::ranges::min(sampled(Surface(scene), Grid::even(999), Field::dxx)), 0);
}

}  // namespace
}  // namespace taut::test
