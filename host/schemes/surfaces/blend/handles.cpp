#include "taut/handles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "schemes/surfaces/blend/blend_data.hpp"

namespace taut {
namespace {

using Point = Handles::Point;
using scheme::BaseAxis;
using scheme::BlendData;
using scheme::offset_factor;

constexpr double kMinAlpha = 0.01;
/// A knot's least distance from each neighbour, as a fraction of the distance between them.
constexpr double kClearance = 0.01;

Point along(const Point& from, double factor, const Point& direction) {
  return {from[0] + factor * direction[0], from[1] + factor * direction[1], from[2] + factor * direction[2]};
}

double dot(const Point& a, const Point& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

/// One of a node's two knots, whose range is mapped to [0, 1].
class MovableKnot {
 public:
  MovableKnot(const BaseAxis& axis, int node, bool points) : axis_(axis), node_(node) {
    const std::vector<double>& knots = axis.knots();
    present_ = low_ = high_ = knots[node];
    if (points && axis.kind() != BaseAxis::BaseType::trigonometric && node > 0 &&
        node + 1 < std::ssize(knots)) {
      low_ = std::min(present_, std::lerp(knots[node - 1], knots[node + 1], kClearance));
      high_ = std::max(present_, std::lerp(knots[node + 1], knots[node - 1], kClearance));
    }
  }

  [[nodiscard]] bool is_free() const { return low_ < high_; }
  [[nodiscard]] double present() const { return is_free() ? (present_ - low_) / (high_ - low_) : 0; }
  [[nodiscard]] double shift(double parameter) const { return (parameter - present()) * (high_ - low_); }
  std::vector<BaseAxis::NodeWeight> node_weights(double parameter) {
    axis_.move_knot(node_, present_ + shift(parameter));
    return axis_.node_weights(node_);
  }

 private:
  BaseAxis axis_;
  int node_;
  double present_;
  double low_;
  double high_;
};

/// Where one handle lies, as a function of its knots and its α.
class HandleSolver {
 public:
  using KnotParameters = std::array<double, 2>;

  /// Knot parameters and an offset factor, with the vector that they leave between the handle and a target.
  struct HandleFit {
    KnotParameters parameters;
    double factor;
    Point miss;

    [[nodiscard]] double distance() const { return std::sqrt(dot(miss, miss)); }
  };

  HandleSolver(const BlendData& blend, std::size_t column, std::size_t row)
      : blend_(blend),
        i_(index(blend.data.x, column, "column")),
        j_(index(blend.data.y, row, "row")),
        knots_{MovableKnot(blend.x, i_, blend.data.dimension == 3),
               MovableKnot(blend.y, j_, blend.data.dimension == 3)},
        factor_(offset_factor(blend.alpha(i_, j_))) {
    const auto value = [&](int c) { return blend.data.values(j_, i_, c); };
    node_ = blend.data.dimension == 3
                ? Point{value(0), value(1), value(2)}
                : Point{blend.data.x.listed()[column], blend.data.y.listed()[row], value(0)};
  }

  [[nodiscard]] const Point& node() const { return node_; }
  [[nodiscard]] const MovableKnot& knot(int axis) const { return knots_[axis]; }
  [[nodiscard]] KnotParameters present() const { return {knots_[0].present(), knots_[1].present()}; }
  Point at(KnotParameters parameters) { return along(node_, factor_, offset(parameters)); }

  /// The envelope may fold, so the search starts from the present knots and from a lattice of others. Among
  /// equally good fits the first is kept, so that a drag does not jump.
  HandleFit nearest(const Point& target) {
    const double noise = 1e-10 * blend_.data.bounds.spread();
    HandleFit best = descend(present(), target);
    for (const double v : {0.5, 0.1, 0.9}) {
      for (const double u : {0.5, 0.1, 0.9}) {
        if (best.distance() > noise) {
          const HandleFit other = descend({u, v}, target);
          best = other.distance() < best.distance() - noise ? other : best;
        }
      }
    }
    return best;
  }

 private:
  static int index(const scheme::NodeAxis& axis, std::size_t listed, std::string_view what) {
    if (listed >= axis.listed().size()) {
      throw Error(
          fmt::format("there is no handle in {} {}; they run from 0 to {}", what, listed, axis.spans()));
    }
    return axis.node(static_cast<int>(listed));
  }

  /// The node minus the envelope of equation (4.1).
  Point offset(KnotParameters parameters) {
    const Point offset =
        blend_.offset(i_, j_, knots_[0].node_weights(parameters[0]), knots_[1].node_weights(parameters[1]));
    return blend_.data.dimension == 3 ? offset : Point{0, 0, offset[0]};
  }

  /// With the knots held, the handle moves along a line, and the best α is a projection.
  HandleFit attempt(KnotParameters parameters, const Point& target) {
    const Point direction = offset(parameters);
    const Point wanted = along(target, -1, node_);
    const double square = dot(direction, direction);
    const bool moves = std::sqrt(square) > 1e-13 * blend_.data.bounds.spread();
    const double factor = moves ? std::clamp(dot(wanted, direction) / square, std::min(factor_, 0.0),
                                             std::max(factor_, offset_factor(kMinAlpha)))
                                : factor_;
    return {parameters, factor, along(wanted, -factor, direction)};
  }

  /// The Levenberg-Marquardt method, with a knot held fixed while its bound is active.
  HandleFit descend(KnotParameters start, const Point& target) {
    constexpr double kStep = 1e-6;
    HandleFit best = attempt(start, target);
    double damping = 1e-3;
    for (int round = 0; round < 100 && damping < 1e6; ++round) {
      std::array<Point, 2> rate{};
      for (int axis = 0; axis < 2; ++axis) {
        KnotParameters beside = best.parameters;
        const double step = beside[axis] < 0.5 ? kStep : -kStep;
        beside[axis] += step;
        rate[axis] = along({}, 1 / step, along(attempt(beside, target).miss, -1, best.miss));
        if (best.parameters[axis] == (dot(rate[axis], best.miss) > 0 ? 0 : 1)) {
          rate[axis] = {};
        }
      }
      const double size = dot(rate[0], rate[0]) + dot(rate[1], rate[1]);
      if (best.distance() <= 1e-14 * blend_.data.bounds.spread() ||
          std::sqrt(size) <= 1e-8 * best.distance()) {
        break;
      }
      const double a = dot(rate[0], rate[0]) + damping * size;
      const double b = dot(rate[0], rate[1]);
      const double d = dot(rate[1], rate[1]) + damping * size;
      const KnotParameters slope{dot(rate[0], best.miss), dot(rate[1], best.miss)};
      const auto moved = [&](int axis, double by) {
        return std::clamp(best.parameters[axis] - by / (a * d - b * b), 0.0, 1.0);
      };
      const HandleFit next =
          attempt({moved(0, d * slope[0] - b * slope[1]), moved(1, a * slope[1] - b * slope[0])}, target);
      const bool better = next.distance() < best.distance();
      best = better ? next : best;
      damping = better ? std::max(damping / 5, 1e-12) : damping * 10;
    }
    return best;
  }

  const BlendData& blend_;
  int i_;
  int j_;
  std::array<MovableKnot, 2> knots_;
  double factor_;
  Point node_{};
};

BlendData read_blend(const Scene& scene) {
  if (scene.contains("surfaces") || scheme::name_in(scene) != "blend") {
    throw Error("only a single surface of scheme blend has handles");
  }
  return BlendData(scheme::Keys(scene, scheme_named("blend"), schemes()));
}

}  // namespace

struct Handles::State {
  explicit State(const Scene& its_scene) : scene(its_scene), blend(read_blend(scene)) {}

