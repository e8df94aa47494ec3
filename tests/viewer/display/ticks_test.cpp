#include <gmock/gmock.h>

#include "display/ticks.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

using testing::ElementsAre;

TEST(Ticks, AreRoundAndKeepTheirDigits) {
  EXPECT_THAT(ticks({94, 195}, 5), ElementsAre(100, 150));
  EXPECT_THAT(ticks({-1, 1}, 4), ElementsAre(-1, -0.5, 0, 0.5, 1));
  EXPECT_THAT(ticks({3, 3}, 4), ElementsAre());
  EXPECT_EQ(tick_label(5394940, 20), "5394940");
  EXPECT_EQ(tick_label(0.30000000000000004, 0.1), "0.3");
  EXPECT_EQ(tick_label(1.5e-7, 5e-8), "1.5e-07");
}

}  // namespace

}  // namespace taut::viewer::test
