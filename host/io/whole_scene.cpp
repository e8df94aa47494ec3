#include <cstddef>
#include <utility>
#include <vector>

#include "taut/files.hpp"

namespace taut {

Scene whole_scene(const Surface& surface) {
  std::vector<Scene> scenes;
  for (std::size_t k = 0; k < surface.count(); ++k) {
    scenes.push_back(surface[k].scene());
  }
  return scenes.size() == 1 ? scenes[0] : Scene{{"surfaces", std::move(scenes)}};
}

}  // namespace taut