  Scene scene;
  BlendData blend;
};

Handles::Handles(const Scene& scene) : state_(std::make_shared<const State>(scene)) {}

std::size_t Handles::columns() const { return state_->blend.data.x.nodes(); }
std::size_t Handles::rows() const { return state_->blend.data.y.nodes(); }

Point Handles::node(std::size_t column, std::size_t row) const {
  return HandleSolver(state_->blend, column, row).node();
}

Point Handles::position(std::size_t column, std::size_t row) const {
  HandleSolver handle(state_->blend, column, row);
  return handle.at(handle.present());
}

Handles::Reach Handles::reach(std::size_t column, std::size_t row, std::size_t steps) const {
  HandleSolver handle(state_->blend, column, row);
  steps = std::max<std::size_t>(steps, 1);
  const auto count = [&](int axis) { return handle.knot(axis).is_free() ? steps + 1 : 1; };
  const auto parameter = [steps](std::size_t k) {
    return static_cast<double>(k) / static_cast<double>(steps);
  };
  Reach reach{.apex = handle.node(), .columns = count(0), .rows = count(1)};
  for (std::size_t l = 0; l < reach.rows; ++l) {
    for (std::size_t k = 0; k < reach.columns; ++k) {
      reach.sheet.push_back(handle.at({parameter(k), parameter(l)}));
    }
  }
  return reach;
}

Scene Handles::drag(std::size_t column, std::size_t row, const Point& target) const {
  if (!std::ranges::all_of(target, [](double coordinate) { return std::isfinite(coordinate); })) {
    throw Error("a handle's target must be finite");
  }
  const BlendData& blend = state_->blend;
  HandleSolver handle(blend, column, row);
  const HandleSolver::HandleFit best = handle.nearest(target);

  Scene scene = state_->scene;
  std::vector<double> alphas = blend.data.ascending(blend.alphas).to_vector();
  for (const int j : blend.data.y.seam_copies(static_cast<int>(row))) {
    for (const int i : blend.data.x.seam_copies(static_cast<int>(column))) {
      alphas[j * columns() + i] = 1 / (1 + best.factor);
    }
  }
  scene.set("alpha", Array(std::move(alphas), {rows(), columns()}));
  for (int axis = 0; axis < 2; ++axis) {
    if (handle.knot(axis).is_free()) {
      std::vector<double> knots = (axis == 0 ? blend.data.x : blend.data.y).listed();
      knots[axis == 0 ? column : row] += handle.knot(axis).shift(best.parameters[axis]);
      scene.set(axis == 0 ? "x" : "y", std::move(knots));
    }
  }
  return scene;
}

}  // namespace taut
