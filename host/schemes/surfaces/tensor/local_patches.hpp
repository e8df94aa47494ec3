// C¹-joined local tension: Casciola and Romani, "Rational Interpolants with Tension Parameters", §3.3.
//
// The surface is divided by a weight function that is 1 at every node, and has a nonzero gradient at the
// corners of a chosen patch. A slope e at the start of a span of width h raises the inner weight there by h e
// / 3, and lowers the one across the node to match, which satisfies the paper's conditions (6).
#pragma once

#include <array>
#include <map>
#include <string>
#include <utility>

#include "schemes/grid/tension.hpp"

namespace taut::scheme {

class LocalPatches {
 public:
  /// Throws if a weight would not be positive, or two patches need different gradients at a corner.
  LocalPatches(const Keys& keys, const GridData& data, const Tensions& tensions);

  [[nodiscard]] bool empty() const { return corners_.empty(); }

  /// Fills the last channel of a Hermite net with the weight, and multiplies the others by it.
  template <class T>
  void apply_weight(kernels::Layer<T>& layer) const;

 private:
  struct CornerGradient {
    std::array<double, 2> gradient;  ///< Along x and y.
    std::string patch;               ///< The patch that set the gradient, for messages.
  };

  void set_corner(const GridData& data, int column, int row, const CornerGradient& corner);

  std::map<std::pair<int, int>, CornerGradient> corners_;  ///< By column and row.
};

}  // namespace taut::scheme
