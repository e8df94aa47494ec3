#pragma once

#include <limits>
#include <optional>
#include <string_view>
#include <vector>

#include "core/forms/form.hpp"
#include "taut/array.hpp"

namespace taut::scheme {

/// The nodes along one axis of a grid. The maths runs on them in ascending order, whatever the scene's.
///
/// Widths, and so derivatives, are counted in a unit near the mean width. It is a power of two, so it changes
/// no bit of a result, and it keeps a twist within the range of f32 whether the axis is in nanometres or in
/// light years.
class NodeAxis {
 public:
  /// `nodes` are in the scene's order. Throws unless they are strictly monotone. A curve's y is the one node
  /// 0.
  NodeAxis(std::vector<double> nodes, std::string_view key, bool closed = false);

  [[nodiscard]] int nodes() const { return static_cast<int>(listed_.size()); }
  [[nodiscard]] int spans() const { return nodes() - 1; }
  [[nodiscard]] bool descends() const { return listed_.back() < listed_.front(); }
  [[nodiscard]] bool closed() const { return closed_; }
  [[nodiscard]] const std::vector<double>& listed() const { return listed_; }
  [[nodiscard]] const kernels::Knots& knots() const { return knots_; }

  [[nodiscard]] double unit() const { return unit_; }
  /// The width of each span, in units.
  [[nodiscard]] std::vector<double> widths() const;
  /// In units. Past the ends a closed axis wraps around, and an open one gives NaN.
  [[nodiscard]] double width(int span) const {
    if (span >= 0 && span < spans()) {
      return knots_.width(span) / unit_;
    }
    return closed_ ? width(*node_at(span)) : std::numeric_limits<double>::quiet_NaN();
  }
  [[nodiscard]] kernels::NearWidths widths_near(int node) const {
    return {width(node - 2), width(node - 1), width(node), width(node + 1)};
  }
  /// The node at `index`, wrapped on a closed axis, where the last node maps to the first. Unset past an open
  /// end.
  [[nodiscard]] std::optional<int> node_at(int index) const {
    if (closed_) {
      return (index % spans() + spans()) % spans();
    }
    return index >= 0 && index < nodes() ? std::optional(index) : std::nullopt;
  }

  /// The node, or both end nodes if it lies on the seam of a closed axis.
  [[nodiscard]] std::vector<int> seam_copies(int node) const {
    return closed_ && node % spans() == 0 ? std::vector{0, spans()} : std::vector{node};
  }

  /// From the scene's numbering to the ascending one, and back.
  [[nodiscard]] int node(int listed) const { return descends() ? spans() - listed : listed; }
  [[nodiscard]] int span(int listed) const { return descends() ? spans() - 1 - listed : listed; }
  /// The numbers, with their `axis` in ascending order.
  [[nodiscard]] Array ascending(const Array& numbers, std::size_t axis) const {
    return descends() ? numbers.flipped(axis) : numbers;
  }

 private:
  std::vector<double> listed_;
  kernels::Knots knots_;
  double unit_ = 1;
  bool closed_;
};

/// The basis of a curve's y axis: the one function 1.
kernels::Basis constant_basis();

}  // namespace taut::scheme
