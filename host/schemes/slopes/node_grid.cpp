#include "schemes/slopes/node_grid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/parallel.hpp"
#include "schemes/slopes/slopes.hpp"
#include "schemes/slopes/smooth.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

constexpr double kNone = std::numeric_limits<double>::quiet_NaN();

/// The piece on one side of a node, seen from the node. All NaN if there is none.
struct Side {
  double per_step;  ///< The inverse of its width, negative before the node.
  double rise;
  double far_slope;
};

/// The mean of the two cubics' second derivatives, which are equal in a spline.
double spline_bend(double slope, const std::array<Side, 2>& sides) {
  const auto bend = [slope](const Side& side) {
    return (6 * side.rise * side.per_step - 4 * slope - 2 * side.far_slope) * side.per_step;
  };
  return (std::fmin(bend(sides[0]), bend(sides[1])) + std::fmax(bend(sides[0]), bend(sides[1]))) / 2;
}

/// Keeps the third control value of the quintic on each side between that piece's ends, as far as the slope
/// allows, so that flats stay flat and steps do not ring.
double bounded_bend(double bend, double slope, const std::array<Side, 2>& sides) {
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  for (const Side& side : sides) {
    // The bends that put it level with the near end, and with the far one. A missing side gives NaN,
    // which the order of these arguments passes over.
    const double near = -8 * slope * side.per_step;
    const double far = near + 20 * side.rise * side.per_step * side.per_step;
    least = std::max(least, std::min(far, near));
    most = std::min(most, std::max(far, near));
  }
  // With no room it is the middle. A branch here would be mispredicted half the time.
  const double middle = (least + most) / 2;
  return std::min(std::max(bend, std::min(least, middle)), std::max(most, middle));
}

/// What a bend needs of a node's place on its axis.
struct Surroundings {
  /// `pitch` is from one node's number to the next one's.
  Surroundings(const NodeAxis& axis, int node, std::ptrdiff_t pitch)
      : weights(smooth_weights(axis, node, 2)), per_step{-1 / axis.width(node - 1), 1 / axis.width(node)} {
    for (int k = 0; k < 4; ++k) {
      const std::optional<int> other = axis.node_at(node + kSteps[k]);
      offsets[k] = (other.value_or(node) - node) * pitch;
      absent[k] = other ? 0 : kNone;
    }
  }

  std::array<double, 4> weights;  ///< For when no neighbour is missing.
  std::array<double, 2> per_step;
  std::array<std::ptrdiff_t, 4> offsets{};
  std::array<double, 4> absent{};  ///< NaN past an open end, and otherwise 0.
};

/// From the node's own value and slope, among those of its neighbours.
double estimate_bend(Slopes kind, const NodeAxis& axis, int node, const Surroundings& around,
                     const double* value, const double* slope) {
  const auto of = [&](const double* own, int k) { return own[around.offsets[k]] + around.absent[k]; };
  const std::array rises{of(value, 0) - *value, of(value, 1) - *value, of(value, 2) - *value,
                         of(value, 3) - *value};
  const std::array<Side, 2> sides{
      {{around.per_step[0], rises[1], of(slope, 1)}, {around.per_step[1], rises[2], of(slope, 2)}}};
  if (kind == Slopes::spline) {
    return spline_bend(*slope, sides);
  }
  const std::array<double, 4>& w = around.weights;
  const double usual = (w[0] * rises[0] + w[3] * rises[3]) + (w[1] * rises[1] + w[2] * rises[2]);
  const double bend = std::isnan(usual) ? smooth_derivative(axis, node, 2, rises) : usual;
  return kind == Slopes::smooth ? bend : bounded_bend(bend, *slope, sides);
}

Tensions no_tensions(const GridData& data) {
  const auto ones = [](int rows, int columns) {
    return EdgeTensions(Array(1.0).repeated(0, rows).repeated(1, columns));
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
    add_bends(true);
  }
  if (order >= 2 && data.y.nodes() > 1) {
    add_bends(false);
  }
}

Pieces NodeGrid::pieces(bool along_x, int channel, int row) const {
  const std::ptrdiff_t nx = data_.x.nodes();
  const auto start = [&](int term) {
    return planes_[term].size() > 0 ? plane(term, channel) + row * nx : nullptr;
  };
  return {along_x,       along_x ? 1 : nx,           along_x ? widths_x_.data() : &widths_y_[row],
          start(kValue), start(along_x ? kDx : kDy), start(along_x ? kDxx : kDyy)};
}

void NodeGrid::add_bends(bool along_x) {
  const int term = along_x ? kDxx : kDyy;
  const std::ptrdiff_t nx = data_.x.nodes();
  planes_[term] = Buffer<double>(size_ * data_.channels());
  const NodeAxis& axis = along_x ? data_.x : data_.y;
  std::vector<Surroundings> around;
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
        const double bend = estimate_bend(data_.slopes, axis, node, around[node], values + i, slopes + i);
        to[i] = std::isnan(bend) ? 0 : bend;
      }
    }
  });
}

}  // namespace taut::scheme
