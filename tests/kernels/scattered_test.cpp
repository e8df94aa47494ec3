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

TEST_P(OnEachDevice, FloatPositionsGiveWhatTheirDoublesDo) {
  Random random(6);
  const Array heights = random.array({9, 12}, -5, 5);
  const Numbers tenths = tabulated(counting(12), {0}, [](double i, double) { return 0.1 * i; }).to_vector();
  const Scene scenes[] = {{{"values", heights}},
                          {{"values", heights}, {"x", tenths}},
                          {{"values", heights}, {"y", random.axis(9)}, {"scheme", "coons"}}};
  options.outside = Outside::nan;
  for (const Scene& scene : scenes) {
    const Surface surface(scene);
    std::vector<float> pairs;
    for (const double y : awkward_positions(random, surface.nodes(Axis::y))) {
      for (const double x : awkward_positions(random, surface.nodes(Axis::x))) {
        pairs.insert(pairs.end(), {static_cast<float>(x), static_cast<float>(y)});
      }
    }
    const Numbers wide(pairs.begin(), pairs.end());
    const auto sampled = [&]<class T>(T, const auto& positions, std::size_t stride) {
      const std::size_t count = positions.size() / 2;
      std::vector<T> out(count);
      surface.sample(Points{positions.data(), positions.data() + (stride == 1 ? count : 1), count, stride},
                     {{Field::value, out}}, options);
      return Numbers(out.begin(), out.end());
    };
    for (const std::size_t stride : {1, 2}) {
      EXPECT_TRUE(near(sampled(0.0, pairs, stride), sampled(0.0, wide, stride), 0));
      EXPECT_TRUE(near(sampled(0.0F, pairs, stride), sampled(0.0, wide, stride), 2e-6));
    }
  }
}

TEST_P(OnEachDevice, PointsOnTheNodesOfEvenAxesGiveTheirValues) {
  const Numbers drawn = Random(9).numbers(5 * 40, -5, 5);
  const std::vector<float> heights(drawn.begin(), drawn.end());
  for (const auto& [origin, step] : {std::pair(0.0, 1.0), {-3.7, 0.1}, {5e5, 30.0}, {47.3, 1 / 3600.0}}) {
    const Numbers x = tabulated(counting(40), {0}, [o = origin, s = step](double i, double) {
                        return o + s * i;
                      }).to_vector();
    const Surface surface({{"values", Array(heights, {5, 40})}, {"x", x}});
    for (const Precision precision : {Precision::f32, Precision::f64}) {
      EXPECT_EQ(scatter_fields(surface, x, counting(5), {Field::value}, precision)[0],
                Numbers(heights.begin(), heights.end()))
          << step;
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
