// Holds an evaluator against Surface::sample, wherever it runs.
#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "schemes/support.hpp"
#include "taut/evaluator.hpp"

namespace taut::test {

/// All that an evaluator says of one position.
template <class T>
struct Evaluation {
  double x;
  double y;
  T height;
  Vector3<T> point;
  PointJet<T> jet;

  TAUT_HOST_DEVICE void take(const Evaluator<T>& e) {
    height = e.height(x, y);
    point = e.point(x, y);
    jet = e.jet(x, y);
  }
};

/// Every scheme, and then what else an evaluator treats in a way of its own.
inline std::vector<NamedScene> scenes_to_evaluate() {
  const Scene nurbs{{"scheme", "nurbs"}, {"points", random({9, 8, 3}, 1)}};
  const Scene loop{{"polygon", Array(Numbers{0.1, 0.05, 0.9, 0.2, 0.45, 0.95}, {3, 2})}};
  const Scene heights{{"values", random({5, 6}, 2)}};
  const Array lone_node(Numbers{1, 2, NAN, NAN, 3, 5, NAN, 7, 4, 6, NAN, NAN}, {3, 4});
  std::vector<NamedScene> scenes = test_scenes();
  scenes.insert(
      scenes.end(),
      {{"tensor_points", {{"values", random({4, 5, 3}, 3)}}},
       {"lone_node", {{"values", lone_node}}},
       {"degrees", with(heights, {{"degrees", true}, {"y", Numbers{60, 55, 50, 45, 40}}})},
       {"rotated", with(heights, {{"transform", Array(Numbers{0.8, -0.6, 10, 0.6, 0.8, 40}, {2, 3})}})},
       {"polynomial_nurbs", nurbs},
       {"rational_heights",
        {{"scheme", "nurbs"},
         {"degree", Numbers{3, 3}},
         {"points", random({5, 6}, 4)},
         {"weights", random({5, 6}, 5, 0.5, 2)}}},
       {"degree_7", with(nurbs, {{"degree", Numbers{7, 2}}})},
       {"trimmed", with(nurbs, {{"trim", std::vector{loop}}})}});
  return scenes;
}

/// The nodes, random positions within and beyond them, and those that are no number.
inline Numbers positions_to_evaluate(const Surface& surface, Axis axis) {
  const auto [from, to] = surface.domain(axis);
  Numbers positions = surface.nodes(axis);
  if (positions.size() > 1) {
    const Numbers others = random({7}, axis == Axis::x ? 6 : 7, from, to).to_vector();
    positions.insert(positions.end(), others.begin(), others.end());
    positions.insert(positions.end(), {from - 1, INFINITY, NAN});
  }
  return positions;
}

/// `pick(evaluation)` must give that field: in z, for heights.
template <class T, class Pick>
void expect_field(const Surface& surface, const std::vector<Evaluation<T>>& found, Field field, Pick pick) {
  const std::size_t components = surface.dimension();
  Numbers pairs;
  Numbers numbers;
  for (const Evaluation<T>& one : found) {
    const Vector3<T> v = pick(one);
    const Numbers all = components == 1 ? Numbers{v.z} : Numbers{v.x, v.y, v.z};
    numbers.insert(numbers.end(), all.begin(), all.begin() + components);
    pairs.insert(pairs.end(), {one.x, one.y});
  }
  std::vector<T> expected(numbers.size());
  surface.sample(Points{pairs.data(), pairs.data() + 1, found.size(), 2}, {{field, expected}},
                 {.device = Device::cpu(), .outside = Outside::clamp});
  double size = 0;
  for (const T number : expected) {
    size = std::fmax(size, std::abs(number));
  }
  const double rounding = sizeof(T) == sizeof(double) ? 1e-12 : field == Field::value ? 1e-5 : 1e-3;
  EXPECT_LE(gap(numbers, {expected.begin(), expected.end()}), rounding * size) << name_of(field);
}

/// `evaluate(surface, evaluations)` fills each one in.
template <class T, class Evaluate>
void expect_samples_of_every_scheme(Evaluate evaluate) {
  for (const auto& [name, scene] : scenes_to_evaluate()) {
    SCOPED_TRACE(name);
    const Surface surface(scene);
    std::vector<Evaluation<T>> found;
    for (const double y : positions_to_evaluate(surface, Axis::y)) {
      for (const double x : positions_to_evaluate(surface, Axis::x)) {
        found.push_back({x, y});
      }
    }
    evaluate(surface, found);
    using One = const Evaluation<T>&;
    expect_field(surface, found, Field::value, [](One one) { return one.point; });
    expect_field(surface, found, Field::value, [](One one) {
      return Vector3<T>{one.point.x, one.point.y, one.height};
    });
    expect_field(surface, found, Field::value, [](One one) { return one.jet.value; });
    expect_field(surface, found, Field::dx, [](One one) { return one.jet.dx; });
    expect_field(surface, found, Field::dxx, [](One one) { return one.jet.dxx; });
    if (!surface.is_curve()) {
      expect_field(surface, found, Field::dy, [](One one) { return one.jet.dy; });
      expect_field(surface, found, Field::dxy, [](One one) { return one.jet.dxy; });
      expect_field(surface, found, Field::dyy, [](One one) { return one.jet.dyy; });
    }
  }
}

}  // namespace taut::test
