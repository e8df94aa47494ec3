#include "schemes/surfaces/tensor/local_patches.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace taut::scheme {
namespace {

/// The weight's slope at the start of a span that gives the span this tension in place of its strip's.
double weight_slope_for(double tension, const NodeAxis& axis, int span, const std::vector<double>& strips,
                        const std::string& patch) {
  double limit = std::numeric_limits<double>::infinity();
  for (const int other : {span - 1, span + 1}) {
    if (!std::isnan(axis.width(other))) {
      limit =
          std::min(limit, strips[span] + strips[*axis.node_at(other)] * axis.width(span) / axis.width(other));
    }
  }
  if (tension >= limit * (1 - 1e-12)) {
    throw Error(fmt::format(
        R"(local tension {} on patch {} must stay below {:g}; raise "tension", or use --scheme coons-bicubic)",
        tension, patch, limit));
  }
  return 3 * (tension - strips[span]) / axis.width(span);
}

}  // namespace

LocalPatches::LocalPatches(const Keys& keys, const GridData& data, const Tensions& tensions) {
  const std::vector<double> columns = tensions.x.row(0);
  const std::vector<double> rows = tensions.y.column(0);
  for (const LocalTension& local : keys.local_tensions()) {
    local.check_index({columns.size(), rows.size()});
    const std::string patch = fmt::format("[{}, {}]", local.index[0], local.index[1]);
    const int i = data.x.span(static_cast<int>(local.index[0]));
    const int j = data.y.span(static_cast<int>(local.index[1]));
    const double along_x = weight_slope_for(local.tension_x, data.x, i, columns, patch);
    const double along_y = weight_slope_for(local.tension_y, data.y, j, rows, patch);
    for (int corner = 0; corner < 4; ++corner) {
      const int right = corner % 2;
      const int top = corner / 2;
      set_corner(data, i + right, j + top,
                 {{right == 0 ? along_x : -along_x, top == 0 ? along_y : -along_y}, patch});
    }
  }
}

void LocalPatches::set_corner(const GridData& data, int column, int row, const CornerGradient& corner) {
  const auto agree = [](double a, double b) { return std::abs(a - b) <= 1e-12 * (1 + std::abs(a)); };
  for (const int j : data.y.seam_copies(row)) {
    for (const int i : data.x.seam_copies(column)) {
      const CornerGradient& held = corners_.try_emplace({i, j}, corner).first->second;
      if (!std::ranges::equal(held.gradient, corner.gradient, agree)) {
        throw Error(fmt::format(
            "the local tensions on patches {} and {} contradict each other at their shared corner [{}, {}]; "
            "leave a patch between them, or use --scheme coons-bicubic",
            held.patch, corner.patch, data.x.node(i), data.y.node(j)));
      }
    }
  }
}

template <class T>
void LocalPatches::apply_weight(kernels::Layer<T>& layer) const {
  const int weight = layer.channels() - 1;
  for (int l = 0; l < layer.y().entries(); ++l) {
    for (int k = 0; k < layer.x().entries(); ++k) {
      layer.row(weight, l)[k] = l % 2 == 0 && k % 2 == 0 ? 1 : 0;
    }
  }
  for (const auto& [node, corner] : corners_) {
    const auto [along_x, along_y] = corner.gradient;
    for (int c = 0; c <= weight; ++c) {
      T* values = layer.row(c, 2 * node.second) + 2 * node.first;
      T* slopes = layer.row(c, 2 * node.second + 1) + 2 * node.first;
      // The product rule, along x and then along y.
      values[1] += static_cast<T>(along_x * values[0]);
      slopes[1] += static_cast<T>(along_x * slopes[0]);
      slopes[0] += static_cast<T>(along_y * values[0]);
      slopes[1] += static_cast<T>(along_y * values[1]);
    }
  }
}

template void LocalPatches::apply_weight(kernels::Layer<float>&) const;
template void LocalPatches::apply_weight(kernels::Layer<double>&) const;

}  // namespace taut::scheme
