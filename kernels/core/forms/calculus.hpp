#pragma once

#include "../fields.hpp"
#include "../portable.hpp"

namespace taut::kernels {

/// How many coefficients an edge curve of a Coons form has, above and below the line.
struct EdgeShape {
  int numerator = 0;
  int denominator = 0;

  /// That of a rational cubic with tension.
  static TAUT_HOST_DEVICE constexpr EdgeShape cubic() { return {2, 1}; }

  [[nodiscard]] TAUT_HOST_DEVICE constexpr bool is_cubic() const {
    return numerator == cubic().numerator && denominator == cubic().denominator;
  }
  [[nodiscard]] TAUT_HOST_DEVICE constexpr int size() const { return numerator + denominator; }
};

#include "calculus.inl"

}  // namespace taut::kernels
