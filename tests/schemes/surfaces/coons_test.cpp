// Casciola and Romani, "Rational Interpolants with Tension Parameters".
#include <gtest/gtest.h>

#include "schemes/derivative_jumps.hpp"
#include "schemes/surfaces/cubics.hpp"

namespace taut::test {
namespace {

TEST_F(Cubics, CoonsIsEquation4) {
  const Scene scene = given("coons", {{"tension_x", omega}, {"tension_y", tau}});
  EXPECT_LT(
      gap(scene,
          [&](double x, double y) {
            const CellCoord at(x, y);
            return blended_patch(
                1, [&](std::size_t s, double u) { return along_x(z, dx, at, s, omega(at.j + s, at.i), u); },
                [&](std::size_t s, double v) { return along_y(z, dy, at, s, tau(at.j, at.i + s), v); }, at.u,
                at.v);
          }),
      1e-13);
  EXPECT_EQ(measured_continuity(scene), 1);
}

TEST_F(Cubics, BicubicCoonsIsEquation5) {
  const Scene scene =
      given("coons-bicubic", {{"tension_x", omega}, {"tension_y", tau}, {"blend_tension", Numbers{4, 2}}});
  const auto expected = [&](double x, double y) {
    const CellCoord at(x, y);
    const auto column = [&](const Array& f, const Array& d, std::size_t side) {
      return along_y(f, d, at, side, tau(at.j, at.i + side), at.v);
    };
    return lofted(at, {omega(at.j, at.i), omega(at.j + 1, at.i)}, 2) - lofted(at, {4, 4}, 2) +
           tension_cubic({column(z, dy, 0), column(z, dy, 1), column(dx, dxy, 0), column(dx, dxy, 1)}, at.h,
                         4, at.u);
  };
  EXPECT_LT(gap(scene, expected), 1e-13);
  EXPECT_EQ(measured_continuity(scene), 1);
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
  EXPECT_EQ(measured_continuity(scene), 1);
  EXPECT_EQ(measured_continuity(with(scene, {{"blend_tension", 4}})), 2);
}

}  // namespace
}  // namespace taut::test
