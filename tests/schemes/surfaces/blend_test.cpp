// Juhász and Hoffmann, "Surface interpolation with local control by linear blending".
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "schemes/reference.hpp"
#include "taut/handles.hpp"

namespace taut::test {
namespace {

/// The weight of each of an axis's nodes at a position.
using Functions = std::function<Numbers(const Numbers& axis, double x)>;

double cox_de_boor(const Numbers& knots, std::size_t k, std::size_t degree, double x) {
  if (degree == 0) {
    return knots[k] <= x && x < knots[k + 1] ? 1 : 0;
  }
  return (x - knots[k]) / (knots[k + degree] - knots[k]) * cox_de_boor(knots, k, degree - 1, x) +
         (knots[k + degree + 1] - x) / (knots[k + degree + 1] - knots[k + 1]) *
             cox_de_boor(knots, k + 1, degree - 1, x);
}

/// The net repeats its border points once.
Numbers spread(const Numbers& axis, std::size_t span, const std::array<double, 4>& four) {
  Numbers weights(axis.size());
  for (std::size_t k = 0; k < 4; ++k) {
    weights[std::clamp<std::size_t>(span + k, 1, axis.size()) - 1] += four[k];
  }
  return weights;
}

Numbers b_splines(const Numbers& axis, double x) {
  Numbers knots = axis;
  for (int k = 0; k < 3; ++k) {
    knots.insert(knots.begin(), 2 * knots[0] - knots[1]);
    knots.push_back(2 * knots.back() - knots[knots.size() - 2]);
  }
  const std::size_t i = span_of(axis, x);
  const auto b = [&](std::size_t k) { return cox_de_boor(knots, i + k, 3, x); };
  return spread(axis, i, {b(0), b(1), b(2), b(3)});
}

Numbers bernsteins(const Numbers& axis, double x) {
  Numbers weights;
  for (std::size_t k = 0; k < axis.size(); ++k) {
    weights.push_back(bernstein(axis.size() - 1, k, (x - axis.front()) / (axis.back() - axis.front())));
  }
  return weights;
}

Functions c_b_splines(double a) {
  return [a](const Numbers& axis, double x) {
    const auto g = [a](double t) { return (t - std::sin(t)) / (2 * a * (1 - std::cos(a))); };
    const std::size_t i = span_of(axis, x);
    const double t = a * (x - axis[i]) / (axis[i + 1] - axis[i]);
    return spread(axis, i, {g(a - t), g(t) - 2 * g(a - t) + 1 - t / a, g(a - t) - 2 * g(t) + t / a, g(t)});
  };
}

/// Equations (2.3) and (3.2).
double miss(const Scene& scene, const Functions& functions, std::size_t n = 2) {
  const Numbers x_axis = numbers_in(scene, "x").to_vector();
  const Numbers y_axis = numbers_in(scene, "y").to_vector();
  const Array& p = numbers_in(scene, "values");
  const Array& alpha = numbers_in(scene, "alpha");
  const auto base = [&](double x, double y) {
    const Numbers f = functions(x_axis, x);
    const Numbers g = functions(y_axis, y);
    double above = 0;
    double below = 0;
    for (std::size_t k = 0; k < p.size(); ++k) {
      const double w =
          f[k % 6] * g[k / 6] * (scene.contains("weights") ? numbers_in(scene, "weights")(k / 6, k % 6) : 1);
      above += w * p(k / 6, k % 6);
      below += w;
    }
    return above / below;
  };
  return gap(scene, [&](double x, double y) {
    const std::size_t left = span_of(x_axis, x);
    const std::size_t low = span_of(y_axis, y);
    const double f = blending(n, (x - x_axis[left]) / (x_axis[left + 1] - x_axis[left]));
    const double g = blending(n, (y - y_axis[low]) / (y_axis[low + 1] - y_axis[low]));
    double h = 0;
    double a = 0;
    for (std::size_t corner = 0; corner < 4; ++corner) {
      const std::size_t i = left + corner % 2;
      const std::size_t j = low + corner / 2;
      const double share = (i > left ? f : 1 - f) * (j > low ? g : 1 - g);
      h += share * (p(j, i) + (1 - alpha(j, i)) / alpha(j, i) * (p(j, i) - base(x_axis[i], y_axis[j])));
      a += share * alpha(j, i);
    }
    return (1 - a) * base(x, y) + a * h;
  });
}

Scene blend(std::initializer_list<Scene::Entry> entries) {
  return with(grid("blend", {{"alpha", random({5, 6}, 2, 0.1, 1)}}), entries);
}

Scene even_blend(const char* base, double angle) {
  return blend(
      {{"x", Numbers{0, 2, 4, 6, 8, 10}}, {"y", Numbers{1, 2, 3, 4, 5}}, {"base", base}, {"angle", angle}});
}

TEST(Blend, IsThePapersSurfaceOnEveryBase) {
  EXPECT_LT(miss(blend({}), b_splines), 1e-13);
  EXPECT_LT(miss(blend({{"base", "nurbs"}, {"weights", random({5, 6}, 3, 0.2, 5)}, {"continuity", 1}}),
                 b_splines, 1),
            1e-13);
  EXPECT_LT(miss(blend({{"base", "bezier"}, {"continuity", 4}}), bernsteins, 4), 1e-13);
  for (const double angle : {0.5, 2.0, std::numbers::pi}) {
    EXPECT_LT(miss(even_blend("c-bspline", angle), c_b_splines(angle)), 1e-13) << angle;
  }
}

TEST(Blend, ASmallAngleGivesTheBSpline) { EXPECT_LT(miss(even_blend("c-bspline", 1e-7), b_splines), 1e-13); }

TEST(Blend, AnAlphaOf1GivesEveryNodeAZeroTangent) {
  const Grid nodes{Positions::listed(xs()), Positions::listed(ys())};
  EXPECT_LT(gap(sampled(Surface(blend({{"alpha", 1}})), nodes, Field::dx), Numbers(30)), 1e-14);
}

TEST(Blend, ANodesAlphaChangesItsFourPatchesAlone) {
  const Scene moved = blend({{"alpha", changed(numbers_in(blend({}), "alpha"), 2 * 6 + 3, 0.05)}});
  for (std::size_t k = 0; k < 20; ++k) {
    EXPECT_EQ(gap(blend({}), moved, cell(k % 5, k / 5)) > 1e-13, k == 7 || k == 8 || k == 12 || k == 13) << k;
  }
}

TEST(Blend, RefusesWhatItCannotBlend) {
  EXPECT_EQ(unless_refused(blend({{"alpha", 0}}), "\"alpha\" is 0"), "");
  EXPECT_EQ(unless_refused(blend({{"base", "c-bspline"}}), "even spacing"), "");
  EXPECT_EQ(unless_refused(even_blend("c-bspline", 4), "\"angle\" is 4"), "");
  EXPECT_EQ(unless_refused(blend({{"weights", 2}}), "base nurbs"), "");
  EXPECT_EQ(unless_refused(blend({{"values", changed(random({5, 6}, 1), 8, NAN)}}), "missing at [2, 1]"), "");
  EXPECT_EQ(
      unless_refused({{"scheme", "blend"}, {"base", "bezier"}, {"values", random({2, 17}, 1)}}, "at most 16"),
      "");
}

double apart(const Handles::Point& a, const Handles::Point& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

Scene bumpy(const char* base) { return blend({{"values", random({5, 6, 3}, 5)}, {"base", base}}); }

TEST(Handles, ADragRecoversTheKnotsAndAlpha) {
  for (const char* base : {"bspline", "bezier"}) {
    for (unsigned seed = 0; seed < 10; ++seed) {
      const Array wanted = random({3}, seed, 0.1, 0.9);
      const Scene goal =
          with(bumpy(base), {{"x", changed(Array(xs()), 2, std::lerp(xs()[1], xs()[3], wanted(0)))},
                             {"y", changed(Array(ys()), 1, std::lerp(ys()[0], ys()[2], wanted(1)))},
                             {"alpha", wanted(2)}});
      const Handles::Point target = Handles(goal).position(2, 1);
      const Scene dragged = Handles(bumpy(base)).drag(2, 1, target);
      EXPECT_LT(apart(Handles(dragged).position(2, 1), target), 1e-9) << base << ' ' << seed;

      const Grid nodes{Positions::listed(numbers_in(dragged, "x").to_vector()),
                       Positions::listed(numbers_in(dragged, "y").to_vector())};
      EXPECT_LT(gap(sampled(Surface(dragged), nodes), numbers_in(dragged, "values").to_vector()), 1e-13);
    }
  }
}

TEST(Handles, ATargetOutOfReachGivesTheNearestPlace) {
  const Handles handles(bumpy("bspline"));
  const Handles::Reach reach = handles.reach(3, 2);
  ASSERT_EQ(reach.sheet.size(), 13 * 13);
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Array at = random({3}, seed, -2, 2);
    const Handles::Point target{at(0), at(1), at(2)};
    double nearest = INFINITY;
    for (const Handles::Point& through : reach.sheet) {
      for (double share = 0; share < 4; share += 0.125) {
        const auto on_ray = [&](int c) { return std::lerp(reach.apex[c], through[c], share); };
        nearest = std::min(nearest, apart({on_ray(0), on_ray(1), on_ray(2)}, target));
      }
    }
    EXPECT_LE(apart(Handles(handles.drag(3, 2, target)).position(3, 2), target), nearest + 1e-9) << seed;
  }
}

TEST(Handles, ADragToWhereItIsChangesNothing) {
  const Scene falling = with(bumpy("bspline"), {{"y", Array(ys()).flipped(0)}});
  const Handles handles(falling);
  EXPECT_LT(gap(falling, handles.drag(1, 3, handles.position(1, 3)), Grid::even(30, 30)), 1e-12);
  EXPECT_EQ(handles.node(1, 3)[2], numbers_in(falling, "values")(3, 1, 2));
}

TEST(Handles, AlphaAloneMovesWhereTheKnotsAreNotFree) {
  const Handles heights(blend({{"alpha", 0.5}}));
  const Handles::Point node = heights.node(2, 2);
  const double lift = heights.position(2, 2)[2] - node[2];
  const Scene dragged = heights.drag(2, 2, {9, 9, node[2] + 3 * lift});
  EXPECT_NEAR(numbers_in(dragged, "alpha")(2, 2), 0.25, 1e-14);
  EXPECT_EQ(numbers_in(dragged, "x").to_vector(), xs());
  EXPECT_EQ(numbers_in(heights.drag(2, 2, {0, 0, node[2] - lift}), "alpha")(2, 2), 1);
  EXPECT_EQ(heights.reach(2, 2).sheet.size(), 1);

  const Handles::Reach border = Handles(bumpy("bspline")).reach(0, 2, 4);
  EXPECT_EQ(border.columns, 1);
  EXPECT_EQ(border.rows, 5);
}

TEST(Handles, RefuseWhatHasNone) {
  EXPECT_EQ(unless_refused([] { return Handles(grid("tensor")); }, "scheme blend"), "");
  EXPECT_EQ(unless_refused([] { return Handles(blend({})).position(6, 0); }, "no handle in column 6"), "");
  EXPECT_EQ(unless_refused([] { return Handles(blend({})).drag(0, 0, {NAN, 0, 0}); }, "finite"), "");
}

}  // namespace
}  // namespace taut::test
