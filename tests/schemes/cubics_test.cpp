// Casciola and Romani, "Rational Interpolants with Tension Parameters".
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "schemes/reference.hpp"

namespace taut::test {
namespace {

/// Hermite data, and a tension for each edge.
struct Cubics : testing::Test {
  Array z = random({5, 6}, 1);
  Array dx = random({5, 6}, 2);
  Array dy = random({5, 6}, 3);
  Array dxy = random({5, 6}, 4);
  Array omega = random({5, 5}, 5, 0.4, 8);
  Array tau = random({4, 6}, 6, 0.4, 8);

  [[nodiscard]] Scene given(const char* scheme, std::initializer_list<Scene::Entry> entries) const {
    return with(grid(scheme, {{"dx", dx}, {"dy", dy}, {"dxy", dxy}}), entries);
  }
  static double along_x(const Array& f, const Array& d, const Place& at, std::size_t side, double w,
                        double u) {
    const std::size_t j = at.j + side;
    return tension_cubic({f(j, at.i), f(j, at.i + 1), d(j, at.i), d(j, at.i + 1)}, at.h, w, u);
  }
  static double along_y(const Array& f, const Array& d, const Place& at, std::size_t side, double w,
                        double v) {
    const std::size_t i = at.i + side;
    return tension_cubic({f(at.j, i), f(at.j + 1, i), d(at.j, i), d(at.j + 1, i)}, at.k, w, v);
  }
  /// The patch that blends, along y, rows whose tensions are `w`.
  [[nodiscard]] double lofted(const Place& at, std::array<double, 2> w, double blend) const {
    return tension_cubic({along_x(z, dx, at, 0, w[0], at.u), along_x(z, dx, at, 1, w[1], at.u),
                          along_x(dy, dxy, at, 0, w[0], at.u), along_x(dy, dxy, at, 1, w[1], at.u)},
                         at.k, blend, at.v);
  }
};

TEST(CubicCurve, IsEquation1) {
  const Array f = random({6}, 1);
  const Array d = random({6}, 2);
  const Array w = random({5}, 3, 0.1, 9);
  EXPECT_LT(gap(curve("cubic-curve", {{"dx", d}, {"tension", w}}),
                [&](double x, double) {
                  const Place at(x, 2);
                  return tension_cubic({f(at.i), f(at.i + 1), d(at.i), d(at.i + 1)}, at.h, w(at.i), at.u);
                }),
            1e-13);
}

TEST(CubicCurve, TendsToThePolygon) {
  const Array f = random({6}, 1);
  const auto polygon = [&](double x, double) {
    const Place at(x, 2);
    return std::lerp(f(at.i), f(at.i + 1), at.u);
  };
  for (const double w : {1e2, 1e4, 1e8}) {
    EXPECT_LT(gap(curve("cubic-curve", {{"slopes", "smooth"}, {"tension", w}}), polygon), 2 / w);
  }
}

TEST(CubicCurve, SplineSlopesMakeItC2AndKeepTheirEnds) {
  const Scene plain = curve("cubic-curve", {{"slopes", "spline"}});
  const Scene tense = with(plain, {{"tension", random({5}, 3, 0.7, 9)}});
  EXPECT_EQ(continuity_of(with(tense, {{"slopes", "smooth"}})), 1);
  EXPECT_EQ(continuity_of(tense), 2);
  EXPECT_EQ(continuity_of(with(tense, {{"values", Numbers{1, 3, 2, 5, 0, 1}}, {"closed", "x"}})), 2);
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

TEST_F(Cubics, CoonsIsEquation4) {
  const Scene scene = given("coons", {{"tension_x", omega}, {"tension_y", tau}});
  EXPECT_LT(
      gap(scene,
          [&](double x, double y) {
            const Place at(x, y);
            return blended_patch(
                1, [&](std::size_t s, double u) { return along_x(z, dx, at, s, omega(at.j + s, at.i), u); },
                [&](std::size_t s, double v) { return along_y(z, dy, at, s, tau(at.j, at.i + s), v); }, at.u,
                at.v);
          }),
      1e-13);
  EXPECT_EQ(continuity_of(scene), 1);
}

TEST_F(Cubics, BicubicCoonsIsEquation5) {
  const Scene scene =
      given("coons-bicubic", {{"tension_x", omega}, {"tension_y", tau}, {"blend_tension", Numbers{4, 2}}});
  const auto expected = [&](double x, double y) {
    const Place at(x, y);
    const auto column = [&](const Array& f, const Array& d, std::size_t side) {
      return along_y(f, d, at, side, tau(at.j, at.i + side), at.v);
    };
    return lofted(at, {omega(at.j, at.i), omega(at.j + 1, at.i)}, 2) - lofted(at, {4, 4}, 2) +
           tension_cubic({column(z, dy, 0), column(z, dy, 1), column(dx, dxy, 0), column(dx, dxy, 1)}, at.h,
                         4, at.u);
  };
  EXPECT_LT(gap(scene, expected), 1e-13);
  EXPECT_EQ(continuity_of(scene), 1);
}

TEST_F(Cubics, AnEdgesTensionChangesItsTwoPatchesAlone) {
  for (const char* scheme : {"coons", "coons-bicubic", "quintic"}) {
    const Scene tense = given(scheme, {{"local", local("edge_x", Numbers{2, 2}, 6)}});
    for (std::size_t k = 0; k < 20; ++k) {
      const bool beside = k == 7 || k == 12;
      EXPECT_EQ(gap(given(scheme, {}), tense, cell(k % 5, k / 5)) > 1e-13, beside) << scheme << ' ' << k;
    }
  }
}

TEST_F(Cubics, AutoTensionMakesEachEdgeTheCurveThatItWouldBeAlone) {
  const Surface surface(given("coons", {{"tension", "auto"}}));
  const Numbers slopes = dx.to_vector();
  const Scene first_row =
      curve("cubic-curve", {{"dx", Numbers(slopes.begin(), slopes.begin() + 6)}, {"tension", "auto"}});
  EXPECT_LT(gap(first_row, [&](double x, double) { return at(surface, x, ys()[0]); }), 1e-13);
}

TEST(Proposition3, MonotoneEdgesDoNotMakeAMonotonePatch) {
  const Array steep(Numbers{3, 0, 0, 0}, {2, 2});
  const Surface patch(Scene{
      {"scheme", "coons"}, {"values", Array(Numbers{0, 1, 1, 1}, {2, 2})}, {"dx", steep}, {"dy", steep}});
  EXPECT_NEAR(at(patch, 0.5, 0.5), 1.125, 1e-15);
}

TEST(Remark3, TheSurfaceIsC2OnlyIfTheBlendHasTheNetworksTension) {
  const Scene scene = grid("coons-bicubic", {{"slopes", "spline"}, {"tension", 4}});
  EXPECT_EQ(continuity_of(scene), 1);
  EXPECT_EQ(continuity_of(with(scene, {{"blend_tension", 4}})), 2);
}

TEST_F(Cubics, ALocalPatchIsTheTensorProductAtItsOwnTensions) {
  const Scene strips = given("tensor", {{"tension", 2}});
  const Scene scene = with(strips, {{"local", local("patch", Numbers{2, 1}, Numbers{3.5, 2.5})}});
  EXPECT_LT(gap(strips, [&](double x, double y) { return lofted({x, y}, {2, 2}, 2); }), 1e-13);
  EXPECT_LT(gap(scene, given("tensor", {{"tension_x", 3.5}, {"tension_y", 2.5}}), cell(2, 1)), 1e-13);
  EXPECT_EQ(continuity_of(scene), 1);
  for (std::size_t k = 0; k < 20; ++k) {
    const bool in_ring = k % 5 >= 1 && k % 5 <= 3 && k / 5 <= 2;
    EXPECT_EQ(gap(strips, scene, cell(k % 5, k / 5)) > 1e-13, in_ring) << k;
  }
}

TEST_F(Cubics, TheWeightAcrossTheNodeMakesUpForALocalPatch) {
  const Surface surface(
      given("tensor", {{"tension", 2}, {"local", local("patch", Numbers{2, 1}, Numbers{3.5, 2})}}));
  const double h = 0.75;
  const double outer = 2 + h / 1.5 * (2 - 3.5);
  const Numbers controls{z(1, 3), z(1, 3) + h * dx(1, 3) / (3 * outer), z(1, 4) - h * dx(1, 4) / 6, z(1, 4)};
  EXPECT_NEAR(at(surface, xs()[3] + 0.3 * h, ys()[1]), rational_bezier(controls, {1, outer, 2, 1}, 0.3),
              1e-14);
}

TEST_F(Cubics, LocalTensionHasLimits) {
  const auto even = [&](const std::vector<Scene>& changes) {
    return Scene{{"values", z}, {"local", changes}};
  };
  EXPECT_EQ(continuity_of(even(local("patch", Numbers{3, 2}, 1.99))), 1);
  EXPECT_EQ(unless_refused(even(local("patch", Numbers{3, 2}, 2)), "patch [3, 2] must stay below 2;"), "");
  EXPECT_EQ(unless_refused(even(local("patch", Numbers{5, 2}, 1.5)), "no patch [5, 2]"), "");
  EXPECT_EQ(
      unless_refused(even({local("patch", Numbers{1, 1}, 1.5)[0], local("patch", Numbers{2, 2}, 1.5)[0]}),
                     "shared corner [2, 2]"),
      "");
  EXPECT_EQ(
      continuity_of(even({local("patch", Numbers{1, 1}, 1.5)[0], local("patch", Numbers{2, 2}, 0.5)[0]})), 1);
}

TEST(LocalPatch, JoinsAcrossASeam) {
  const Array rings = table(xs(), ys(), [](double x, double y) { return y * (x + 1) * (x - 4.5); });
  EXPECT_EQ(
      continuity_of(grid(
          "tensor", {{"values", rings}, {"closed", "x"}, {"local", local("patch", Numbers{0, 1}, 1.3)}})),
      1);
}

}  // namespace
}  // namespace taut::test
