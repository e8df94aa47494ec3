#include "engine/surface_builder.hpp"

#include <algorithm>

#include "engine/surface_data.hpp"

namespace taut::engine {

SurfaceBuilder::SurfaceBuilder(std::size_t surfaces) : whole_(surfaces), arrays_(surfaces) {
  std::ranges::generate(arrays_, [] { return std::make_shared<scheme::BuildCache>(); });
}

Surface SurfaceBuilder::build(const Scene& scene) {
  return Surface::of_parts(scene, [this](std::size_t index, const Scene& single) {
    const auto make = [&] { return std::make_shared<const SurfaceData>(single, arrays_.at(index)); };
    return std::static_pointer_cast<const SurfaceData>(
        whole_.at(index).fetch(typeid(SurfaceData), single, make));
  });
}

std::vector<Scene> scenes_of(const Surface& surface) {
  std::vector<Scene> scenes;
  for (const auto& part : surface.parts()) {
    scenes.push_back(part->scene());
  }
  return scenes;
}

Scene scene_of_surfaces(std::vector<Scene> surfaces) {
  return surfaces.size() == 1 ? std::move(surfaces.front()) : Scene{{"surfaces", std::move(surfaces)}};
}

}  // namespace taut::engine
