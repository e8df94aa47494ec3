#include <gmock/gmock.h>

#include <functional>

#include "display/net_wireframe.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

TEST(NetWireframe, OfABicubicHasSixteenPointsAPatch) {
  const SceneModel model(heights({0, 1}, {0, 1}, std::multiplies())
                             .set("dx", Array(Numbers{3, 0, 0, 1}, {2, 2}))
                             .set("dy", Array(Numbers{1, 0, 5, 0}, {2, 2}))
                             .set("slopes", "smooth"));
  EXPECT_EQ(net_wireframe(model).edges.size(), 24);
}

}  // namespace

}  // namespace taut::viewer::test
