#include "display/probe.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;

TEST(Probe, ReadsTheBottomOfTheBowl) {
  const std::vector<ProbeReading> all = readings(SceneModel(bowl()), {0, {2, 1}});
  const auto of = [&](const char* name) {
    return std::ranges::find(all, name, &ProbeReading::name)->numbers;
  };
  EXPECT_THAT(of("Position"), ElementsAre(0, 0));
  EXPECT_NEAR(of("Normal")[2], 1, 1e-12);
  EXPECT_THAT(of("Gaussian"), ElementsAre(DoubleNear(4, 1e-9)));
  EXPECT_THAT(of("Mean"), ElementsAre(DoubleNear(2, 1e-9)));
}

TEST(Probe, ASectionRunsThroughTheLocationBesideTheNearestData) {
  const CrossSection cut = cross_section(SceneModel(bowl()), {0, {2.75, 1}}, Axis::y);
  EXPECT_EQ(cut.plane, glm::ivec2(1, 2));
  for (const glm::dvec3 point : cut.cut) {
    EXPECT_NEAR(point.z, 0.75 * 0.75 + point.y * point.y, 1e-12);
  }
  ASSERT_EQ(cut.data.size(), 4);
  EXPECT_EQ(cut.data.back(), glm::dvec3(1, 2, 5));
}

}  // namespace
}  // namespace taut::viewer::test
