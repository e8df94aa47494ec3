// Scattered points in bulk, where the CPU takes them a vector at a time.
#include "support/each_device.hpp"

namespace taut::test {
namespace {

/// Random ones, with knots, both ends, a place outside and a NaN among them.
Numbers awkward_positions(Random& random, const Numbers& nodes) {
  Numbers positions = random.numbers(9, nodes.front(), nodes.back());
  positions.insert(positions.begin() + 3, {nodes.front(), nodes[1], nodes.back(), nodes.back() + 1, kNaN});
  return positions;
}

TEST_P(OnEachDevice, ScatteredPointsMatchTheGridThatTheyLieOn) {
  Random random(5);
  Numbers heights = random.numbers(30, -5, 5);
  heights[14] = kNaN;
  const auto rough = [&](const char* scheme) {
    return Scene{{"scheme", scheme}, {"values", random.array({5, 6}, -5, 5)}};
  };
  const Scene scenes[] = {
      rough("coons").set("tension_x", random.array({5, 5}, 1, 4)).set("values", Array(heights, {5, 6})),
      rough("coons-bicubic")
          .set("tension_y", random.array({4, 6}, 1, 4))
          .set("values", random.array({5, 6, 3}, 0, 1)),
      rough("quintic").set("tension", 2),
      rough("network"),
      rough("three-point").set("alpha", 2),
      rough("blend"),
      {{"scheme", "nurbs"}, {"points", random.array({4, 8, 3}, 0, 1)}, {"degree", Numbers{6, 2}}},
      {{"values", random.array({5, 6}, -5, 5)}},
      {{"values", Array(heights, {5, 6})}, {"x", random.axis(6)}, {"y", random.axis(5)}, {"tension_y", 3}},
      {{"scheme", "nurbs"},
       {"points", random.array({5, 6, 3}, 0, 1)},
       {"weights", random.array({5, 6}, 1, 2)}}};
  for (const Scene& scene : scenes) {
    const Surface surface(scene);
    const Numbers xs = awkward_positions(random, surface.nodes(Axis::x));
    const Numbers ys = awkward_positions(random, surface.nodes(Axis::y));
    for (const Outside outside : {Outside::nan, Outside::clamp}) {
      options.outside = outside;
      for (const std::vector<Field>& fields :
           {std::vector{Field::value}, {Field::dy, Field::normal}, {Field::value, Field::dxx, Field::dxy}}) {
        const auto expected = sample_fields(surface, listed(xs, ys), fields, Precision::f64);
        for (const auto& [precision, tolerance] :
             {std::pair(Precision::f64, 1e-12), {Precision::f32, 2e-5}}) {
          const auto found = scatter_fields(surface, xs, ys, fields, precision);
          for (std::size_t k = 0; k < fields.size(); ++k) {
            EXPECT_TRUE(near(found[k], expected[k], tolerance))
                << surface.scheme() << " " << name_of(fields[k]);
          }
        }
      }
    }
  }
}

TEST_P(OnEachDevice, ACurvesPointsDoNotDependOnTheirOrder) {
  Random random(7);
  for (const Array::Shape& shape : {Array::Shape{4}, {4, 2}, {4, 3}}) {
    const Surface curve({{"scheme", "quintic-curve"}, {"values", random.array(shape, 0, 1)}, {"tension", 2}});
    // In order, most vectors of them lie on the spans of the vector before.
    Numbers x = random.numbers(150, 0, 3);
    std::ranges::sort(x);
    for (const Field field : {Field::value, Field::curvature}) {
      Numbers singly;
      for (const double position : x) {
        std::ranges::copy(sample(curve, {Positions::listed({position})}, field), std::back_inserter(singly));
      }
      EXPECT_EQ(sample(curve, {Positions::listed(x)}, field), singly);
    }
  }
}

TEST_P(OnEachDevice, APointsSampleDoesNotDependOnItsCompany) {
  Random random(6);
  const Surface surface(random.array({7, 7}, 0, 1));
  const Numbers x = random.numbers(150, 0, 6);
  const Numbers y{2.7};
  const Numbers together = scatter_fields(surface, x, y, {Field::value}, Precision::f32)[0];
  for (const std::size_t k : {0, 63, 64, 149}) {
    EXPECT_EQ(scatter_fields(surface, {x[k]}, y, {Field::value}, Precision::f32)[0][0], together[k]);
  }
}

}  // namespace
}  // namespace taut::test
