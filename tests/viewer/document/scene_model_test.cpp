#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "document/scene_model.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

using testing::ElementsAre;

TEST(IndexCoords, MeetEveryNodeOrNothingElse) {
  for (const int last : {1, 2, 7, 63, 127, 128, 3600}) {
    const Numbers coords = node_aligned_coords(last, 128);
    ASSERT_EQ(coords.size(), 128);
    EXPECT_EQ(coords.front(), 0);
    EXPECT_EQ(coords.back(), last);
    EXPECT_EQ(std::ranges::adjacent_find(coords, std::greater_equal()), coords.end());
    EXPECT_EQ(std::ranges::count_if(coords, [](double coord) { return coord == std::round(coord); }),
              std::min(last + 1, 128));
  }
}

TEST(ModelPart, OvershootIsSignedAndAbsentFromBoundedSlopes) {
  const Numbers us = {1.5, 2.5, 3.5};
  const Numbers vs = {0.5};
  const Numbers smooth = SceneModel(cliff()).parts()[0].overshoot(us, vs);
  EXPECT_LT(smooth[0], -1);
  EXPECT_EQ(smooth[1], 0);
  EXPECT_NEAR(smooth[2], -smooth[0], 1e-9);
  EXPECT_THAT(SceneModel(cliff().set("slopes", "bounded")).parts()[0].overshoot(us, vs),
              ElementsAre(0, 0, 0));
}

}  // namespace

}  // namespace taut::viewer::test
