#include <gmock/gmock.h>

#include <algorithm>
#include <glm/geometric.hpp>
#include <random>

#include "display/orbit_camera.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

TEST(OrbitCamera, PixelsAgreeWithTheMatricesAndTheRays) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-1, 1);
  OrbitCamera camera;
  camera.size = {800, 500};
  for (int trial = 0; trial < 50; ++trial) {
    camera.orthographic = trial % 2 == 0;
    camera.orbit({300 * any(random), 100 * any(random)});
    const glm::dvec3 point(any(random), any(random), any(random));
    const glm::dvec4 clip = camera.projection() * camera.view() * glm::dvec4(point, 1);
    const glm::dvec2 pixel = camera.pixel(point);
    EXPECT_NEAR(pixel.x, 400 * (1 + clip.x / clip.w), 1e-9);
    EXPECT_NEAR(pixel.y, 250 * (1 - clip.y / clip.w), 1e-9);
    const PickRay ray = camera.ray(pixel);
    EXPECT_NEAR(glm::length(glm::cross(point - ray.origin, ray.direction)), 0, 1e-9);
  }
}

TEST(OrbitCamera, FitFillsThePictureFromEverySide) {
  for (const bool orthographic : {false, true}) {
    for (const Viewpoint viewpoint :
         {Viewpoint::oblique, Viewpoint::top, Viewpoint::front, Viewpoint::side}) {
      Session session = shown(bowl());
      session.camera.orthographic = orthographic;
      session.display.grid = false;
      session.look_from(viewpoint);
      double furthest = 0;
      for (const glm::dvec3 point : session.proxy_mesh().front().points) {
        const glm::dvec2 fraction = glm::abs(pixel_of(session, point) / session.camera.size * 2.0 - 1.0);
        furthest = std::max({furthest, fraction.x, fraction.y});
      }
      EXPECT_GT(furthest, 0.75);  // all but the margins for labels
      EXPECT_LT(furthest, 1);
    }
  }
}

}  // namespace

}  // namespace taut::viewer::test
