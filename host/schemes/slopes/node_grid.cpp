#include "schemes/slopes/node_grid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/parallel.hpp"
#include "schemes/slopes/slopes.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

constexpr double kNone = std::numeric_limits<double>::quiet_NaN();

/// The segment on one side of a node, relative to the node. All NaN if there is none.
struct AdjacentSegment {
  double per_step;  ///< The inverse of its width, negative before the node.
  double rise;
  double far_slope;
};

/// The mean of the two cubics' second derivatives, which are equal in a spline.
double spline_second_derivative(double slope, const std::array<AdjacentSegment, 2>& sides) {
  const auto second_derivative = [slope](const AdjacentSegment& side) {
    return (6 * side.rise * side.per_step - 4 * slope - 2 * side.far_slope) * side.per_step;
  };
  return (std::fmin(second_derivative(sides[0]), second_derivative(sides[1])) +
          std::fmax(second_derivative(sides[0]), second_derivative(sides[1]))) /
         2;
}

/// Limits a second derivative so that the third control value of the quintic on each side lies between that
/// segment's end values, as far as the slope allows. Flat data then stay flat, and steps do not ring.
double bounded_second_derivative(double second_derivative, double slope,
                                 const std::array<AdjacentSegment, 2>& sides) {
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  for (const AdjacentSegment& side : sides) {
    // The second derivatives that make that control value equal the near end, and the far one. A missing side
    // gives NaN, which std::min and std::max ignore in this argument order.
    const double near = -8 * slope * side.per_step;
    const double far = near + 20 * side.rise * side.per_step * side.per_step;
    least = std::max(least, std::min(far, near));
    most = std::min(most, std::max(far, near));
  }
  // If the interval is empty, take its midpoint. A branch here would be mispredicted half the time.
  const double middle = (least + most) / 2;
  return std::min(std::max(second_derivative, std::min(least, middle)), std::max(most, middle));
}

/// The finite-difference stencil for the second derivative at one node.
struct DifferenceStencil {
  /// `pitch` is the distance in memory between consecutive nodes of the axis.
  DifferenceStencil(const NodeAxis& axis, int node, std::ptrdiff_t pitch)
      : weights(smooth_weights(axis.widths_near(node), 2)),
        per_step{-1 / axis.width(node - 1), 1 / axis.width(node)} {
    for (int k = 0; k < 4; ++k) {
      const std::optional<int> other = axis.node_at(node + kNeighbourSteps[k]);
      offsets[k] = (other.value_or(node) - node) * pitch;
      absent[k] = other ? 0 : kNone;
    }
  }

  std::array<double, 4> weights;  ///< For when no neighbour is missing.
  std::array<double, 2> per_step;
  std::array<std::ptrdiff_t, 4> offsets{};
  std::array<double, 4> absent{};  ///< NaN past an open end, and otherwise 0.
};

/// `value` and `slope` point to the node's own entries in the grid's arrays.
double estimate_second_derivative(Slopes kind, const NodeAxis& axis, int node,
                                  const DifferenceStencil& around, const double* value, const double* slope) {
  const auto of = [&](const double* own, int k) { return own[around.offsets[k]] + around.absent[k]; };
  const std::array rises{of(value, 0) - *value, of(value, 1) - *value, of(value, 2) - *value,
                         of(value, 3) - *value};
  const std::array<AdjacentSegment, 2> sides{
      {{around.per_step[0], rises[1], of(slope, 1)}, {around.per_step[1], rises[2], of(slope, 2)}}};
  if (kind == Slopes::spline) {
    return spline_second_derivative(*slope, sides);
  }
  const std::array<double, 4>& w = around.weights;
  const double usual = (w[0] * rises[0] + w[3] * rises[3]) + (w[1] * rises[1] + w[2] * rises[2]);
  const double second_derivative =
      std::isnan(usual) ? GappedDerivative(2)(axis.widths_near(node), rises) : usual;
  return kind == Slopes::smooth ? second_derivative
                                : bounded_second_derivative(second_derivative, *slope, sides);
}

Tensions no_tensions(const GridData& data) {
  const auto ones = [](std::size_t rows, std::size_t columns) {
    return EdgeTensions(broadcast(Array(1.0), {rows, columns}));
  };
  return {ones(data.y.nodes(), data.x.spans()), ones(data.y.spans(), data.x.nodes())};
}

}  // namespace

NodeGrid::NodeGrid(const GridData& data, const Tensions& tensions)
    : data_(data),
      size_(static_cast<std::size_t>(data.x.nodes()) * data.y.nodes()),
      widths_x_(data.x.widths()),
      widths_y_(data.y.widths()) {
  constexpr std::array kTerms{kValue, kDx, kDy, kDxy};
  for (const int term : kTerms) {
    planes_[term] = Buffer<double>(size_ * data.channels());
  }
  const std::size_t nx = data.x.nodes();
  for_each_node_row<double>(data, tensions, [&](const NodeRow<double>& row, const NodeRow<double>*) {
    for (int c = 0; c < data.channels(); ++c) {
      for (const int term : kTerms) {
        std::copy_n(row.of[c][term], nx, plane(term, c) + row.index * nx);
      }
    }
  });
}

NodeGrid::NodeGrid(const GridData& data, int order) : NodeGrid(data, no_tensions(data)) {
  if (order >= 2) {
    add_second_derivatives(true);
  }
  if (order >= 2 && data.y.nodes() > 1) {
    add_second_derivatives(false);
  }
}

HermiteSegmentRow NodeGrid::segments(bool along_x, int channel, int row) const {
  const std::ptrdiff_t nx = data_.x.nodes();
  const auto start = [&](int term) {
    return planes_[term].size() > 0 ? plane(term, channel) + row * nx : nullptr;
  };
  return {along_x,       along_x ? 1 : nx,           along_x ? widths_x_.data() : &widths_y_[row],
          start(kValue), start(along_x ? kDx : kDy), start(along_x ? kDxx : kDyy)};
}

void NodeGrid::add_second_derivatives(bool along_x) {
  const int term = along_x ? kDxx : kDyy;
  const std::ptrdiff_t nx = data_.x.nodes();
  planes_[term] = Buffer<double>(size_ * data_.channels());
  const NodeAxis& axis = along_x ? data_.x : data_.y;
  std::vector<DifferenceStencil> around;
  around.reserve(axis.nodes());
  for (int node = 0; node < axis.nodes(); ++node) {
    around.emplace_back(axis, node, along_x ? 1 : nx);
  }
  parallel_for(data_.y.nodes(), [&](int j) {
    for (int c = 0; c < data_.channels(); ++c) {
      double* to = plane(term, c) + j * nx;
      if (data_.given[term]) {
        data_.load(term, j, c, to);
        continue;
      }
      const double* values = plane(kValue, c) + j * nx;
      const double* slopes = plane(along_x ? kDx : kDy, c) + j * nx;
      for (int i = 0; i < nx; ++i) {
        const int node = along_x ? i : j;
        const double second_derivative =
            estimate_second_derivative(data_.slopes, axis, node, around[node], values + i, slopes + i);
        to[i] = std::isnan(second_derivative) ? 0 : second_derivative;
      }
    }
  });
}

}  // namespace taut::scheme
