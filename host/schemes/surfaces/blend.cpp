#include "schemes/surfaces/blend.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "base/parallel.hpp"
#include "scene/scan.hpp"
#include "schemes/parameters.hpp"
#include "schemes/recipe.hpp"
#include "schemes/splines/blending.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

BaseAxis read_base(const Keys& keys, const NodeAxis& axis, std::string_view name) {
  using enum BaseAxis::Kind;
  const std::string_view base = keys.choice("base");
  return {axis, name,
          base == "bezier"      ? bezier
          : base == "c-bspline" ? trigonometric
                                : bspline,
          keys.number("angle")};
}

/// The largest is 1. A scene that names another base may keep its weights, for when it turns back.
Array read_base_weights(const Keys& keys, const GridData& data) {
  if (keys.has("weights") && !keys.has("base")) {
    throw Error(R"("weights" serve base nurbs alone; add "base": "nurbs")");
  }
  const Array::Shape shape{data.values.shape()[0], data.values.shape()[1]};
  if (keys.choice("base") != "nurbs") {
    return Array(1.0).repeated(0, shape[0]).repeated(1, shape[1]);
  }
  std::vector<double> weights = read_weights(keys, "weights", shape).to_vector();
  std::ranges::for_each(weights, [heaviest = std::ranges::max(weights)](double& w) { w /= heaviest; });
  return data.ascending(Array(std::move(weights), shape));
}

template <class T>
Layer<T> base_of(const Blend& blend, const Basis& x, const Basis& y, const std::array<T, 3>& origin) {
  const GridData& data = blend.data;
  Layer<T> base = data.start_layer<T>(x, y, blend.rational);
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

/// The handles, and then α.
template <class T>
Layer<T> overlay_of(const Blend& blend) {
  const GridData& data = blend.data;
  Layer<T> overlay(blending_basis(data.x.spans(), blend.continuity),
                   blending_basis(data.y.spans(), blend.continuity), data.dimension + 1);
  std::vector<std::vector<BaseAxis::Share>> along_x(data.x.nodes());
  for (int i = 0; i < data.x.nodes(); ++i) {
    along_x[i] = blend.x.shares(i);
  }
  parallel_for(data.y.nodes(), [&](int row) {
    const int j = *data.y.node_at(row);
    const std::vector<BaseAxis::Share> along_y = blend.y.shares(j);
    for (int column = 0; column < data.x.nodes(); ++column) {
      const int i = *data.x.node_at(column);
      const double alpha = blend.alpha(i, j);
      const std::array<double, 3> lift = blend.lift(i, j, along_x[i], along_y);
      for (int c = 0; c < data.dimension; ++c) {
        overlay.row(c, row)[column] = static_cast<T>(data.values(j, i, c) + lifts_for(alpha) * lift[c]);
      }
      overlay.row(data.dimension, row)[column] = static_cast<T>(alpha);
    }
  });
  return overlay;
}

template <class T>
Form<T> blend_form(const Blend& blend, const Reuse& reuse, double basis_error = 0) {
  const GridData& data = blend.data;
  std::array<T, 3> origin{};
  for (int c = 0; blend.rational && c < data.dimension; ++c) {
    origin[c] = static_cast<T>(std::midpoint(data.bounds.low[c], data.bounds.high[c]));
  }
  const Basis x = blend.x.basis(basis_error);
  const Basis y = blend.y.basis(basis_error);
  Form<T> form = data.form_of<T>({x, y, *reuse([&] { return base_of(blend, x, y, origin); })});
  std::ranges::copy(origin, form.origin);
  form.overlay = overlay_of<T>(blend);
  return form;
}

/// An error in the basis moves the surface by no more than its product with the values' radius and 1 - α,
/// for each axis. A third such share more than covers the product of the two errors.
Form<double> fit(const Blend& blend, double tolerance) {
  const auto [least, most] = extremes(blend.alphas);
  const double radius = blend.data.bounds.spread() * std::sqrt(blend.data.dimension) / 2;
  return blend_form<double>(blend, {}, tolerance / (3 * radius * std::max(1 - least, most - 1)));
}

Model build_blend(const Keys& keys) {
  const Blend blend(keys);
  const Reuse reuse = keys.reuse({"values", "x", "y", "closed", "base", "weights"});
  // The base is C² whatever the ruled surface is.
  Model model(blend.data.info(std::min(blend.continuity, 2)),
              [blend, reuse]<class T>(T) { return blend_form<T>(blend, reuse); });
  if (blend.x.kind() == BaseAxis::Kind::trigonometric) {
    model.fit = [blend](double tolerance) { return fit(blend, tolerance); };
  }
  return model;
}

}  // namespace

Blend::Blend(const Keys& keys)
    : data(keys),
      x(read_base(keys, data.x, "x")),
      y(read_base(keys, data.y, "y")),
      alphas(data.ascending(keys.numbers("alpha", {data.values.shape()[0], data.values.shape()[1]}))),
      weights(read_base_weights(keys, data)),
      rational(keys.choice("base") == "nurbs" && extremes(weights).first < 1),
      continuity(static_cast<int>(keys.number("continuity"))) {
  data.refuse_holes(keys.scheme());
}

std::array<double, 3> Blend::lift(int column, int row, Shares along_x, Shares along_y) const {
  std::array<double, 3> lift{};
  for (int c = 0; c < data.dimension; ++c) {
    const double own = data.values(row, column, c);
    double rise = 0;
    double total = 0;
    for (const auto [j, in_y] : along_y) {
      for (const auto [i, in_x] : along_x) {
        const double weight = in_x * in_y * (rational ? weights(j, i) : 1);
        total += weight;
        rise += weight * (own - data.values(j, i, c));
      }
    }
    lift[c] = rise / total;
  }
  return lift;
}

Recipe blend() {
  return {
      {.name = "blend",
       .help = "A spline that approximates the values, pulled through them by a ruled surface with handles.",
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
           continuity_key("How many derivatives of the ruled surface join. The base's own limit holds too."),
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
      build_blend};
}

}  // namespace taut::scheme
