#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "display/vertex_sampler.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

std::vector<float> filled(const SurfaceVertices& vertices) {
  std::vector<float> buffer(vertices.float_count());
  VertexSampler().fill(vertices, buffer, {.device = Device::cpu()});
  return buffer;
}

TEST(SurfaceVertices, HoldsTheBowlWithItsNormalsAndCurvature) {
  const Session session = shown(bowl());
  const SurfaceVertices vertices(session.model(), session.transform, Colouring::gaussian, 16);
  ASSERT_TRUE(vertices.is_direct());
  const std::vector<float> buffer = filled(vertices);
  const std::vector<glm::vec4> axes = vertices.axes();
  for (std::size_t k = 0; k < 256; ++k) {
    const double x = axes[k % 16].x + session.transform.origin.x;
    const double y = axes[16 + k / 16].x + session.transform.origin.y;
    const double stretch = 1 + 4 * x * x + 4 * y * y;
    EXPECT_NEAR(buffer[k], x * x + y * y, 1e-5);
    EXPECT_NEAR(buffer[vertices.normals_offset() + 3 * k], -2 * x / std::sqrt(stretch), 1e-5);
    EXPECT_NEAR(buffer[vertices.scalars_offset() + k], 4 / (stretch * stretch), 1e-4);
  }
}

TEST(VertexSampler, FollowsEveryChangeOfShapeSizeAndColouring) {
  VertexSampler sampler;
  const Scene other_nodes = heights({0, 1, 3}, {0, 2}, std::plus());
  for (const Scene& scene : {bowl(), bowl().set("tension", 3), bowl().set("scheme", "coons"), other_nodes}) {
    const Session session = shown(scene);
    for (const auto& [colouring, side] : {std::pair(Colouring::height, 16),
                                          {Colouring::gaussian, 16},
                                          {Colouring::gaussian, 24},
                                          {Colouring::height, 16}}) {
      const SurfaceVertices vertices(session.model(), session.transform, colouring, side);
      std::vector<float> buffer(vertices.float_count());
      sampler.fill(vertices, buffer, {.device = Device::cpu()});
      EXPECT_EQ(buffer, filled(vertices));
    }
  }
}

TEST(SurfaceVertices, LargeOffsetsGiveTheSameFloats) {
  const auto drawn = [](double offset) {
    const Session session =
        shown(heights({offset, offset + 1, offset + 2}, {offset, offset + 1},
                      [&](double x, double) { return offset + (x == offset + 1 ? 1 : 0); }));
    const SurfaceVertices vertices(session.model(), session.transform, Colouring::height, 80);
    std::vector<float> numbers = filled(vertices);
    std::for_each_n(numbers.begin(), vertices.samples(),
                    [&](float& z) { z -= static_cast<float>(vertices.residual_origin().z); });
    for (const glm::vec4 entry : vertices.axes()) {
      numbers.push_back(entry.x);
    }
    return numbers;
  };
  EXPECT_THAT(drawn(5.4e6), testing::Pointwise(testing::FloatNear(2e-6), drawn(0)));
}

}  // namespace

}  // namespace taut::viewer::test
