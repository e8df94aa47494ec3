// A scheme is one file that defines a function returning a SchemeDefinition, and one line in registry.cpp.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "scene/keys.hpp"
#include "schemes/model.hpp"
#include "taut/schemes.hpp"

namespace taut::scheme {

struct SchemeDefinition {
  Scheme description;
  Model (*build)(const Keys& keys);

  /// Keys that an override of `tension` removes, besides the `tension_` keys.
  std::vector<std::string_view> replaced_by_tension;
  /// See Locality::halo. By default, slopes read nodes two steps away, and a sample on a node may be taken
  /// from the cell on either side.
  std::size_t halo = 3;
  /// Optional, for the scheme's own keys: why this entry makes every cell depend on the whole grid, or an
  /// empty string.
  std::string (*why_not_local)(std::string_view key, const Value& value) = nullptr;
};

/// Null if there is no such scheme.
const SchemeDefinition* find_definition(std::string_view name);

}  // namespace taut::scheme
