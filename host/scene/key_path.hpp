// A key path names one number of a scene, in steps separated by dots: "tension_x.3", "local.0.tension".
#pragma once

#include <cstddef>
#include <string_view>

#include "taut/scene.hpp"
#include "taut/schemes.hpp"

namespace taut::scheme {

/// Removes the first step from `path`, and returns it.
std::string_view take_step(std::string_view& path);

/// The same for a step that must be an index below `count`. An Error names `key`.
std::size_t take_index(std::string_view& path, std::string_view key, std::size_t count);

/// In the scene of a single surface, sets the number that `path` names within the key `parameter`, or the
/// whole key if `path` is empty. An array that is absent, or given as a single number, is expanded first.
/// Throws an Error if the path names no number. The number's range is not checked.
void set_element(Scene& scene, const Parameter& parameter, std::string_view path, double number);

}  // namespace taut::scheme
