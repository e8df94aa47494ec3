// The fields that a kernel can write, and where it writes them.
#pragma once

#include <bit>
#include <cstddef>

#include "portable.hpp"

namespace taut::kernels {

/// The first six are the terms of a Jet, in its order.
enum FieldIndex : int {
  kValue,
  kDx,
  kDy,
  kDxx,
  kDxy,
  kDyy,
  kNormal,
  kGaussian,
  kMean,
  kCurvature,
  kFieldCount
};

/// How many terms a jet of this order has.
TAUT_HOST_DEVICE constexpr int term_count(int order) { return (order + 1) * (order + 2) / 2; }
/// How often a term is differentiated along y, and along x.
TAUT_HOST_DEVICE constexpr int y_order(int term) {
  return term == kDyy ? 2 : term == kDy || term == kDxy ? 1 : 0;
}
TAUT_HOST_DEVICE constexpr int x_order(int term) {
  return term == kDxx ? 2 : term == kDx || term == kDxy ? 1 : 0;
}

/// The highest derivative that a field needs.
TAUT_HOST_DEVICE constexpr int order_of(int field) {
  return field <= kDyy ? x_order(field) + y_order(field) : field == kNormal ? 1 : 2;
}

TAUT_HOST_DEVICE constexpr int components_of(int field, int dimension) {
  return field <= kDyy ? dimension : field == kNormal ? 3 : 1;
}

/// A bit for each field.
using FieldSet = unsigned;

TAUT_HOST_DEVICE constexpr bool has_field(FieldSet fields, int field) { return (fields >> field & 1U) != 0; }

/// The highest derivative that any of the fields needs.
constexpr int highest_order(FieldSet fields) {
  int order = 0;
  for (int field = 0; field < kFieldCount; ++field) {
    order = has_field(fields, field) && order_of(field) > order ? order_of(field) : order;
  }
  return order;
}

/// The numbers in one sample of all the fields.
constexpr std::size_t numbers_a_sample(FieldSet fields, int dimension) {
  std::size_t numbers = 0;
  for (int field = 0; field < kFieldCount; ++field) {
    numbers += has_field(fields, field) ? components_of(field, dimension) : 0;
  }
  return numbers;
}

/// For each field that is wanted, its first row and the numbers from one row to the next.
template <class T>
struct Targets {
  T* data[kFieldCount] = {};
  std::size_t pitch[kFieldCount] = {};

  [[nodiscard]] FieldSet wanted() const {
    FieldSet bits = 0;
    for (int field = 0; field < kFieldCount; ++field) {
      bits |= data[field] != nullptr ? 1U << field : 0;
    }
    return bits;
  }

  [[nodiscard]] Targets sole_field_as_value() const {
    const int field = std::countr_zero(wanted());
    return {{data[field]}, {pitch[field]}};
  }

  /// The same targets, from this row and column on.
  [[nodiscard]] Targets from(std::size_t row, std::size_t column, int dimension) const {
    Targets moved = *this;
    for (int field = 0; field < kFieldCount; ++field) {
      if (data[field] != nullptr) {
        moved.data[field] += row * pitch[field] + column * components_of(field, dimension);
      }
    }
    return moved;
  }
};

/// The fields that come from the normal, and so need a fix-up where the tangents fail to span a plane.
constexpr FieldSet kNormalFields = 1U << kNormal | 1U << kGaussian | 1U << kMean;

}  // namespace taut::kernels
