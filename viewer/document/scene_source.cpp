#include "document/scene_source.hpp"

namespace taut::viewer {

SceneSource SceneSource::file(const std::filesystem::path& path) {
  return {path.filename().string(),
          [path](const Notify& notify) { return read_input(path, {.notify = notify}); }};
}

}  // namespace taut::viewer
