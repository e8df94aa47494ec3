#include <algorithm>

#include "taut/schemes.hpp"

namespace taut {

const Parameter* Scheme::find(std::string_view key) const {
  const auto parameter = std::ranges::find(parameters, key, &Parameter::name);
  return parameter == parameters.end() ? nullptr : &*parameter;
}

}  // namespace taut
