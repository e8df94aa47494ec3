#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "schemes/support.hpp"

namespace taut::test {
namespace {

TEST(SecondDerivatives, FollowTheKindOfSlopes) {
  const auto parabola = [](double x, double) { return 2 * x * x - x; };
  const Scene smooth =
      curve("quintic-curve", {{"values", table(xs(), {0}, parabola).to_vector()}, {"slopes", "smooth"}});
  EXPECT_LT(gap(smooth, parabola), 1e-12);
  EXPECT_LT(gap(curve("quintic-curve", {{"slopes", "spline"}}), curve("cubic-curve", {{"slopes", "spline"}}),
                Grid::even(99)),
            1e-13);

  const Surface step(curve("quintic-curve", {{"values", Numbers{0, 0, 0, 100, 100, 100}}}));
  EXPECT_TRUE(std::ranges::is_sorted(sampled(step, Grid::even(99))));
  EXPECT_EQ(at(step, 0.6), 0);
}

}  // namespace
}  // namespace taut::test
