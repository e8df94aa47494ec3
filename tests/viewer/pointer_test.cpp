#include "state/pointer.hpp"

#include <gtest/gtest.h>

#include <glm/geometric.hpp>
#include <random>

#include "state/marks.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

void drag(Pointer& pointer, glm::dvec2 from, glm::dvec2 to, Pointer::Intent intent = Pointer::Intent::grab) {
  pointer.move(from);
  pointer.press(intent);
  pointer.move((from + to) / 2.0);
  pointer.move(to);
  pointer.release();
}

TEST(Camera, PixelsAgreeWithTheMatricesAndTheRays) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-1, 1);
  Camera camera;
  camera.size = {800, 500};
  for (int trial = 0; trial < 50; ++trial) {
    camera.orthographic = trial % 2 == 0;
    camera.orbit({300 * any(random), 100 * any(random)});
    const glm::dvec3 point(any(random), any(random), any(random));
    const glm::dvec4 clip = camera.projection() * camera.view() * glm::dvec4(point, 1);
    const glm::dvec2 pixel = camera.pixel(point);
    EXPECT_NEAR(pixel.x, 400 * (1 + clip.x / clip.w), 1e-9);
    EXPECT_NEAR(pixel.y, 250 * (1 - clip.y / clip.w), 1e-9);
    const Ray ray = camera.ray(pixel);
    EXPECT_NEAR(glm::length(glm::cross(point - ray.origin, ray.direction)), 0, 1e-9);
  }
}

TEST(Camera, FitFillsThePictureFromEverySide) {
  for (const bool orthographic : {false, true}) {
    for (const Viewpoint viewpoint :
         {Viewpoint::oblique, Viewpoint::top, Viewpoint::front, Viewpoint::side}) {
      Session session = shown(bowl());
      session.camera.orthographic = orthographic;
      session.look.floor = false;
      session.look_from(viewpoint);
      double furthest = 0;
      for (const glm::dvec3 point : session.lattices().front().points) {
        const glm::dvec2 share = glm::abs(pixel_of(session, point) / session.camera.size * 2.0 - 1.0);
        furthest = std::max({furthest, share.x, share.y});
      }
      EXPECT_GT(furthest, 0.75);  // all but the margins for labels
      EXPECT_LT(furthest, 1);
    }
  }
}

TEST(Pointer, FindsTheSurfaceAlsoFarFromTheOrigin) {
  for (const double offset : {0.0, 5.4e6}) {
    Session session = shown(heights({offset, offset + 1, offset + 4}, {offset + 2, offset + 1, offset},
                                    [&](double x, double y) { return offset + 0.1 * (x - y) * (x - y); }));
    const glm::dvec2 at(1.3, 0.4);
    const std::optional<Site> site =
        session.picker().site(pixel_of(session, session.model().parts()[0].point(at)));
    ASSERT_TRUE(site);
    EXPECT_LT(glm::distance(site->at, at), 1e-6);
    EXPECT_FALSE(session.picker().site({1, 1}));
  }
}

TEST(Pointer, PassesThroughAHole) {
  Session session =
      shown(heights({0, 1, 2}, {0, 1, 2}, [](double x, double y) { return x + y == 0 ? NAN : 0; }));
  session.look_from(Viewpoint::top);
  EXPECT_FALSE(session.picker().site(pixel_of(session, {0.5, 0.5, 0})));
  EXPECT_TRUE(session.picker().site(pixel_of(session, {1.5, 0.5, 0})));
}

TEST(Pointer, AClickSelectsAndADragOrbits) {
  Session session = shown(bowl());
  session.look_from(Viewpoint::top);
  Pointer pointer(session);
  const glm::dvec2 inside = pixel_of(session, {0.5, -0.5, 0.5});
  drag(pointer, inside, inside);
  EXPECT_EQ(session.selection(), (Place{Place::Kind::patch, 0, {2, 0}}));
  const Camera before = session.camera;
  drag(pointer, inside, inside + 40.0);
  EXPECT_NE(session.camera, before);
  EXPECT_TRUE(session.selection());
  drag(pointer, {1, 1}, {1, 1});
  EXPECT_FALSE(session.selection());
  EXPECT_FALSE(session.document().is_modified());
}

