// Casciola and Romani, "Rational Interpolants with Tension Parameters".
#include <gtest/gtest.h>

#include "schemes/derivative_jumps.hpp"
#include "schemes/surfaces/cubics.hpp"

namespace taut::test {
namespace {

TEST_F(Cubics, ALocalPatchIsTheTensorProductAtItsOwnTensions) {
  const Scene strips = given("tensor", {{"tension", 2}});
  const Scene scene = with(strips, {{"local", local("patch", Numbers{2, 1}, Numbers{3.5, 2.5})}});
  EXPECT_LT(gap(strips, [&](double x, double y) { return lofted({x, y}, {2, 2}, 2); }), 1e-13);
  EXPECT_LT(gap(scene, given("tensor", {{"tension_x", 3.5}, {"tension_y", 2.5}}), cell(2, 1)), 1e-13);
  EXPECT_EQ(measured_continuity(scene), 1);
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
  EXPECT_EQ(measured_continuity(even(local("patch", Numbers{3, 2}, 1.99))), 1);
  EXPECT_EQ(unless_refused(even(local("patch", Numbers{3, 2}, 2)), "patch [3, 2] must stay below 2;"), "");
  EXPECT_EQ(unless_refused(even(local("patch", Numbers{5, 2}, 1.5)), "no patch [5, 2]"), "");
  EXPECT_EQ(
      unless_refused(even({local("patch", Numbers{1, 1}, 1.5)[0], local("patch", Numbers{2, 2}, 1.5)[0]}),
                     "shared corner [2, 2]"),
      "");
  EXPECT_EQ(measured_continuity(
                even({local("patch", Numbers{1, 1}, 1.5)[0], local("patch", Numbers{2, 2}, 0.5)[0]})),
            1);
}

TEST(LocalPatch, JoinsAcrossASeam) {
  const Array rings = table(xs(), ys(), [](double x, double y) { return y * (x + 1) * (x - 4.5); });
  EXPECT_EQ(
      measured_continuity(grid(
          "tensor", {{"values", rings}, {"closed", "x"}, {"local", local("patch", Numbers{0, 1}, 1.3)}})),
      1);
}

}  // namespace
}  // namespace taut::test
