#include "display/net_wireframe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstddef>

#include "document/edits.hpp"
#include "taut/nurbs.hpp"

namespace taut::viewer {
namespace {

constexpr std::size_t kMostControlPoints = 250000;

NetWireframe nurbs_wireframe(const SceneModel& model) {
  NetWireframe net;
  for (const ModelPart& part : model.parts()) {
    const glm::ivec2 size = part.data_size();
    for (int j = 0; j < size.y; ++j) {
      for (int i = 0; i < size.x; ++i) {
        if (i > 0) {
          net.edges.emplace_back(part.data_point({i - 1, j}), part.data_point({i, j}));
        }
        if (j > 0) {
          net.edges.emplace_back(part.data_point({i, j - 1}), part.data_point({i, j}));
        }
      }
    }
  }
  return net;
}

}  // namespace

NetWireframe net_wireframe(const SceneModel& model) {
  const bool is_nurbs = std::ranges::all_of(model.parts(), &ModelPart::has_control_points);
  const std::size_t most = is_nurbs ? kMostControlPoints : kMostNodesToConvert;
  if (model.data_count() > most) {
    return {.why_none = fmt::format("The net is drawn for up to {} points.", most)};
  }
  try {
    return is_nurbs ? nurbs_wireframe(model)
                    : nurbs_wireframe(SceneModel(to_nurbs(model.scene()), model.run()));
  } catch (const Error& error) {
    return {.why_none = error.what()};
  }
}

}  // namespace taut::viewer
