// Changes to a scene that depend on its scheme. The public `override_key` is the other one.
#pragma once

#include <string_view>

#include "taut/scene.hpp"

namespace taut::scheme {

/// Sets the number that a key path names (see scene/key_path.hpp), in the scene or in each of its `surfaces`.
/// A whole key is set as by `override_key`. Throws an Error if the path names no number.
void set_number(Scene& scene, std::string_view path, double number);

}  // namespace taut::scheme
