// Casciola and Romani, "A Piecewise Rational Quintic Hermite Interpolant for use in CAGD".
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "schemes/support.hpp"

namespace taut::test {
namespace {

/// The furthest that a conic's samples miss its equation.
double misfit(const char* kind, double a, double b, double delta, const Height& equation) {
  const Surface arc(Scene{{"scheme", "conic"}, {"kind", kind}, {"a", a}, {"b", b}, {"delta", delta}});
  const Numbers points = sampled(arc, Grid::even(101));
  Numbers misses;
  for (std::size_t k = 0; k < points.size(); k += 2) {
    misses.push_back(equation(points[k], points[k + 1]));
  }
  return gap(misses, Numbers(101));
}

TEST(Conic, LiesOnItsEquationAtAnyLength) {
  for (const double delta : {1e-3, 0.5, 1.0, 2.0, 3.0, std::numbers::pi}) {
    EXPECT_LT(misfit("ellipse", 2, -0.5, delta, [](double x, double y) { return x * x / 4 + 4 * y * y - 1; }),
              1e-14);
    EXPECT_LT(misfit("parabola", -3, 1, delta, [](double x, double y) { return y + 3 * x * x; }), 1e-13);
    EXPECT_LT(misfit("hyperbola", -2, 0.5, delta,
                     [](double x, double y) { return 4 * (1 + 4 * y * y) / (x * x) - 1; }),
              1e-12);
  }
}

TEST(Conic, TheFullEllipseHasThePapersEnds) {
  const Surface ellipse(Scene{{"scheme", "conic"}, {"a", 2}, {"b", 3}});
  for (const double t : {0, 1}) {
    EXPECT_LT(gap(point(ellipse, t), {-2, 0}), 1e-14);
    EXPECT_LT(gap(point(ellipse, t, 0, Field::dx), {0, 12}), 1e-13);
    EXPECT_LT(gap(point(ellipse, t, 0, Field::dxx), {32, t == 0 ? 24.0 : -24.0}), 1e-12);
  }
  EXPECT_LT(gap(point(Surface(Scene{{"scheme", "conic"}, {"delta", 1}}), 0), {std::cos(1), std::sin(1)}),
            1e-15);
}

TEST(Conic, RefusesWhatIsNoConic) {
  EXPECT_EQ(unless_refused({{"scheme", "conic"}, {"delta", 4}}, "at most π"), "");
  EXPECT_EQ(unless_refused({{"scheme", "conic"}, {"b", 0}}, "\"b\" is 0"), "");
  EXPECT_EQ(unless_refused({{"scheme", "conic"}, {"kind", "hyperbola"}, {"delta", 800}}, "at most 10"), "");
}

}  // namespace
}  // namespace taut::test
