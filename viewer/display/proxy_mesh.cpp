#include "display/proxy_mesh.hpp"

#include <utility>

namespace taut::viewer {
namespace {

constexpr std::size_t kProxySide = 160;

}  // namespace

PointGrid::PointGrid(const SceneModel& model, std::size_t part_index, std::vector<double> u_coords,
                     std::vector<double> v_coords)
    : part(part_index),
      us(std::move(u_coords)),
      vs(std::move(v_coords)),
      points(model.parts()[part].points(us, vs)) {}

ProxyMesh build_proxy_mesh(const SceneModel& model) {
  const glm::ivec2 size = model.samples_per_part(kProxySide);
  ProxyMesh proxy_mesh;
  for (std::size_t part = 0; part < model.parts().size(); ++part) {
    const glm::ivec2 last = model.parts()[part].last_node();
    proxy_mesh.emplace_back(model, part, node_aligned_coords(last.x, size.x),
                            node_aligned_coords(last.y, size.y));
  }
  return proxy_mesh;
}

}  // namespace taut::viewer
