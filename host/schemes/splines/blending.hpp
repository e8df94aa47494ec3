// The blending polynomials of Pobegailo, "Interpolating Bézier spline surfaces with local control", §2.
#pragma once

#include <span>

#include "core/forms/form.hpp"
#include "schemes/splines/polynomial.hpp"

namespace taut::scheme {

/// w rises from 0 to 1, with degree 2n + 1, and its first n derivatives vanish at both ends.
Polynomial blending_polynomial(int continuity);

/// A basis with the same functions on every span. Span i starts at entry i of the net.
kernels::Basis uniform_basis(int spans, std::span<const Polynomial> functions);

/// 1 - w and w, which weigh the two ends of each span.
kernels::Basis blending_basis(int spans, int continuity);

}  // namespace taut::scheme
