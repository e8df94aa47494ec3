#include "taut/schemes.hpp"

namespace taut {

void override_keys(Scene& scene, std::span<const Scene::Entry> keys, const Notify& notify) {
  for (const auto& [key, value] : keys) {
    override_key(scene, key, value, notify);
  }
}

}  // namespace taut
