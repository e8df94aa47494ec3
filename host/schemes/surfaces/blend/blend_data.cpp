#include "schemes/surfaces/blend/blend_data.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "scene/scan.hpp"

namespace taut::scheme {
namespace {

BaseAxis read_base(const Keys& keys, const NodeAxis& axis, std::string_view name) {
  using enum BaseAxis::BaseType;
  const std::string_view base = keys.choice("base");
  return {axis, name,
          base == "bezier"      ? bezier
          : base == "c-bspline" ? trigonometric
                                : bspline,
          keys.number("angle")};
}

/// Scaled so that the largest is 1. A scene that names another base may keep its weights, which are then
/// ignored.
Array read_base_weights(const Keys& keys, const GridData& data) {
  if (keys.has("weights") && !keys.has("base")) {
    throw Error(R"("weights" serve base nurbs alone; add "base": "nurbs")");
  }
  const Array::Shape shape{data.values.shape()[0], data.values.shape()[1]};
  if (keys.choice("base") != "nurbs") {
    return broadcast(Array(1.0), shape);
  }
  std::vector<double> weights = read_weights(keys, "weights", shape).to_vector();
  std::ranges::for_each(weights, [max_weight = std::ranges::max(weights)](double& w) { w /= max_weight; });
  return data.ascending(Array(std::move(weights), shape));
}

}  // namespace

BlendData::BlendData(const Keys& keys)
    : data(keys),
      x(read_base(keys, data.x, "x")),
      y(read_base(keys, data.y, "y")),
      alphas(data.ascending(keys.numbers("alpha", {data.values.shape()[0], data.values.shape()[1]}))),
      weights(read_base_weights(keys, data)),
      rational(keys.choice("base") == "nurbs" && extremes(weights).first < 1),
      continuity(static_cast<int>(keys.number("continuity"))) {
  data.refuse_holes(keys.scheme());
}

std::array<double, 3> BlendData::offset(int column, int row, NodeWeights along_x, NodeWeights along_y) const {
  std::array<double, 3> offset{};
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
    offset[c] = rise / total;
  }
  return offset;
}

}  // namespace taut::scheme
