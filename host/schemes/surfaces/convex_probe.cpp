#include "schemes/surfaces/convex_probe.hpp"

#include <algorithm>
#include <limits>

#include "core/patch.hpp"

namespace taut::scheme {

using namespace kernels;

namespace {

using Functions = std::array<Series<double, 2>, 4>;

/// The sign of K does not depend on the span's width, so derivatives are taken in t.
Functions functions_at(const NodeAxis& axis, SpanCoord place, double parameter) {
  const auto at = local<2>(place.t, 1 - place.t, 1.0);
  Functions functions{};
  std::ranges::transform(
      three_point_functions(axis, place.span, parameter), functions.begin(),
      [&](const auto& cubic) { return bernstein(at, 4, [&](int k) { return cubic[k]; }); });
  return functions;
}

}  // namespace

ConvexProbe::ConvexProbe(const GridData& data, std::array<SpanCoord, 2> places, int axis, double held)
    : dimension_(data.dimension) {
  const auto [i, j] = std::array{places[0].span, places[1].span};
  std::array<std::array<std::array<double, 3>, 3>, 3> rises{};
  for (int c = 0; c < dimension_; ++c) {
    for (int l = 0; l < 3; ++l) {
      for (int k = 0; k < 3; ++k) {
        const double value = continued_value(data, c, j + l, i + k);
        rises[c][l][k] = value - data.values(j, i, c);
        noise_ = std::max(noise_, 1024 * std::numeric_limits<double>::epsilon() * std::abs(value));
      }
    }
  }
  for (int end = 0; end < 2; ++end) {
    const Functions x = functions_at(data.x, places[0], axis == 0 ? end : held);
    const Functions y = functions_at(data.y, places[1], axis == 1 ? end : held);
    for (int c = 0; c < dimension_; ++c) {
      for (int l = 0; l < 3; ++l) {
        const auto& row = rises[c][l];
        add_product(jets_[end][c], row[0] * x[0] + row[1] * x[1] + row[2] * x[2], y[l]);
      }
    }
    add_product(jets_[end][3], x[3], y[3]);
  }
}

int ConvexProbe::sign(double parameter) const {
  const auto jet = [&](int channel) {
    Jet mixed = jets_[0][channel];
    for (int term = 0; term < term_count(2); ++term) {
      mixed.d[term] += parameter * (jets_[1][channel].d[term] - mixed.d[term]);
    }
    return mixed;
  };
  // The second fundamental form, but for a positive factor.
  std::array<double, 3> form{};
  const Jet below = jet(3);
  if (dimension_ == 1) {
    const Jet z = jet(0) / below;
    form = {z.d[kDxx], z.d[kDxy], z.d[kDyy]};
  } else {
    const SurfaceJet<double, 2, 3> germ{{jet(0) / below, jet(1) / below, jet(2) / below}};
    const Vector<double> normal = normalised(germ.area());
    form = {dot(germ.derivative(kDxx), normal), dot(germ.derivative(kDxy), normal),
            dot(germ.derivative(kDyy), normal)};
  }
  const auto [l, m, n] = form;
  const double determinant = l * n - m * m;
  const double rounding = noise_ * (std::abs(l) + 2 * std::abs(m) + std::abs(n) + noise_);
  return determinant > rounding ? 1 : determinant < -rounding ? -1 : 0;
}

}  // namespace taut::scheme
