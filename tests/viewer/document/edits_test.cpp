#include <gmock/gmock.h>

#include <vector>

#include "document/edits.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

using Kind = GridElement::Kind;
using testing::ElementsAre;

TEST(GridElement, AClickMeansTheNodeTheEdgeOrThePatch) {
  const SceneModel model(bowl());
  EXPECT_EQ(GridElement::at(model, {0, {1.5, 2.5}}), (GridElement{Kind::patch, 0, {1, 2}}));
  EXPECT_EQ(GridElement::at(model, {0, {1.5, 1.95}}), (GridElement{Kind::edge_x, 0, {1, 2}}));
  EXPECT_EQ(GridElement::at(model, {0, {4, 2.5}}), (GridElement{Kind::edge_y, 0, {4, 2}}));
  EXPECT_EQ(GridElement::at(model, {0, {3.9, 3}}), (GridElement{Kind::node, 0, {4, 3}}));
  EXPECT_FALSE((GridElement{Kind::patch, 0, {4, 0}}).exists_in(model));
}

TEST(SetScheme, ANurbsKeepsTheShape) {
  Document document(bowl());
  ASSERT_TRUE(document.apply(set_scheme(document.model(), "nurbs"))) << document.refusal();
  const ModelPart& part = document.model().parts().front();
  EXPECT_TRUE(part.has_control_points());
  const glm::dvec3 point = part.point({0.3, 0.6});
  EXPECT_NEAR(point.z, point.x * point.x + point.y * point.y, 1e-12);
}

TEST(MovePoint, FollowsTheScenesOrderOnADescendingAxis) {
  Document document(heights({0, 1}, {30, 20, 10}, [](double, double) { return 0; }));
  document.apply(move_point(document.model(), {Kind::node, 0, {1, 0}}, {99, 99, 5}));
  EXPECT_THAT(numbers(document.model().scene(), "values"), ElementsAre(0, 5, 0, 0, 0, 0));
  EXPECT_EQ(document.model().parts().front().point({1, 0}), glm::dvec3(1, 30, 5));
}

TEST(MovePoint, KeepsASeamClosed) {
  Document document(heights({0, 1, 2, 3}, {0, 1}, [](double, double) { return 0; }).set("closed", "x"));
  EXPECT_TRUE(document.apply(move_point(document.model(), {Kind::node, 0, {0, 1}}, {0, 0, 5})));
  EXPECT_THAT(numbers(document.model().scene(), "values"), ElementsAre(0, 0, 0, 0, 5, 0, 0, 5));
}

TEST(MovePoint, KeepsNeighbouringPatchesJoined) {
  const auto square = [](double x) {
    return Scene{{"scheme", "nurbs"},
                 {"degree", Numbers{1, 1}},
                 {"points", Array(Numbers{x, 0, 0, x + 1, 0, 0, x, 1, 0, x + 1, 1, 0}, {2, 2, 3})}};
  };
  Document document({{"surfaces", std::vector{square(0), square(1)}}});
  document.apply(move_point(document.model(), {Kind::control_point, 0, {1, 0}}, {1, 0, 2}));
  EXPECT_EQ(document.model().parts()[0].point({1, 0}), glm::dvec3(1, 0, 2));
  EXPECT_EQ(document.model().parts()[1].point({0, 0}), glm::dvec3(1, 0, 2));
  EXPECT_EQ(document.model().parts()[1].point({1, 0}), glm::dvec3(2, 0, 0));
}

}  // namespace
}  // namespace taut::viewer::test