TEST(Pointer, ZoomAndPanKeepThePointUnderIt) {
  Session session = shown(bowl());
  Pointer pointer(session);
  const glm::dvec3 point(0.5, 1.5, 2.5);
  const glm::dvec2 pixel = pixel_of(session, point);
  pointer.move(pixel);
  pointer.scroll(5);
  EXPECT_LT(glm::distance(pixel_of(session, point), pixel), 1e-3);
  session.camera.orthographic = true;
  const glm::dvec2 start = pixel_of(session, point);
  drag(pointer, start, start + 60.0, Pointer::Intent::pan);
  EXPECT_LT(glm::distance(pixel_of(session, point), start + 60.0), 1e-6);
}

TEST(Pointer, DragsAHeightAsOneEdit) {
  Session session = shown(bowl());
  session.camera.orthographic = true;
  Pointer pointer(session);
  const glm::dvec2 start = pixel_of(session, {1, 2, 5});
  drag(pointer, start, start + glm::dvec2(30, -50));
  const glm::dvec3 moved = session.model().parts()[0].point({3, 3});
  EXPECT_LT(glm::distance(pixel_of(session, moved), start + glm::dvec2(0, -50)), 1e-6);
  session.undo();
  EXPECT_EQ(numbers(session.model().scene(), "values"), numbers(bowl(), "values"));
}

TEST(Pointer, CannotGrabAPointThatTheSurfaceHides) {
  Session session =
      shown(heights({0, 1, 2}, {0, 1, 2}, [](double, double y) { return y == 1 ? 1 : 0.1 * y; }));
  session.look_from(Viewpoint::front);
  Pointer pointer(session);
  pointer.move(pixel_of(session, {1, 2, 0.2}));
  EXPECT_FALSE(pointer.pin());
  // The ridge's own shoulder covers the middle of this one, but its top shows.
  pointer.move(pixel_of(session, {1, 1, 1}) - glm::dvec2(0, 4));
  EXPECT_TRUE(pointer.pin());
}

TEST(Pointer, DragsAPointOfAPlaneCurve) {
  Session session =
      shown({{"scheme", "nurbs"}, {"degree", 2}, {"points", Array(Numbers{0, 0, 1, 2, 2, 0}, {3, 2})}});
  Pointer pointer(session);
  drag(pointer, pixel_of(session, {1, 0, 2}), pixel_of(session, {1.5, 0, 1}));
  const Numbers points = numbers(session.model().scene(), "points");
  EXPECT_NEAR(points[2], 1.5, 1e-9);
  EXPECT_NEAR(points[3], 1, 1e-9);
}

TEST(Pointer, DragsABlendHandleAndTheSurfaceStaysOnItsNodes) {
  Scene scene = bowl("blend");
  scene.erase("slopes");
  Session session = shown(scene);
  session.stage.exaggeration = 5;
  session.select(Place{Place::Kind::node, 0, {2, 1}});
  const Pin handle = session.pins().back();
  ASSERT_TRUE(handle.is_handle);
  EXPECT_FALSE(handle_strokes(session).empty());
  Pointer pointer(session);
  const glm::dvec3 further = 1.5 * handle.point;  // from its node, at the origin
  drag(pointer, pixel_of(session, handle.point), pixel_of(session, further));
  EXPECT_GT(glm::length(session.pins().back().point), 1.2 * glm::length(handle.point));
  EXPECT_LT(numbers(session.model().scene(), "alpha").at(7), 0.5);
  EXPECT_NEAR(session.model().parts()[0].point({2, 1}).z, 0, 1e-12);
}

}  // namespace
}  // namespace taut::viewer::test
