#include "interaction/pointer_controller.hpp"

#include <gtest/gtest.h>

#include <glm/geometric.hpp>

#include "display/overlays.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

void drag(PointerController& pointer, glm::dvec2 from, glm::dvec2 to,
          PointerController::DragMode mode = PointerController::DragMode::grab) {
  pointer.move(from);
  pointer.press(mode);
  pointer.move((from + to) / 2.0);
  pointer.move(to);
  pointer.release();
}

TEST(PointerController, FindsTheSurfaceAlsoFarFromTheOrigin) {
  for (const double offset : {0.0, 5.4e6}) {
    Session session = shown(heights({offset, offset + 1, offset + 4}, {offset + 2, offset + 1, offset},
                                    [&](double x, double y) { return offset + 0.1 * (x - y) * (x - y); }));
    const glm::dvec2 at(1.3, 0.4);
    const std::optional<SurfaceLocation> location =
        session.picker().location(pixel_of(session, session.model().parts()[0].point(at)));
    ASSERT_TRUE(location);
    EXPECT_LT(glm::distance(location->uv, at), 1e-6);
    EXPECT_FALSE(session.picker().location({1, 1}));
  }
}

TEST(PointerController, PassesThroughAHole) {
  Session session =
      shown(heights({0, 1, 2}, {0, 1, 2}, [](double x, double y) { return x + y == 0 ? NAN : 0; }));
  session.look_from(Viewpoint::top);
  EXPECT_FALSE(session.picker().location(pixel_of(session, {0.5, 0.5, 0})));
  EXPECT_TRUE(session.picker().location(pixel_of(session, {1.5, 0.5, 0})));
}

TEST(PointerController, AClickSelectsAndADragOrbits) {
  Session session = shown(bowl());
  session.look_from(Viewpoint::top);
  PointerController pointer(session);
  const glm::dvec2 inside = pixel_of(session, {0.5, -0.5, 0.5});
  drag(pointer, inside, inside);
  EXPECT_EQ(session.selection(), (GridElement{GridElement::Kind::patch, 0, {2, 0}}));
  const OrbitCamera before = session.camera;
  drag(pointer, inside, inside + 40.0);
  EXPECT_NE(session.camera, before);
  EXPECT_TRUE(session.selection());
  drag(pointer, {1, 1}, {1, 1});
  EXPECT_FALSE(session.selection());
  EXPECT_FALSE(session.document().is_modified());
}

TEST(PointerController, ZoomAndPanKeepThePointUnderIt) {
  Session session = shown(bowl());
  PointerController pointer(session);
  const glm::dvec3 point(0.5, 1.5, 2.5);
  const glm::dvec2 pixel = pixel_of(session, point);
  pointer.move(pixel);
  pointer.scroll(5);
  EXPECT_LT(glm::distance(pixel_of(session, point), pixel), 1e-3);
  session.camera.orthographic = true;
  const glm::dvec2 start = pixel_of(session, point);
  drag(pointer, start, start + 60.0, PointerController::DragMode::pan);
  EXPECT_LT(glm::distance(pixel_of(session, point), start + 60.0), 1e-6);
}

TEST(PointerController, DragsAHeightAsOneEdit) {
  Session session = shown(bowl());
  session.camera.orthographic = true;
  PointerController pointer(session);
  const glm::dvec2 start = pixel_of(session, {1, 2, 5});
  drag(pointer, start, start + glm::dvec2(30, -50));
  const glm::dvec3 moved = session.model().parts()[0].point({3, 3});
  EXPECT_LT(glm::distance(pixel_of(session, moved), start + glm::dvec2(0, -50)), 1e-6);
  session.undo();
  EXPECT_EQ(numbers(session.model().scene(), "values"), numbers(bowl(), "values"));
}

TEST(PointerController, CannotGrabAPointThatTheSurfaceHides) {
  Session session =
      shown(heights({0, 1, 2}, {0, 1, 2}, [](double, double y) { return y == 1 ? 1 : 0.1 * y; }));
  session.look_from(Viewpoint::front);
  PointerController pointer(session);
  pointer.move(pixel_of(session, {1, 2, 0.2}));
  EXPECT_FALSE(pointer.marker());
  // The ridge's own shoulder covers the middle of this one, but its top shows.
  pointer.move(pixel_of(session, {1, 1, 1}) - glm::dvec2(0, 4));
  EXPECT_TRUE(pointer.marker());
}

TEST(PointerController, DragsAPointOfAPlaneCurve) {
  Session session =
      shown({{"scheme", "nurbs"}, {"degree", 2}, {"points", Array(Numbers{0, 0, 1, 2, 2, 0}, {3, 2})}});
  PointerController pointer(session);
  drag(pointer, pixel_of(session, {1, 0, 2}), pixel_of(session, {1.5, 0, 1}));
  const Numbers points = numbers(session.model().scene(), "points");
  EXPECT_NEAR(points[2], 1.5, 1e-9);
  EXPECT_NEAR(points[3], 1, 1e-9);
}

TEST(PointerController, DragsABlendHandleAndTheSurfaceStaysOnItsNodes) {
  Scene scene = bowl("blend");
  scene.erase("slopes");
  Session session = shown(scene);
  session.transform.exaggeration = 5;
  session.select(GridElement{GridElement::Kind::node, 0, {2, 1}});
  const PointMarker handle = session.markers().back();
  ASSERT_TRUE(handle.is_handle);
  EXPECT_FALSE(handle_lines(session.model(), session.transform, session.markers()).empty());
  PointerController pointer(session);
  const glm::dvec3 further = 1.5 * handle.point;  // from its node, at the origin
  drag(pointer, pixel_of(session, handle.point), pixel_of(session, further));
  EXPECT_GT(glm::length(session.markers().back().point), 1.2 * glm::length(handle.point));
  EXPECT_LT(numbers(session.model().scene(), "alpha").at(7), 0.5);
  EXPECT_NEAR(session.model().parts()[0].point({2, 1}).z, 0, 1e-12);
}

}  // namespace
}  // namespace taut::viewer::test
