// Casciola and Romani, "A Piecewise Rational Quintic Hermite Interpolant for use in CAGD".
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "schemes/derivative_jumps.hpp"
#include "schemes/reference.hpp"

namespace taut::test {
namespace {

struct QuinticCurve : testing::Test {
  Array f = random({6}, 1);
  Array d = random({6}, 2);
  Array s = random({6}, 3);

  [[nodiscard]] Scene given(std::initializer_list<Scene::Entry> entries) const {
    return with(curve("quintic-curve", {{"dx", d}, {"dxx", s}}), entries);
  }
  [[nodiscard]] double expected(double x, const std::array<double, 4>& mu) const {
    const CellCoord at(x, 2);
    return rational_quintic({f(at.i), d(at.i), s(at.i)}, {f(at.i + 1), d(at.i + 1), s(at.i + 1)}, at.h, mu,
                            at.u);
  }
};

TEST_F(QuinticCurve, IsDefinition1) {
  const Array mu = random({5, 4}, 4, 0.05, 9);
  EXPECT_LT(gap(given({{"weights", mu}}),
                [&](double x, double) {
                  const std::size_t i = span_of(xs(), x);
                  return expected(x, {mu(i, 0), mu(i, 1), mu(i, 2), mu(i, 3)});
                }),
            1e-13);
}

TEST_F(QuinticCurve, IsDefinition2AndC2AtEveryTension) {
  for (const auto [v, w] : {std::array{1.0, 1.0}, {0.001, 0.001}, {100, 100}, {0.001, 100}, {3, 0.5}}) {
    const Scene scene = given({{"tension_start", v}, {"tension_end", w}});
    const std::array mu{v, v * v, w * w, w};
    EXPECT_LT(gap(scene, [&](double x, double) { return expected(x, mu); }), 1e-12) << v << ' ' << w;
    EXPECT_EQ(measured_continuity(scene), 2) << v << ' ' << w;
    EXPECT_NEAR(at(Surface(scene), xs()[2], 0, Field::dxx), s(2), 1e-9);
  }
}

TEST_F(QuinticCurve, PointTensionPullsBothSidesToThePoint) {
  const Scene scene = given({{"local", local("point", 2, 1e5)}});
  EXPECT_EQ(
      gap(scene,
          given({{"tension_start", Numbers{1, 1, 1e5, 1, 1}}, {"tension_end", Numbers{1, 1e5, 1, 1, 1}}}),
          Grid::even(99)),
      0);
  EXPECT_NEAR(at(Surface(scene), 0.5), f(2), 1e-4);
  EXPECT_NEAR(at(Surface(scene), 2), f(2), 1e-4);
  EXPECT_LT(gap(scene, given({}), {Positions::even(20, {2.5, 4.5})}), 1e-14);
}

TEST_F(QuinticCurve, IntervalTensionTendsToTheRationalLineOfLemma1) {
  const double lambda = 2;
  const auto line = [&](double x, double) {
    const CellCoord at(x, 2);
    const double start = lambda * lambda * (1 - at.u);
    return (start * f(at.i) + at.u * f(at.i + 1)) / (start + at.u);
  };
  for (const double w : {1e2, 1e3, 1e5}) {
    EXPECT_LT(gap(given({{"tension_start", lambda * w}, {"tension_end", w}}), line), 10 / w);
  }
}

TEST(QuinticWarping, LoosensTheCurve) {
  double before = 0;
  for (const double w : {100.0, 1.0, 0.3, 0.001}) {
    const Scene arch{{"scheme", "quintic-curve"},
                     {"values", Numbers{0, 0}},
                     {"dx", Numbers{1, -1}},
                     {"dxx", 8},
                     {"local", local("interval", 0, w)}};
    const double height = at(Surface(arch), 0.5);
    EXPECT_GT(height, before) << w;
    before = height;
  }
}

TEST_F(QuinticCurve, FollowsTheScenesOrderOnAFallingAxis) {
  const Array v = random({5}, 4, 0.5, 5);
  const Array w = random({5}, 5, 0.5, 5);
  const Scene falling{{"scheme", "quintic-curve"},   {"x", Array(xs()).flipped(0)},
                      {"values", f.flipped(0)},      {"dx", d.flipped(0)},
                      {"dxx", s.flipped(0)},         {"tension_start", w.flipped(0)},
                      {"tension_end", v.flipped(0)}, {"local", local("point", 4, 7)}};
  EXPECT_EQ(gap(falling, given({{"tension_start", v}, {"tension_end", w}, {"local", local("point", 1, 7)}}),
                {Positions::even(50, {-1, 4.5})}),
            0);
}

TEST(ClosedQuinticCurve, HasTheSameTensionOnBothSidesOfItsSeam) {
  const Scene ring{{"scheme", "quintic-curve"},
                   {"values", Numbers{0, 1, 3, 1, 0}},
                   {"closed", "x"},
                   {"slopes", "smooth"},
                   {"local", local("point", 4, 20)}};
  EXPECT_EQ(measured_continuity(ring), 2);
  EXPECT_NEAR(at(Surface(ring), 0.4), at(Surface(ring), 3.6), 1e-14);
}

TEST_F(QuinticCurve, RefusesWhatItCannotMean) {
  EXPECT_EQ(unless_refused(given({{"tension", 0}}), "\"tension\" is 0"), "");
  EXPECT_EQ(unless_refused(given({{"weights", -1}}), "must be positive"), "");
  EXPECT_EQ(unless_refused(given({{"weights", 2}, {"tension_end", 2}}), "give one of them"), "");
  EXPECT_EQ(unless_refused(given({{"local", local("point", 6, 2)}}), "no point 6"), "");
}

}  // namespace
}  // namespace taut::test
