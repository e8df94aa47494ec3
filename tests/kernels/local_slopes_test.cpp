// Tiles that make their own slopes must give the bits that a stored net gives.
#include "support/each_device.hpp"

namespace taut::test {
namespace {

class LocalSlopes : public OnEachDevice {
 protected:
  /// Positions that turn back are sampled from a stored net, so one more row does that and is then dropped.
  [[nodiscard]] Numbers from_stored_net(const Surface& surface, const Numbers& x, Numbers y, Field field,
                                        Precision precision) const {
    y.push_back(y.front());
    const Grid grid = listed(x, y);
    EXPECT_FALSE(grid.y.is_monotone());
    Numbers samples = sample(surface, grid, field, precision);
    samples.resize(samples.size() / y.size() * (y.size() - 1));
    return samples;
  }

  void expect_same_bits(const Surface& surface, const Numbers& x, const Numbers& y, Field field,
                        Precision precision) const {
    const Grid grid = listed(x, y);
    EXPECT_TRUE(grid.x.is_monotone() && grid.y.is_monotone());
    EXPECT_TRUE(
        near(sample(surface, grid, field, precision), from_stored_net(surface, x, y, field, precision), 0))
        << name_of(field) << " at " << x.size() << " by " << y.size();
  }
};

std::vector<TestDevice> cpu_targets() {
  std::vector<TestDevice> targets = test_devices();
  std::erase_if(targets, [](const TestDevice& target) { return target.device != Device::cpu(); });
  return targets;
}

INSTANTIATE_TEST_SUITE_P(, LocalSlopes, testing::ValuesIn(cpu_targets()),
                         [](const auto& target) { return target.param.name; });

/// `scale` to a span, on average.
Numbers spread(const Surface& surface, Axis axis, double scale) {
  const Numbers& nodes = surface.nodes(axis);
  Numbers positions = counting(std::max<std::size_t>(2, std::lround(scale * (nodes.size() - 1)) + 1));
  const double last = positions.back();
  for (double& position : positions) {
    position = std::lerp(nodes.front(), nodes.back(), position / last);
  }
  return positions;
}

Scene random_scene(Random& random, std::size_t nx, std::size_t ny) {
  const auto sometimes = [&] { return random.count(0, 2) == 0; };
  Numbers heights = random.numbers(nx * ny, -5, 5);
  if (sometimes()) {
    std::ranges::transform(heights, heights.begin(), [](double z) { return std::round(z / 4); });
  }
  for (std::size_t holes = sometimes() ? nx * ny / 20 : 0; holes > 0; --holes) {
    heights[random.count(0, nx * ny - 1)] = kNaN;
  }
  const std::vector<float> narrow(heights.begin(), heights.end());
  const Array::Shape shape = sometimes() ? Array::Shape{nx, ny} : Array::Shape{ny, nx};
  const Array values = sometimes() ? Array(heights, shape) : Array(narrow, shape);
  Scene scene{{"values", shape[0] == ny ? values : values.transposed(0, 1)},
              {"slopes", sometimes() ? "smooth" : "bounded"}};
  for (const auto& [axis, nodes] : {std::pair("x", nx), {"y", ny}}) {
    if (sometimes()) {
      Numbers uneven = random.axis(nodes);
      if (sometimes()) {
        std::ranges::reverse(uneven);
      }
      scene.set(axis, uneven);
    }
    if (sometimes()) {
      scene.set(std::string("tension_") + axis, random.numbers(nodes - 1, 0.5, 4));
    }
  }
  return scene;
}

TEST_P(LocalSlopes, MatchTheStoredNetOnAnyGrid) {
  Random random(11);
  constexpr std::array kScales{0.4, 1.0, 1.3, 2.0, 2.0, 3.0, 4.0, 8.0};
  for (int round = 0; round < 80; ++round) {
    SCOPED_TRACE(round);
    const Surface surface(random_scene(random, random.count(2, 70), random.count(4, 9)));
    Numbers x = spread(surface, Axis::x, kScales[round % kScales.size()]);
    Numbers y = spread(surface, Axis::y, random.number(1, 4));
    if (round % 5 == 0) {
      std::ranges::reverse(x);
    }
    if (round % 7 == 0) {
      std::ranges::reverse(y);
    }
    for (const Precision precision : {Precision::f32, Precision::f64}) {
      for (const Field field : {Field::value, std::array{Field::dx, Field::dxy, Field::normal}[round % 3]}) {
        expect_same_bits(surface, x, y, field, precision);
      }
    }
  }
}

TEST_P(LocalSlopes, MatchTheStoredNetRoundAClosedAxis) {
  const Numbers drawn = Random(2).numbers(6 * 36, 0, 1);
  const Array values = tabulated(counting(37), counting(7), [&](double x, double y) {
    return drawn[std::lround(y) % 6 * 36 + std::lround(x) % 36];
  });
  for (const char* closed : {"x", "y", "xy"}) {
    const Surface surface({{"values", values}, {"closed", closed}});
    expect_same_bits(surface, spread(surface, Axis::x, 2), spread(surface, Axis::y, 3), Field::value,
                     Precision::f32);
  }
}

TEST_P(LocalSlopes, DoNotDependOnTheTilesOrTheThreads) {
  const Surface surface({{"values", Random(3).array({40, 1500}, 0, 1)}});
  const Numbers x = spread(surface, Axis::x, 2);
  const Numbers y = spread(surface, Axis::y, 2);
  for (const unsigned threads : {1U, 2U}) {
    options.threads = threads;
    expect_same_bits(surface, x, y, Field::value, Precision::f32);
  }
}

TEST_P(LocalSlopes, StreamTheSameBitsAtAnyAlignment) {
  constexpr std::size_t kWidth = 4099;
  constexpr std::size_t kHeight = 1030;  // Over 16 MB in all, so every way to store is tried.
  const Surface surface({{"values", Random(4).array({300, 1400}, 0, 1)}});
  const Grid grid = Grid::even(kWidth, kHeight);
  std::vector<float> in_bands(kWidth * kHeight);
  for (std::size_t row = 0; row < kHeight; row += 103) {
    surface.sample({grid.x, grid.y.slice(row, 103)},
                   {{Field::value, std::span(in_bands).subspan(row * kWidth, 103 * kWidth)}}, options);
  }
  for (const std::size_t pitch : {kWidth, std::size_t{4112}}) {
    std::vector<float> whole(3 + pitch * kHeight, -777);
    surface.sample(grid, {{Field::value, std::span(whole).subspan(3), pitch}}, options);
    for (std::size_t row = 0; row < kHeight; ++row) {
      const float* found = &whole[3 + row * pitch];
      ASSERT_TRUE(std::equal(found, found + kWidth, &in_bands[row * kWidth])) << row;
      ASSERT_EQ(std::count(found + kWidth, found + pitch, -777), pitch - kWidth) << row;
    }
  }
}

}  // namespace
}  // namespace taut::test
