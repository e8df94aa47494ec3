#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "scene/build_cache.hpp"
#include "taut/surface.hpp"

namespace taut::engine {

/// Builds scenes that differ in a few keys, and makes only once what depends on the others. Any number of
/// threads may use it at once.
class SurfaceBuilder {
 public:
  /// For scenes of this many surfaces.
  explicit SurfaceBuilder(std::size_t surfaces);

  Surface build(const Scene& scene);

 private:
  std::deque<scheme::BuildCache> whole_;  ///< For a surface that does not change at all.
  std::vector<std::shared_ptr<scheme::BuildCache>> arrays_;
};

/// The scene of each surface, and back.
std::vector<Scene> scenes_of(const Surface& surface);
Scene scene_of_surfaces(std::vector<Scene> surfaces);

}  // namespace taut::engine
