#include "schemes/slopes/monotone.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "base/parallel.hpp"
#include "core/assert.hpp"
#include "schemes/slopes/node_grid.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

using NodeValues = std::vector<double>;

/// Limits derivatives on the grid lines that run along one axis. Node i of line j has the index `at(j, i)`.
class MonotoneLimiter {
 public:
  MonotoneLimiter(const GridData& data, const double* values, bool along_x)
      : along_(along_x ? data.x : data.y),
        across_(along_x ? data.y : data.x),
        values_(values),
        node_step_(along_x ? 1 : data.x.nodes()),
        line_step_(along_x ? data.x.nodes() : 1) {
    bool rises = false;
    bool falls = false;
    for (int j = 0; j < across_.nodes(); ++j) {
      for (int i = 0; i < along_.spans(); ++i) {
        rises = rises || change(values_, j, i) > 0;
        falls = falls || change(values_, j, i) < 0;
      }
    }
    sign_ = rises && falls ? 0 : falls ? -1 : 1;
  }

  /// Reduces the slopes across the lines, so that the control rows beside each line would be monotone with no
  /// twist. Any later reduction of the slopes `along` leaves that true.
  void limit_cross_slopes(const double* along, NodeValues& cross) const {
    if (sign_ != 0) {
      parallel_for(across_.nodes(), [&](int j) { limit_line(j, along, cross); });
    }
  }

  /// Moves each twist into the interval, which holds 0, that keeps those rows monotone.
  void limit_twists(const NodeValues& along, const NodeValues& cross, NodeValues& twists) const {
    if (sign_ == 0) {
      return;
    }
    parallel_for(across_.nodes(), [&](int j) {
      for (int i = 0; i < along_.spans(); ++i) {
        for (const int side : {-1, 1}) {
          const double third = step(j, i, side) / 3;
          const double secant =
              (change(values_, j, i) + third * change(cross.data(), j, i)) / along_.width(i);
          for (int end = 0; end < 2 && !std::isnan(third); ++end) {
            const std::size_t node = at(j, i + end);
            const double flat = -along[node] / third;
            const double steepest = (3 * secant - along[node]) / third;
            twists[node] =
                std::clamp(twists[node], std::min({flat, steepest, 0.0}), std::max({flat, steepest, 0.0}));
          }
        }
      }
    });
  }

 private:
  [[nodiscard]] std::size_t at(int line, int node) const { return line * line_step_ + node * node_step_; }
  [[nodiscard]] double change(const double* plane, int line, int span) const {
    return plane[at(line, span + 1)] - plane[at(line, span)];
  }

  /// The signed distance to the next line on that side, or NaN if there is no whole cell between them.
  [[nodiscard]] double step(int line, int span, int side) const {
    const std::optional<int> other = across_.node_at(line + side);
    const bool whole = other && !std::isnan(change(values_, line, span) + change(values_, *other, span));
    return whole ? side * across_.width(side > 0 ? line : line - 1)
                 : std::numeric_limits<double>::quiet_NaN();
  }

  void limit_line(int j, const double* along, NodeValues& cross) const {
    const int spans = along_.spans();
    // How far the cross slope may grow (direction 1) or shrink (-1) over a span.
    const auto max_change = [&](int i, double direction) {
      const double steepest = std::max(std::abs(along[at(j, i)]), std::abs(along[at(j, i + 1)]));
      const double slack = std::max(3 * std::abs(change(values_, j, i)) - along_.width(i) * steepest, 0.0);
      return std::fmin(slack / std::abs(step(j, i, direction * sign_ > 0 ? -1 : 1)), kInfinity);
    };
    const auto slope = [&](int i) -> double& { return cross[at(j, i)]; };

    // Neighbours of opposite signs are scaled together, so that the result is the same in both sweep
    // directions.
    std::vector<double> scales(spans + 1, 1);
    for (int i = 0; i < spans; ++i) {
      if (slope(i) * slope(i + 1) < 0) {
        const double scale = max_change(i, slope(i + 1)) / std::abs(slope(i + 1) - slope(i));
        scales[i] = std::min(scales[i], scale);
        scales[i + 1] = std::min(scales[i + 1], scale);
      }
    }
    for (int i = 0; i <= spans; ++i) {
      slope(i) *= scales[i];
    }
    const auto follow = [&](int from, int to) {
      const double sign = std::copysign(1.0, slope(to));
      const double most =
          std::max(sign * slope(from), 0.0) + max_change(std::min(from, to), sign * (to - from));
      slope(to) = std::abs(slope(to)) > most ? sign * most : slope(to);
    };
    for (int i = 0; i < spans; ++i) {
      follow(i, i + 1);
    }
    for (int i = spans; i > 0; --i) {
      follow(i, i - 1);
    }
  }

  const NodeAxis& along_;
  const NodeAxis& across_;
  const double* values_;
  std::size_t node_step_;
  std::size_t line_step_;
  int sign_ = 0;  ///< 1 if no line ever falls, -1 if none ever rises, and 0 otherwise.
};

}  // namespace

GridData with_monotone_slopes(GridData data) {
  TAUT_ASSERT(data.dimension == 1);
  data.slopes = Slopes::bounded;
  const NodeGrid nodes(data, 1);
  const std::size_t nx = data.x.nodes();
  const std::size_t ny = data.y.nodes();
  const auto copy = [&](int term) {
    return NodeValues(nodes.plane(term, 0), nodes.plane(term, 0) + nx * ny);
  };
  NodeValues dx = copy(kDx);
  NodeValues dy = copy(kDy);
  NodeValues dxy = copy(kDxy);

  // Both sweeps start from the first estimates, so a transposed grid gets the same.
  const MonotoneLimiter rows(data, nodes.plane(kValue, 0), true);
  const MonotoneLimiter columns(data, nodes.plane(kValue, 0), false);
  rows.limit_cross_slopes(nodes.plane(kDx, 0), dy);
  columns.limit_cross_slopes(nodes.plane(kDy, 0), dx);
  rows.limit_twists(dx, dy, dxy);
  columns.limit_twists(dy, dx, dxy);

  for (const auto& [term, plane] : {std::pair(kDx, &dx), {kDy, &dy}, {kDxy, &dxy}}) {
    if (!data.given[term]) {
      std::ranges::for_each(*plane, [unit = data.unit_of(term)](double& number) { number /= unit; });
      data.given[term] = Array(std::move(*plane), {ny, nx, 1});
    }
  }
  data.slopes = Slopes::smooth;
  return data;
}

}  // namespace taut::scheme
