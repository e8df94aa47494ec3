#include <fmt/format.h>

#include <algorithm>

#include "base/words.hpp"
#include "taut/nurbs.hpp"

namespace taut {

std::span<const Unit> units() {
  static constexpr Unit kUnits[] = {
      {"mm", 1e-3},   {"cm", 1e-2},   {"m", 1},         {"km", 1e3},      {"um", 1e-6},
      {"in", 0.0254}, {"ft", 0.3048}, {"mi", 1609.344}, {"mil", 2.54e-5}, {"uin", 2.54e-8},
  };
  return kUnits;
}

double metres_in(std::string_view unit) {
  std::vector<std::string_view> names;
  for (const Unit& known : units()) {
    if (known.name == unit) {
      return known.metres;
    }
    names.push_back(known.name);
  }
  throw Error(fmt::format("there is no unit \"{}\"; {}", unit, suggestion(unit, names)));
}

}  // namespace taut
