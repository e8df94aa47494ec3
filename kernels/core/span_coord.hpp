// From a position on one axis to its span.
#pragma once

#include "core/view.hpp"

namespace taut::kernels {

/// A span and a share of it. t is exactly 0 or 1 on a knot, and NaN for a position that has no sample.
struct SpanCoord {
  int span = 0;
  double t = 0;
};

TAUT_HOST_DEVICE bool is_outside(const KnotsView& knots, double offset) {
  return offset < -knots.tolerance || offset > read(knots.offsets + knots.spans) + knots.tolerance;
}

/// A knot belongs to the span above it, and the last knot to the last span. A position outside the domain
/// moves to its border if `clamp`.
TAUT_HOST_DEVICE SpanCoord locate(const KnotsView& knots, double offset, bool clamp) {
  if (std::isnan(offset) || (!clamp && is_outside(knots, offset))) {
    return {0, NAN};
  }
  const double* at = knots.offsets;
  const int last = knots.spans - 1;
  const double nudged = offset + knots.tolerance;
  // The guess is right on an even axis.
  int span = static_cast<int>(confine<double>(nudged * knots.spans_per_unit, 0, last));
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
