#include <gmock/gmock.h>

#include <cmath>

#include "interaction/session.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

using testing::ElementsAre;

TEST(SweepAnimation, MeasuresEachValueAndLeavesNoEdit) {
  Session session = shown(cliff());
  session.play(session.bindings().front(), {1, 50});
  const std::vector<SweepAnimation::Keyframe> unplayed = session.sweep()->keyframes();
  EXPECT_FALSE(unplayed.back().measures);
  for (std::size_t k = 1; k < unplayed.size(); ++k) {
    session.advance_sweep();
  }
  EXPECT_THAT(numbers(session.model().scene(), "tension"), ElementsAre(50));
  double last = 100;
  for (const SweepAnimation::Keyframe& keyframe : session.sweep()->keyframes()) {
    const double overshoot = keyframe.measures.value_or(Measures()).overshoot;
    EXPECT_LT(overshoot, last) << keyframe.value;
    last = overshoot;
  }
  session.stop_sweep(false);
  EXPECT_FALSE(session.model().scene().contains("tension"));
  EXPECT_FALSE(session.document().can_undo());
}

TEST(SweepAnimation, LeavesAGapWhereTheSchemeRefusesAndCanBeKept) {
  Session session = shown(cliff().set("slopes", "spline"));
  session.play(session.bindings().front(), {0.6, 2});
  EXPECT_TRUE(std::isnan(session.sweep()->current().measures->energy));
  for (int k = 0; k < 20; ++k) {
    session.advance_sweep();
  }
  session.stop_sweep(true);
  EXPECT_THAT(numbers(session.document().committed().scene(), "tension"),
              ElementsAre(session.sweep()->current().value));
}

}  // namespace

}  // namespace taut::viewer::test
