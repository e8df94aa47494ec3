// Missing values, and positions that have no sample.
#include "support/each_device.hpp"

namespace taut::test {
namespace {

/// Whether a position lies on a node that has a value, or in or on a cell that has all four.
bool has_sample(const Array& z, double x, double y) {
  bool found = x == std::floor(x) && y == std::floor(y) && !std::isnan(z(y, x));
  for (std::size_t j = 0; j + 1 < z.shape()[0]; ++j) {
    for (std::size_t i = 0; i + 1 < z.shape()[1]; ++i) {
      const bool inside = i <= x && x <= i + 1 && j <= y && y <= j + 1;
      found = found || (inside && !std::isnan(z(j, i) + z(j, i + 1) + z(j + 1, i) + z(j + 1, i + 1)));
    }
  }
  return found;
}

TEST_P(OnEachDevice, AHoleNeverGrows) {
  const auto plane = [](double x, double y) { return x + 2 * y; };
  unsigned seed = 0;
  for (const char* scheme : {"tensor", "coons", "coons-bicubic"}) {
    for (const char* slopes : {"bounded", "smooth", "spline"}) {
      Random random(++seed);
      const Array z = tabulated(counting(9), counting(8), [&](double x, double y) {
        return random.number(0, 1) < 0.2 ? kNaN : plane(x, y);
      });
      const Surface surface(Scene{{"scheme", scheme}, {"slopes", slopes}, {"values", z}});
      const Grid grid = Grid::even(33, 15);
      const Numbers x = surface.positions(Axis::x, grid.x);
      const Numbers y = surface.positions(Axis::y, grid.y);
      const Numbers expected = tabulated(x, y, [&](double u, double v) {
                                 return has_sample(z, u, v) ? plane(u, v) : kNaN;
                               }).to_vector();
      EXPECT_TRUE(surface.has_holes());
      EXPECT_TRUE(near(sample(surface, grid), expected, 1e-14)) << scheme << " " << slopes;
      EXPECT_TRUE(near(sample(surface, grid, Field::value, Precision::f32), expected, 1e-6))
          << scheme << " " << slopes;
      const auto scattered =
          scatter_fields(surface, x, y, {Field::value, Field::normal, Field::dy}, Precision::f64);
      EXPECT_TRUE(near(scattered[0], expected, 1e-14)) << scheme << " " << slopes;
      EXPECT_TRUE(near(sample(surface, grid, Field::normal), scattered[1], 1e-13)) << scheme << " " << slopes;
      EXPECT_TRUE(near(sample(surface, grid, Field::dy), scattered[2], 1e-13)) << scheme << " " << slopes;
    }
  }
}

TEST_P(OnEachDevice, APointThatLacksACoordinateIsMissing) {
  Numbers points = Random(1).numbers(3 * 3 * 3, 0, 1);
  points[1] = kNaN;
  const Surface surface(Array(points, {3, 3, 3}));
  EXPECT_TRUE(near(at(surface, 0.5, 0.5), {kNaN, kNaN, kNaN}, 0));
  EXPECT_TRUE(near(at(surface, 0, 0), {kNaN, kNaN, kNaN}, 0));
  EXPECT_TRUE(near(at(surface, 1, 0), {points[3], points[4], points[5]}, 0));
}

TEST_P(OnEachDevice, TreatsPositionsOutsideAsAsked) {
  for (const char* scheme : {"tensor", "coons"}) {
    const Surface surface(
        Scene{{"scheme", scheme}, {"values", tabulated(counting(4), counting(3), std::plus())}});
    const Numbers x{-1, 0.5, kNaN, 7};
    const Numbers y{1, 2.5};
    options.outside = Outside::error;
    EXPECT_TRUE(refuses([&] { return sample(surface, listed(x, {1})); }, {"x = -1", "0 to 3"}));
    EXPECT_TRUE(refuses([&] { return scatter_fields(surface, {1}, y, {Field::value}, Precision::f32); },
                        {"point 1", "y = 2.5"}));
    for (const auto& [outside, expected] :
         {std::pair(Outside::clamp, Numbers{1, 1.5, kNaN, 4, 2, 2.5, kNaN, 5}),
          {Outside::nan, Numbers{kNaN, 1.5, kNaN, kNaN, kNaN, kNaN, kNaN, kNaN}}}) {
      options.outside = outside;
      EXPECT_TRUE(near(sample(surface, listed(x, y)), expected, 1e-15));
      EXPECT_TRUE(near(scatter_fields(surface, x, y, {Field::value}, Precision::f64)[0], expected, 1e-15));
    }
    EXPECT_TRUE(near(at(surface, 1, 9, Field::dxx), {kNaN}, 0));
    EXPECT_TRUE(near(at(surface, 9, 1, Field::dy), {kNaN}, 0));
  }
}

TEST_P(OnEachDevice, ARangePassesOverWhatIsMissing) {
  const Surface surface(Array(Numbers{kNaN, 2, 3, 4, 5, 9}, {2, 3}));
  options.memory_budget = 4096;
  for (const Precision precision : {Precision::f32, Precision::f64}) {
    EXPECT_TRUE((surface.range(Grid::even(61, 37), Field::value, precision, options) == Interval{2, 9}));
    EXPECT_TRUE(std::isnan(surface.range(listed({0.5}, {0.5}), Field::value, precision, options).from));
  }
}

}  // namespace
}  // namespace taut::test
