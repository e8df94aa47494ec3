// Juhász and Hoffmann, "Surface interpolation with local control by linear blending": an approximating base,
// mixed with a ruled surface whose corners, the handles, are so placed that the mix interpolates.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "base/parallel.hpp"
#include "scene/scan.hpp"
#include "schemes/parameters.hpp"
#include "schemes/registry.hpp"
#include "schemes/splines/blending.hpp"
#include "schemes/surfaces/blend/blend_data.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

template <class T>
Layer<T> base_of(const BlendData& blend, const Basis& x, const Basis& y, const std::array<T, 3>& origin) {
  const GridData& data = blend.data;
  Layer<T> base = data.allocate_layer<T>(x, y, blend.rational);
  parallel_for(y.entries(), [&](int l) {
    const int j = blend.y.node_of(l);
    for (int c = 0; c < base.channels(); ++c) {
      for (int k = 0; k < x.entries(); ++k) {
        const int i = blend.x.node_of(k);
        const double number = c == data.dimension ? 1 : data.values(j, i, c) - origin[c];
        base.row(c, l)[k] = static_cast<T>(number * blend.weights(j, i));
      }
    }
  });
  return base;
}

/// The ruled surface: the handles' coordinates, and α as the last channel.
template <class T>
Layer<T> overlay_of(const BlendData& blend) {
  const GridData& data = blend.data;
  Layer<T> overlay(blending_basis(data.x.spans(), blend.continuity),
                   blending_basis(data.y.spans(), blend.continuity), data.dimension + 1);
  std::vector<std::vector<BaseAxis::NodeWeight>> along_x(data.x.nodes());
  for (int i = 0; i < data.x.nodes(); ++i) {
    along_x[i] = blend.x.node_weights(i);
  }
  parallel_for(data.y.nodes(), [&](int row) {
    const int j = *data.y.node_at(row);
    const std::vector<BaseAxis::NodeWeight> along_y = blend.y.node_weights(j);
    for (int column = 0; column < data.x.nodes(); ++column) {
      const int i = *data.x.node_at(column);
      const double alpha = blend.alpha(i, j);
      const std::array<double, 3> offset = blend.offset(i, j, along_x[i], along_y);
      for (int c = 0; c < data.dimension; ++c) {
        overlay.row(c, row)[column] = static_cast<T>(data.values(j, i, c) + offset_factor(alpha) * offset[c]);
      }
      overlay.row(data.dimension, row)[column] = static_cast<T>(alpha);
    }
  });
  return overlay;
}

template <class T>
Form<T> blend_form(const BlendData& blend, const Memoizer& memoized, double basis_error = 0) {
  const GridData& data = blend.data;
  std::array<T, 3> origin{};
  for (int c = 0; blend.rational && c < data.dimension; ++c) {
    origin[c] = static_cast<T>(std::midpoint(data.bounds.low[c], data.bounds.high[c]));
  }
  const Basis x = blend.x.basis(basis_error);
  const Basis y = blend.y.basis(basis_error);
  Form<T> form = data.form_of<T>({x, y, *memoized([&] { return base_of(blend, x, y, origin); })});
  std::ranges::copy(origin, form.origin);
  form.overlay = overlay_of<T>(blend);
  return form;
}

/// For each axis, an error in the basis moves the surface by at most that error times the values' radius
/// times |1 - α|. Dividing the tolerance by 3 covers both axes and the product of their errors.
Form<double> fit(const BlendData& blend, double tolerance) {
  const auto [least, most] = extremes(blend.alphas);
  const double radius = blend.data.bounds.spread() * std::sqrt(blend.data.dimension) / 2;
  return blend_form<double>(blend, {}, tolerance / (3 * radius * std::max(1 - least, most - 1)));
}

Model build_blend(const Keys& keys) {
  const BlendData blend(keys);
  const Memoizer memoized = keys.memoizer({"values", "x", "y", "closed", "base", "weights"});
  // The base is C² whatever the ruled surface is.
  Model model(blend.data.info(std::min(blend.continuity, 2)),
              [blend, memoized]<class T>(T) { return blend_form<T>(blend, memoized); });
  if (blend.x.kind() == BaseAxis::BaseType::trigonometric) {
    model.fit = [blend](double tolerance) { return fit(blend, tolerance); };
  }
  return model;
}

std::string why_blend_is_not_local(std::string_view key, const Value& value) {
  const bool bezier = key == "base" && value.text() != nullptr && *value.text() == "bezier";
  return bezier ? "base bezier is not local, as its knots are laid over the whole grid" : "";
}

}  // namespace

SchemeDefinition blend() {
  return {
      .description =
          {.name = "blend",
           .help =
               "A spline that approximates the values, pulled through them by a ruled surface with handles.",
           .parameters = value_keys({
               choice_key("base", {"bspline", "nurbs", "bezier", "c-bspline"}, "The approximating surface."),
               {.name = "alpha",
                .kind = Parameter::Kind::number,
                .shape = "[ny][nx]",
                .help = "The ruled surface's share at each node. Less is rounder; 1 gives a zero tangent.",
                .initial = 0.5,
                .low = 1e-6,
                .high = 10,
                .slider_low = 0.05,
                .slider_high = 1},
               continuity_key(
                   "How many derivatives of the ruled surface join. The base's own limit holds too."),
               weights_key("weights", "[ny][nx]", "For base nurbs."),
               {.name = "angle",
                .kind = Parameter::Kind::number,
                .help = "For base c-bspline: near 0 it is a B-spline, and at pi it is roundest.",
                .initial = std::numbers::pi / 2,
                .low = 1e-12,
                .high = kPiAsTyped,
                .slider_low = 0.1,
                .slider_high = std::numbers::pi},
           })},
      .build = build_blend,
      // The end conditions of a B-spline reach further than slopes do.
      .halo = 5,
      .why_not_local = why_blend_is_not_local};
}

}  // namespace taut::scheme
