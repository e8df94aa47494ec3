// The base surfaces of Juhász and Hoffmann, "Surface interpolation with local control by linear blending".
#pragma once

#include <cstdint>
#include <vector>

#include "schemes/grid/axis.hpp"

namespace taut::scheme {

/// The basis functions of a base surface along one axis. Its control points are the nodes themselves.
class BaseAxis {
 public:
  enum class BaseType : std::uint8_t { bspline, bezier, trigonometric };

  /// The value of one node's basis function at some parameter.
  struct NodeWeight {
    int node;
    double weight;
  };

  /// Throws if the axis does not suit the kind. `name` is "x" or "y".
  BaseAxis(const NodeAxis& axis, std::string_view name, BaseType kind, double angle);

  [[nodiscard]] BaseType kind() const { return kind_; }
  /// The knots, relative to the first.
  [[nodiscard]] const std::vector<double>& knots() const { return knots_; }
  void move_knot(int node, double knot) { knots_[node] = knot; }

  /// Trigonometric functions become C² polynomials of the least degree at which their errors sum to no more
  /// than `error`, or to rounding. They are exact at the knots.
  [[nodiscard]] kernels::Basis basis(double error = 0) const;
  /// The node that an entry of the basis weighs.
  [[nodiscard]] int node_of(int entry) const;
  /// The basis functions' values at a node's knot.
  [[nodiscard]] std::vector<NodeWeight> node_weights(int node) const;

 private:
  [[nodiscard]] int spans() const { return static_cast<int>(knots_.size()) - 1; }
  /// The knots from `first` to `last`, extrapolated past the ends.
  [[nodiscard]] std::vector<double> extended_knots(int first, int last) const;
  [[nodiscard]] kernels::Basis bezier_basis() const;

  std::vector<double> knots_;
  bool closed_;
  BaseType kind_;
  double angle_;
};

}  // namespace taut::scheme
