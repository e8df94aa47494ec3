// What the schemes promise, on random data.
#include "support/each_device.hpp"

namespace taut::test {
namespace {

constexpr std::array kSchemes{"tensor", "coons", "coons-bicubic"};

Scene random_grid(Random& random, const char* scheme) {
  const std::size_t nx = random.count(2, 9);
  const std::size_t ny = random.count(2, 7);
  return {{"scheme", scheme},
          {"x", random.axis(nx)},
          {"y", random.axis(ny)},
          {"values", random.array({ny, nx}, -5, 5)}};
}

/// `steps` positions to a span, the nodes among them.
Numbers refined(const Numbers& nodes, int steps) {
  Numbers all;
  for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
    for (int k = 0; k < steps; ++k) {
      all.push_back(nodes[i] + (nodes[i + 1] - nodes[i]) * k / steps);
    }
  }
  all.push_back(nodes.back());
  return all;
}

TEST_P(OnEachDevice, InterpolatesToTheLastBit) {
  Random random(1);
  for (const char* scheme : kSchemes) {
    for (const char* slopes : {"bounded", "smooth", "spline"}) {
      const Scene scene =
          random_grid(random, scheme).set("slopes", slopes).set("tension", random.number(0.8, 9));
      const Surface surface(scene);
      const Grid nodes = listed(surface.nodes(Axis::x), surface.nodes(Axis::y));
      const Numbers values = scene.find("values")->numbers()->to_vector();
      const std::vector<float> rounded(values.begin(), values.end());
      EXPECT_TRUE(near(sample(surface, nodes), values, 0)) << scheme << " " << slopes;
      EXPECT_TRUE(
          near(sample(surface, nodes, Field::value, Precision::f32), {rounded.begin(), rounded.end()}, 0))
          << scheme << " " << slopes;
    }
  }
}

TEST_P(OnEachDevice, IsSmoothAcrossPatchBorders) {
  Random random(2);
  for (const char* scheme : kSchemes) {
    for (const std::string slopes : {"bounded", "spline"}) {
      Scene scene = random_grid(random, scheme).set("slopes", slopes).set("tension", 3);
      const Surface surface(scene);
      const auto beside = [&](double step) {
        const auto moved = [&](Axis axis) {
          Numbers positions = refined(surface.nodes(axis), 3);
          std::for_each(positions.begin() + 1, positions.end() - 1,
                        [&](double& position) { position += step; });
          return positions;
        };
        return sample_fields(surface, listed(moved(Axis::x), moved(Axis::y)),
                             {Field::value, Field::dx, Field::dy, Field::dxx, Field::dyy}, Precision::f64);
      };
      const auto before = beside(-1e-10);
      const auto after = beside(1e-10);
      const int count = slopes == "spline" && scheme == kSchemes[0] ? 5 : 3;
      for (int k = 0; k < count; ++k) {
        EXPECT_TRUE(near(before[k], after[k], 1e-7)) << scheme << " " << slopes << " " << k;
      }
    }
  }
}

TEST_P(OnEachDevice, HighTensionGivesBilinearPatches) {
  Random random(3);
  for (const char* scheme : kSchemes) {
    Scene scene = random_grid(random, scheme).set("slopes", "smooth").set("tension", 1e7);
    if (scheme == kSchemes[2]) {
      scene.set("blend_tension", 1e7);
    }
    const Surface surface(scene);
    const Array& z = *scene.find("values")->numbers();
    // Cubic blending functions bend the inside of a `coons` patch, but not its edges or its middle lines.
    const Numbers x = refined(surface.nodes(Axis::x), 5);
    const int steps_y = scheme == kSchemes[1] ? 2 : 5;
    const Numbers y = refined(surface.nodes(Axis::y), steps_y);
    const Array bilinear = tabulated(counting(x.size()), counting(y.size()), [&](double column, double row) {
      const double i = std::min(std::floor(column / 5), z.shape()[1] - 2.0);
      const double j = std::min(std::floor(row / steps_y), z.shape()[0] - 2.0);
      return std::lerp(std::lerp(z(j, i), z(j, i + 1), column / 5 - i),
                       std::lerp(z(j + 1, i), z(j + 1, i + 1), column / 5 - i), row / steps_y - j);
    });
    EXPECT_TRUE(near(sample(surface, listed(x, y)), bilinear.to_vector(), 1e-5)) << scheme;
  }
}

TEST_P(OnEachDevice, NeverOvershootsRoughData) {
  constexpr int kSteps = 6;
  for (unsigned seed = 0; seed < 24; ++seed) {
    Random random(seed);
    Scene scene = random_grid(random, "tensor");
    const Array::Shape shape = scene.find("values")->numbers()->shape();
    // Spikes, or steps and flats, on a plateau. All are exact in f32.
    Numbers heights = random.numbers(shape[0] * shape[1], -1, 1);
    for (double& height : heights) {
      height =
          static_cast<float>(seed % 2 == 0 ? 1000 * std::pow(height, 7) : 731.3 + 0.7 * std::round(height));
    }
    const Array z(heights, shape);
    scene.set("values", z);
    if (seed % 3 == 0) {
      scene.set("tension_x", random.array({shape[1] - 1}, 1, 20))
          .set("tension_y", random.array({shape[0] - 1}, 1, 3));
    }
    const Surface surface(scene);
    const Numbers x = refined(surface.nodes(Axis::x), kSteps);
    const Numbers y = refined(surface.nodes(Axis::y), kSteps);
    const auto [least, most] = std::ranges::minmax(heights);
    for (const Numbers& found : {sample(surface, listed(x, y), Field::value, Precision::f32),
                                 scatter_fields(surface, x, y, {Field::value}, Precision::f32)[0]}) {
      for (std::size_t k = 0; k < found.size(); ++k) {
        const std::size_t i = std::min(k % x.size() / kSteps, shape[1] - 2);
        const std::size_t j = std::min(k / x.size() / kSteps, shape[0] - 2);
        const auto [low, high] = std::minmax({z(j, i), z(j, i + 1), z(j + 1, i), z(j + 1, i + 1)});
        const double rounding =
            low == high ? 0 : 4 * std::numeric_limits<float>::epsilon() * std::max(-low, high);
        ASSERT_GE(found[k], std::max(low - rounding, least)) << "seed " << seed << ", sample " << k;
        ASSERT_LE(found[k], std::min(high + rounding, most)) << "seed " << seed << ", sample " << k;
      }
    }
  }
}

TEST_P(OnEachDevice, IsTheSameFlippedOrTransposed) {
  for (unsigned seed = 0; seed < 9; ++seed) {
    Random random(seed);
    Scene scene = random_grid(random, kSchemes[seed % 3]).set("slopes", seed < 6 ? "bounded" : "spline");
    const Array& x = *scene.find("x")->numbers();
    const Array& y = *scene.find("y")->numbers();
    const Array& z = *scene.find("values")->numbers();
    const Array along_x =
        random.array(seed % 3 == 0 ? Array::Shape{x.size() - 1} : Array::Shape{y.size(), x.size() - 1}, 1, 4);
    const Array found(sample(Surface(Scene(scene).set("tension_x", along_x)), Grid::even(19, 11)), {11, 19});

    const Array turned = along_x.rank() == 1 ? along_x.flipped(0) : along_x.flipped(0).flipped(1);
    const Surface flipped(Scene(scene)
                              .set("x", x.flipped(0))
                              .set("y", y.flipped(0))
                              .set("values", z.flipped(0).flipped(1))
                              .set("tension_x", turned));
    EXPECT_TRUE(near(sample(flipped, Grid::even(19, 11)), found.flipped(0).flipped(1).to_vector(), 1e-13))
        << seed;

    if (seed != 8) {  // There the twists are splines along x, under tensions that differ from row to row.
      const Surface transposed(Scene(scene)
                                   .set("x", y)
                                   .set("y", x)
                                   .set("values", z.transposed(0, 1))
                                   .set("tension_y", along_x.transposed(0, along_x.rank() - 1)));
      EXPECT_TRUE(near(sample(transposed, Grid::even(11, 19)), found.transposed(0, 1).to_vector(), 1e-13))
          << seed;
    }
  }
}

TEST_P(OnEachDevice, KeepsItsAccuracyInAnyUnits) {
  Random random(5);
  const Array z = random.array({5, 6}, -1, 1);
  const Numbers expected = sample(Surface(z), Grid::even(23, 13));
  for (const double unit : {1e-25, 1e25}) {
    const auto scaled = [&](std::size_t count) {
      return tabulated(counting(count), {0}, [&](double i, double) { return i * unit; }).to_vector();
    };
    EXPECT_TRUE(
        near(sample(Surface(z, scaled(6), scaled(5)), Grid::even(23, 13), Field::value, Precision::f32),
             expected, 1e-6));
  }
}

}  // namespace
}  // namespace taut::test
