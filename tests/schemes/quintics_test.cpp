// Casciola and Romani, "A Piecewise Rational Quintic Hermite Interpolant for use in CAGD".
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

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
    const Place at(x, 2);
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
    EXPECT_EQ(continuity_of(scene), 2) << v << ' ' << w;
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
    const Place at(x, 2);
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
  EXPECT_EQ(continuity_of(ring), 2);
  EXPECT_NEAR(at(Surface(ring), 0.4), at(Surface(ring), 3.6), 1e-14);
}

TEST_F(QuinticCurve, RefusesWhatItCannotMean) {
  EXPECT_EQ(unless_refused(given({{"tension", 0}}), "\"tension\" is 0"), "");
  EXPECT_EQ(unless_refused(given({{"weights", -1}}), "must be positive"), "");
  EXPECT_EQ(unless_refused(given({{"weights", 2}, {"tension_end", 2}}), "give one of them"), "");
  EXPECT_EQ(unless_refused(given({{"local", local("point", 6, 2)}}), "no point 6"), "");
}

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
    const Place at(x, y);
    return blended_patch(
        2, [&](std::size_t s, double u) { return edge(at.i, at.j + s, 1, at.h, omega(at.j + s, at.i), u); },
        [&](std::size_t s, double v) { return edge(at.i + s, at.j, 0, at.k, tau(at.j, at.i + s), v); }, at.u,
        at.v);
  };
  EXPECT_LT(gap(scene, expected), 1e-12);
  EXPECT_EQ(continuity_of(scene), 2);
}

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
