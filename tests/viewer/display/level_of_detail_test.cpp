#include <gmock/gmock.h>

#include "display/level_of_detail.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

TEST(LodController, SettlesWhereTheMachineKeepsUp) {
  for (const double samples_per_second : {2e6, 2e7, 2e8, 2e10}) {
    LodController lod;
    const auto cost = [&](LevelOfDetail detail) {
      return static_cast<double>(detail.side * detail.side) / samples_per_second;
    };
    for (int frame = 0; frame < 20; ++frame) {
      lod.record(lod.interactive_level(4096), cost(lod.interactive_level(4096)));
    }
    const LevelOfDetail settled = lod.interactive_level(4096);
    EXPECT_LT(cost(settled), 1.0 / 30);
    EXPECT_TRUE(settled.side == 4096 || cost(settled) > 1.0 / 90);
    EXPECT_LE(lod.interactive_level(128).side, 128);
  }
}

}  // namespace

}  // namespace taut::viewer::test
