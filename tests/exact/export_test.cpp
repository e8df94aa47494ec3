#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "schemes/support.hpp"
#include "taut/nurbs.hpp"

namespace taut::test {
namespace {

std::vector<Scene> exported(const Scene& scene, const NurbsOptions& options = {}) {
  return *to_nurbs(scene, options).find("surfaces")->scenes();
}

/// The furthest that the NURBS lie from the surface, at the same parameters.
double miss(const Scene& scene, const NurbsOptions& options = {}) {
  const Surface surface(scene);
  double most = 0;
  for (const Scene& part : exported(scene, options)) {
    const Surface nurbs(part);
    const bool curve = nurbs.is_curve();
    const Grid where{Positions::even(41, nurbs.domain(Axis::x)),
                     curve ? Positions::even(1) : Positions::even(23, nurbs.domain(Axis::y))};
    Numbers expected = sampled(surface, where);
    if (surface.dimension() == 1) {
      const Numbers heights = std::exchange(expected, {});
      const Numbers x = nurbs.positions(Axis::x, where.x);
      const Numbers y = nurbs.positions(Axis::y, where.y);
      for (std::size_t k = 0; k < heights.size(); ++k) {
        std::ranges::copy(curve ? Numbers{x[k], heights[k]} : Numbers{x[k % 41], y[k / 41], heights[k]},
                          std::back_inserter(expected));
      }
    }
    most = std::max(most, gap(sampled(nurbs, where), expected));
  }
  return most;
}

/// The count of parts, and the first one's degree along x and its multiplicity at the third node.
std::vector<long> layout(const Scene& scene) {
  const std::vector<Scene> parts = exported(scene);
  return {std::ssize(parts), std::lround(numbers_in(parts[0], "degree").to_vector()[0]),
          std::ranges::count(numbers_in(parts[0], "knots_x").to_vector(), xs()[2])};
}

using Layout = std::vector<long>;

TEST(Export, IsExactForEveryScheme) {
  for (const auto& [name, scene] : test_scenes()) {
    EXPECT_LT(miss(scene, {.tolerance = 1e-11}), 1e-10) << name;
  }
}

TEST(Export, IsExactAtExtremeTensions) {
  for (const char* scheme : {"tensor", "coons", "coons-bicubic", "quintic"}) {
    for (const double tension : {0.001, 1 + 1e-8, 100.0}) {
      const Scene scene = grid(scheme, {{"slopes", "smooth"}, {"tension", tension}});
      EXPECT_LT(miss(scene), 1e-10) << scheme << ' ' << tension;
      EXPECT_LT(miss(with(scene, {{"tension", 1.5}, {"tension_y", tension}})), 1e-10)
          << scheme << ' ' << tension;
    }
  }
  EXPECT_LT(miss(grid("quintic", {{"tension", 0.001}, {"local", local("point", Numbers{2, 2}, 100)}})),
            1e-10);
  for (const double parameter : {0.001, 1000.0}) {
    EXPECT_LT(miss(grid("three-point", {{"alpha", parameter}, {"beta", parameter}})), 1e-10) << parameter;
  }
}

TEST(Export, DoubleKnotsExistOnlyAtTension1) {
  for (const auto make : {grid, curve}) {
    const Scene scene = make(make == grid ? "tensor" : "cubic-curve", {{"slopes", "smooth"}});
    EXPECT_EQ(layout(scene), Layout({1, 3, 2}));
    EXPECT_EQ(layout(with(scene, {{"tension", 4}})), Layout({1, 3, 3}));
    EXPECT_EQ(layout(with(scene, {{"slopes", "spline"}})), Layout({1, 3, 1}));
  }
}

TEST(Export, QuinticsHaveThreefoldKnotsOnlyOnEqualIntervals) {
  const Scene uneven =
      curve("quintic-curve", {{"values", random({6, 3}, 1)}, {"tension_start", 1.25}, {"tension_end", 0.75}});
  const Scene even = with(uneven, {{"x", Numbers{-1, 0, 1, 2, 3, 4}}});
  EXPECT_EQ(layout(even), Layout({1, 5, 3}));
  EXPECT_EQ(layout(uneven), Layout({1, 5, 5}));
  EXPECT_EQ(layout(with(even, {{"tension_end", 1.25}})), Layout({1, 5, 5}));
}

TEST(Export, HasTheLowestDegreeAndMultiplicity) {
  const Scene::Entry smooth{"slopes", "smooth"};
  EXPECT_EQ(layout(grid("coons", {smooth})), Layout({1, 3, 2}));
  EXPECT_EQ(layout(grid("coons", {smooth, {"tension", 4}})), Layout({1, 5, 5}));
  EXPECT_EQ(layout(grid("coons", {smooth, {"tension_x", random({5, 5}, 2, 2, 5)}})), Layout({20, 7, 0}));
  EXPECT_EQ(layout(grid("quintic", {smooth})), Layout({1, 5, 3}));
  EXPECT_EQ(layout(grid("blend")), Layout({1, 5, 3}));
  EXPECT_EQ(layout(grid("blend", {{"alpha", random({5, 6}, 2, 0.2, 0.9)}})), Layout({1, 10, 8}));
  EXPECT_EQ(layout(grid("three-point")), Layout({1, 3, 2}));
  for (long n = 0; n <= 5; ++n) {
    EXPECT_EQ(layout(grid("network", {smooth, {"continuity", n}})), Layout({1, 2 * n + 1, n + 1}));
  }
  EXPECT_EQ(layout(grid("tensor", {{"values", table(xs(), ys(), std::plus())}})), Layout({1, 1, 0}));
  EXPECT_EQ(layout({{"scheme", "conic"}, {"kind", "parabola"}})[1], 2);
  EXPECT_EQ(layout({{"scheme", "conic"}, {"kind", "hyperbola"}})[1], 2);
  EXPECT_EQ(numbers_in(exported({{"scheme", "conic"}})[0], "weights").size(), 6);
}

TEST(Export, GivesBackTheKnotsOfANurbs) {
  const Numbers knots{0, 0, 0, 0, 0, 0.1, 0.5, 0.5, 3, 4, 4, 4, 4, 4};
  const Scene scene{{"scheme", "nurbs"},
                    {"knots_x", knots},
                    {"points", random({9, 3}, 1)},
                    {"weights", random({9}, 2, 0.5, 2)}};
  EXPECT_EQ(numbers_in(exported(scene)[0], "knots_x").to_vector(), knots);
}

TEST(Export, FarOffDataKeepTheirShapeAndTheirKnots) {
  const auto moved = [](Numbers numbers, double by) {
    std::ranges::for_each(numbers, [by](double& number) { number += by; });
    return numbers;
  };
  const Scene scene = grid("quintic", {{"slopes", "smooth"},
                                       {"y", moved(ys(), 5400000)},
                                       {"values", Array(moved(random({5, 6}, 1).to_vector(), 1e6), {5, 6})}});
  EXPECT_EQ(layout(scene), Layout({1, 5, 3}));
  EXPECT_LT(miss(scene), 5400000 * 1e-15);
}

TEST(Export, SubdividesAPatchWhoseBezierWeightIsNotPositive) {
  for (const double w : {0.5, 0.4, 0.34}) {
    const Array edge(Numbers{1, w, w, 1});
    const Scene scene = with(random_network(3, false), {{"continuity", 1},
                                                        {"weights_x", edge.repeated(0, 3).repeated(0, 3)},
                                                        {"weights_y", edge.repeated(0, 4).repeated(0, 2)}});
    EXPECT_GT(std::ranges::min(numbers_in(exported(scene)[0], "weights").to_vector()), 0) << w;
    EXPECT_LT(miss(scene), 1e-10) << w;
  }
}

TEST(Export, LeavesOutTheCellsOfAHole) {
  EXPECT_EQ(exported(grid("tensor", {{"values", changed(random({5, 6}, 1), 14, NAN)}})).size(), 16);
  const Scene lonely{{"values", Array(Numbers{1, NAN, 2, 3}, {2, 2})}};
  EXPECT_EQ(unless_refused([&] { return to_nurbs(lonely); }, "nothing to export"), "");
}

TEST(Export, FitsTheTrigonometricBaseAndSaysSo) {
  const Scene scene{{"scheme", "blend"}, {"base", "c-bspline"}, {"angle", 3}, {"values", random({5, 6}, 1)}};
  double degree_before = 0;
  for (const double tolerance : {1e-2, 1e-5, 1e-9}) {
    std::string note;
    const NurbsOptions options{tolerance, [&](const std::string& message) { note = message; }};
    EXPECT_LT(miss(scene, options), tolerance);
    EXPECT_NE(note.find("fitted"), std::string::npos);
    const double degree = numbers_in(exported(scene, options)[0], "degree")(0);
    EXPECT_GT(degree, degree_before);
    degree_before = degree;
  }
  EXPECT_EQ(unless_refused([&] { return to_nurbs(scene, {.tolerance = 0}); }, "must be positive"), "");
}

}  // namespace
}  // namespace taut::test
