#include "schemes/surfaces/three_point/curvature_probe.hpp"

#include <algorithm>
#include <limits>

#include "core/assert.hpp"
#include "core/forms/patch.hpp"

namespace taut::scheme {

using namespace kernels;

namespace {

using BasisSeries = std::array<Series<double, 2>, 4>;

/// The sign of K does not depend on the span's width, so derivatives are taken in t.
BasisSeries functions_at(const NodeAxis& axis, SpanCoord coord, double parameter) {
  const auto at = local_parameter<2>(coord.t, 1 - coord.t, 1.0);
  BasisSeries functions{};
  std::ranges::transform(
      three_point_functions(axis, coord.span, parameter), functions.begin(),
      [&](const auto& cubic) { return bernstein(at, 4, [&](int k) { return cubic[k]; }); });
  return functions;
}

}  // namespace

CurvatureProbe::CurvatureProbe(const GridData& data, std::array<SpanCoord, 2> coords, int axis, double held)
    : dimension_(data.dimension) {
  TAUT_ASSERT(axis == 0 || axis == 1);
  const auto [i, j] = std::array{coords[0].span, coords[1].span};
  std::array<std::array<std::array<double, 3>, 3>, 3> rises{};
  for (int c = 0; c < dimension_; ++c) {
    for (int l = 0; l < 3; ++l) {
      for (int k = 0; k < 3; ++k) {
        const double value = extrapolated_value(data, c, j + l, i + k);
        rises[c][l][k] = value - data.values(j, i, c);
        noise_ = std::max(noise_, 1024 * std::numeric_limits<double>::epsilon() * std::abs(value));
      }
    }
  }
  for (int end = 0; end < 2; ++end) {
    const BasisSeries x = functions_at(data.x, coords[0], axis == 0 ? end : held);
    const BasisSeries y = functions_at(data.y, coords[1], axis == 1 ? end : held);
    for (int c = 0; c < dimension_; ++c) {
      for (int l = 0; l < 3; ++l) {
        const auto& row = rises[c][l];
        add_product(jets_[end][c], row[0] * x[0] + row[1] * x[1] + row[2] * x[2], y[l]);
      }
    }
    add_product(jets_[end][3], x[3], y[3]);
  }
}

int CurvatureProbe::sign(double parameter) const {
  const auto jet = [&](int channel) {
    SecondOrderJet mixed = jets_[0][channel];
    for (int term = 0; term < term_count(2); ++term) {
      mixed.d[term] += parameter * (jets_[1][channel].d[term] - mixed.d[term]);
    }
    return mixed;
  };
  // The second fundamental form, but for a positive factor.
  std::array<double, 3> form{};
  const SecondOrderJet below = jet(3);
  if (dimension_ == 1) {
    const SecondOrderJet z = jet(0) / below;
    form = {z.d[kDxx], z.d[kDxy], z.d[kDyy]};
  } else {
    const SurfaceJet<double, 2, 3> surface_jet{{jet(0) / below, jet(1) / below, jet(2) / below}};
    const Vector<double> normal = normalised(surface_jet.area());
    form = {dot(surface_jet.derivative(kDxx), normal), dot(surface_jet.derivative(kDxy), normal),
            dot(surface_jet.derivative(kDyy), normal)};
  }
  const auto [l, m, n] = form;
  const double determinant = l * n - m * m;
  const double rounding = noise_ * (std::abs(l) + 2 * std::abs(m) + std::abs(n) + noise_);
  return determinant > rounding ? 1 : determinant < -rounding ? -1 : 0;
}

}  // namespace taut::scheme
