#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <glm/trigonometric.hpp>

#include "display/colouring.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

TEST(Colouring, RangesCoverTheSurfaceAndAreNeverEmpty) {
  Session session = shown(bowl());
  EXPECT_EQ(session.colour_range(), (Interval{0, 8}));
  session.display.colouring = Colouring::slope;
  EXPECT_NEAR(session.colour_range().to, glm::degrees(std::atan(std::hypot(4, 4))), 1e-9);
  session.open(heights({0, 1}, {0, 1}, [](double, double) { return 7; }));
  for (const ColouringInfo& each : colourings()) {
    if (applies(each.colouring, session.model())) {
      session.display.colouring = each.colouring;
      EXPECT_LT(session.colour_range().from, session.colour_range().to) << each.name;
    }
  }
}

TEST(Colouring, ARampInterpolatesItsStopsAndClamps) {
  static constexpr std::array<std::uint32_t, 3> kStops = {0xFF0000, 0x00FF00, 0x0000FF};
  constexpr render::ColourRamp kRamp(kStops);
  EXPECT_EQ(ramp_colour(kRamp, 0.25), glm::vec3(0.5, 0.5, 0));
  EXPECT_EQ(ramp_colour(kRamp, 0.5), glm::vec3(0, 1, 0));
  for (const double low : {0.0, -3.0, std::nan("")}) {
    EXPECT_EQ(ramp_colour(kRamp, low), glm::vec3(1, 0, 0));
  }
  for (const double high : {1.0, 7.0}) {
    EXPECT_EQ(ramp_colour(kRamp, high), glm::vec3(0, 0, 1));
  }
}

}  // namespace

}  // namespace taut::viewer::test
