// Sweeps, against measures worked out plainly from stored samples.
#include "support/each_device.hpp"
#include "taut/sweep.hpp"

namespace taut::test {
namespace {

class Sweeps : public OnEachDevice {
 protected:
  using enum Measure;

  /// Of heights on ascending axes, by the definitions in docs/sweeps.md.
  Numbers plain_measures(const Surface& surface, const Grid& grid) {
    const auto f =
        sample_fields(surface, grid, {Field::value, Field::dx, Field::dy, Field::dxx, Field::dxy, Field::dyy},
                      Precision::f64);
    const Numbers x = surface.positions(Axis::x, grid.x);
    const Numbers y = surface.positions(Axis::y, grid.y);
    const Numbers& node_x = surface.nodes(Axis::x);
    const Numbers& node_y = surface.nodes(Axis::y);
    const Numbers nodes = sample(surface, listed(node_x, node_y));
    const auto cell = [](const Numbers& all, double at) {
      return std::upper_bound(all.begin() + 1, all.end() - 1, at + 1e-12) - all.begin() - 1;
    };
    const auto weight = [](const Numbers& all, std::size_t i) {
      return (all[1] - all[0]) / (i == 0 || i + 1 == all.size() ? 2 : 1);
    };
    Numbers found{kNaN, kNaN, 0, 0, 0};
    for (std::size_t k = 0; k < f[0].size(); ++k) {
      const std::size_t i = k % x.size();
      const std::size_t j = k / x.size();
      const double* corner = &nodes[cell(node_y, y[j]) * node_x.size() + cell(node_x, x[i])];
      const double low = std::fmin(std::fmin(corner[0], corner[1]),
                                   std::fmin(corner[node_x.size()], corner[node_x.size() + 1]));
      const double high = std::fmax(std::fmax(corner[0], corner[1]),
                                    std::fmax(corner[node_x.size()], corner[node_x.size() + 1]));
      found[0] = std::fmin(found[0], f[0][k]);
      found[1] = std::fmax(found[1], f[0][k]);
      found[2] = std::fmax(found[2], std::fmax(low - f[0][k], f[0][k] - high));
      if (!std::isnan(f[1][k])) {
        found[3] += weight(x, i) * weight(y, j) * std::hypot(1.0, f[1][k], f[2][k]);
        found[4] +=
            weight(x, i) * weight(y, j) * (f[3][k] * f[3][k] + 2 * f[4][k] * f[4][k] + f[5][k] * f[5][k]);
      }
    }
    return found;
  }

  void check(const Scene& scene, const std::vector<Variation>& variations,
             const Grid& grid = Grid::even(36, 13)) {
    for (const Precision precision : {Precision::f64, Precision::f32}) {
      const Sweep all = sweep(scene, variations, grid, {.precision = precision, .run = options});
      const Sweep few = sweep(scene, variations, grid, {{min, max, overshoot}, {}, precision, options});
      for (std::size_t k = 0; k < all.settings.size(); ++k) {
        SCOPED_TRACE(all.describe(k));
        const Numbers expected = plain_measures(Surface(all.scene_at(scene, k)), grid);
        const double tolerance = precision == Precision::f64 ? 1e-12 : 2e-5;
        for (const Setting& found : {all.settings[k], few.settings[k]}) {
          EXPECT_TRUE(near({found[min], found[max], found[overshoot]},
                           {expected[0], expected[1], expected[2]}, tolerance));
        }
        EXPECT_TRUE(near({all.settings[k][area]}, {expected[3]}, tolerance));
        EXPECT_TRUE(near({all.settings[k][energy]}, {expected[4]}, tolerance));
        EXPECT_TRUE(std::isnan(few.settings[k][area]));
      }
    }
  }

