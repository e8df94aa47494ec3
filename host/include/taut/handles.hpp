// Shaping a `blend` surface by dragging, while it still passes through its nodes: Juhász and Hoffmann,
// "Surface interpolation with local control by linear blending", §4.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include "taut/scene.hpp"

namespace taut {

/// Each node has a handle, whose place follows from the node's α and its two knots. Nodes are numbered as in
/// the scene, and heights are lifted to (x, y, z). It is immutable and cheap to copy.
class Handles {
 public:
  using Point = std::array<double, 3>;

  /// Where a handle may go: along the rays from `apex` through `sheet`.
  struct Reach {
    Point apex{};  ///< The node, where the handle lies at α = 1.
    /// The handle's places, at its present α, as its knots run over their ranges: [rows][columns]. An axis
    /// whose knot is not free has one place, so the sheet of a height field is the handle alone.
    std::vector<Point> sheet;
    std::size_t columns = 1;
    std::size_t rows = 1;
  };

  /// Throws an Error unless the scene is a single sound `blend` surface.
  explicit Handles(const Scene& scene);

  [[nodiscard]] std::size_t columns() const;
  [[nodiscard]] std::size_t rows() const;

  // Each throws an Error if there is no such node.
  [[nodiscard]] Point node(std::size_t column, std::size_t row) const;
  [[nodiscard]] Point position(std::size_t column, std::size_t row) const;
  /// With `steps` intervals along each axis whose knot is free.
  [[nodiscard]] Reach reach(std::size_t column, std::size_t row, std::size_t steps = 12) const;

  /// The scene with this handle at `target`, or as near as it may go; `alpha`, `x` and `y` change.
  /// α stays within [0.01, 1]. A knot is free if the values are points, the node is not at the end of that
  /// axis, and the base is not `c-bspline`; it then stays between its neighbours.
  [[nodiscard]] Scene drag(std::size_t column, std::size_t row, const Point& target) const;

 private:
  struct State;

  std::shared_ptr<const State> state_;
};

}  // namespace taut
