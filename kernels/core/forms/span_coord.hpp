// From a position on one axis to its span.
#pragma once

#include "view.hpp"

namespace taut::kernels {

/// A span and the local parameter in it. t is exactly 0 or 1 on a knot, and NaN for a position that has no
/// sample.
struct SpanCoord {
  int span = 0;
  double t = 0;

  bool operator==(const SpanCoord&) const = default;
};

/// Floats or doubles, `stride` apart, in the memory of the device that reads them.
struct PositionList {
  PositionList() = default;
  TAUT_HOST_DEVICE explicit PositionList(const float* numbers, std::size_t step = 1)
      : first(numbers), stride(step), single(true) {}
  TAUT_HOST_DEVICE explicit PositionList(const double* numbers, std::size_t step = 1)
      : first(numbers), stride(step) {}

  TAUT_HOST_DEVICE double operator[](std::size_t index) const {
    return single ? read(static_cast<const float*>(first) + index * stride)
                  : read(static_cast<const double*>(first) + index * stride);
  }

  /// From this position on.
  [[nodiscard]] PositionList from(std::size_t index) const {
    PositionList rest = *this;
    rest.first =
        first != nullptr ? static_cast<const char*>(first) + index * stride * number_size() : nullptr;
    return rest;
  }
  [[nodiscard]] std::size_t number_size() const { return single ? sizeof(float) : sizeof(double); }

  const void* first = nullptr;
  std::size_t stride = 1;
  bool single = false;
};

/// One axis, from its first knot to its last, and as far beyond them as rounding reaches.
struct Domain {
  TAUT_HOST_DEVICE explicit Domain(const KnotsView& knots)
      : origin(knots.origin),
        low(-knots.tolerance),
        high(read(knots.offsets + knots.spans) + knots.tolerance) {}

  /// An offset is a position less the origin. NaN is not outside.
  [[nodiscard]] TAUT_HOST_DEVICE bool excludes_offset(double offset) const {
    return offset < low || offset > high;
  }
  [[nodiscard]] TAUT_HOST_DEVICE bool excludes(double position) const {
    return excludes_offset(position - origin);
  }

  double origin;
  double low;
  double high;
};

/// A knot belongs to the span above it, and the last knot to the last span. A position outside the domain
/// moves to its border if `clamp`.
TAUT_HOST_DEVICE SpanCoord locate(const KnotsView& knots, double offset, bool clamp) {
  if (std::isnan(offset) || (!clamp && Domain(knots).excludes_offset(offset))) {
    return {0, NAN};
  }
  const double* at = knots.offsets;
  const int last = knots.spans - 1;
  const double nudged = offset + knots.tolerance;
  // The guess is right on an even axis.
  int span = static_cast<int>(clamp_or_nan<double>(nudged * knots.spans_per_unit, 0, last));
  if (nudged < read(at + span) || nudged >= read(at + span + 1)) {
    span = 0;
    for (int count = knots.spans; count > 1; count -= count / 2) {
      span += read(at + span + count / 2) <= nudged ? count / 2 : 0;
    }
  }
  const double from = read(at + span);
  const double to = read(at + span + 1);
  return {span, nudged >= to ? 1 : offset - from <= knots.tolerance ? 0 : (offset - from) / (to - from)};
}

}  // namespace taut::kernels