  static Scene rough(const char* scheme) {
    return {{"scheme", scheme}, {"values", Random(1).array({5, 6}, 0, 1)}};
  }
};

/// A setting that wrongly took over another's coefficients would differ from the one that is built afresh.
TEST_P(Sweeps, MatchStoredSamplesOfEachScheme) {
  const Variation tension{"tension", {0.8, 3}};
  for (const char* scheme : {"tensor", "coons", "coons-bicubic", "quintic"}) {
    SCOPED_TRACE(scheme);
    check(rough(scheme).set("slopes", "smooth"), {tension});
    check(rough(scheme).set("slopes", "spline"), {tension});
  }
  check(rough("coons").set("tension", "auto"), {{"values.1.2", {0, 2}}});
  check(rough("coons-bicubic"), {{"tension_x.1.2", {1, 9}}, {"blend_tension.1", {1, 4}}});
  check(rough("tensor").set("local", std::vector<Scene>{{{"patch", Numbers{2, 1}}, {"tension", 1}}}),
        {{"local.0.tension", {1.2, 1.5}}});
  check(rough("three-point"), {{"alpha", {0.5, 2}}});
  check(rough("blend").set("base", "nurbs"), {{"weights.2.2", {1, 3}}, {"alpha", {0.3, 0.8}}});
  check(rough("network"), {{"continuity", {1, 3}}});
  check(rough("blend").set("base", "bezier"), {{"continuity", {1, 2}}});
}

TEST_P(Sweeps, TakeTheRimsOfHolesAndLeaveOutTheirInsides) {
  Numbers heights = Random(3).numbers(30, 0, 1);
  heights[8] = heights[23] = kNaN;
  heights[7] = 5;  // On a rim.
  for (const char* scheme : {"tensor", "coons"}) {
    check({{"scheme", scheme}, {"values", Array(heights, {5, 6})}, {"slopes", "smooth"}}, {{"tension", {2}}});
  }
}

TEST_P(Sweeps, SpanTilesAndBands) {
  check(rough("tensor").set("slopes", "smooth"), {{"tension", {2}}}, Grid::even(1031, 3));
  check(rough("tensor").set("slopes", "smooth"), {{"tension", {2}}}, Grid::even(3, 301));
}

TEST_P(Sweeps, MeasureASphereAndATrough) {
  const Sweep found = sweep(sphere(), {}, Grid::even(65, 33), {.run = options});
  EXPECT_NEAR(found.settings[0][area], 4 * std::acos(-1.0), 0.02);
  EXPECT_EQ(found.settings[0][convex_share], 1);
  EXPECT_TRUE(std::isnan(found.settings[0][min]));

  // z = x³ + y², which is convex where x ≥ 0.
  const Numbers nodes{-2, -1, 0, 1, 2};
  const Scene cubic{
      {"x", nodes},
      {"y", nodes},
      {"slopes", "spline"},
      {"values", tabulated(nodes, nodes, [](double x, double y) { return x * x * x + y * y; })}};
  for (const Precision precision : {Precision::f32, Precision::f64}) {
    EXPECT_EQ(sweep(cubic, {}, Grid::even(40, 5), {.precision = precision, .run = options})
                  .settings[0][convex_share],
              0.5);
  }
}

TEST_P(Sweeps, FindTheTensionThatMadeTheReference) {
  Scene scene = rough("tensor").set("slopes", "smooth");
  Numbers x = Random(4).numbers(37, 0, 5);
  const Numbers y{3.9, 3, 0.2, -1};
  Numbers heights = sample(Surface(Scene(scene).set("tension", 3)), listed(x, {3.9, 3, 0.2, 0}));
  heights[5] = kNaN;
  std::string notes;
  options.notify = [&](const std::string& note) { notes += note; };
  const SweepOptions against{.against = Scene{{"x", x}, {"y", y}, {"values", Array(heights, {4, 37})}},
                             .run = options};
  const Sweep found = sweep(scene, {Variation::even("tension", -1, 5, 4)}, Grid::even(2, 2), against);

  EXPECT_NE(notes.find("37 of the reference's 148 nodes lie outside"), std::string::npos);
  EXPECT_NE(found.settings[0].refusal.find("\"tension\" is -1"), std::string::npos);
  EXPECT_TRUE(std::isnan(found.settings[0][rms_error]));
  EXPECT_EQ(found.best, 2U);
  EXPECT_LT(found.settings[2][max_error], 1e-14);
  const Numbers loose = sample(Surface(scene), listed(x, {3.9, 3, 0.2}));
  double squares = 0;
  double worst = 0;
  for (std::size_t k = 0; k < loose.size(); ++k) {
    squares += k == 5 ? 0 : (loose[k] - heights[k]) * (loose[k] - heights[k]);
    worst = std::fmax(worst, std::abs(loose[k] - heights[k]));
  }
  EXPECT_TRUE(near({found.settings[1][rms_error], found.settings[1][max_error]},
                   {std::sqrt(squares / 110), worst}, 1e-14));
}

/// A plane that rises 3 to the east and 4 to the north, over a hundredth of a degree at 60° N.
TEST_P(Sweeps, MeasureInMetresOnTheGround) {
  const Numbers x{0, 0.01};
  const Numbers y{59.995, 60.005};
  constexpr double kEast = 55800;  // Metres in a degree there, on WGS 84.
  constexpr double kNorth = 111412;
  Scene scene{{"x", x}, {"y", y}, {"degrees", true}, {"values", tabulated(x, y, [](double a, double b) {
                                                        return 3 * kEast * a + 4 * kNorth * (b - 60);
                                                      })}};
  const double expected = kEast * kNorth * 1e-4 * std::sqrt(26.0);
  EXPECT_NEAR(sweep(scene, {}, Grid::even(9, 9), {.run = options}).settings[0][area] / expected, 1, 1e-5);
  EXPECT_NEAR(measure(Surface(scene), Grid::even(9, 9), options).area / expected, 1, 1e-5);
}

INSTANTIATE_TEST_SUITE_P(, Sweeps, testing::ValuesIn(test_devices()), testing::PrintToStringParamName());

}  // namespace
}  // namespace taut::test
