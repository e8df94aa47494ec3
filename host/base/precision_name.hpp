#pragma once

#include <string_view>

#include "taut/array.hpp"

namespace taut {

constexpr std::string_view name_of(Precision precision) {
  return precision == Precision::f32 ? "f32" : "f64";
}

}  // namespace taut
