// C¹-joined local tension: Casciola and Romani, "Rational Interpolants with Tension Parameters", §3.3.
//
// The surface is divided by a weight that is 1 at every node, and tilts at the corners of a chosen patch. A
// tilt e at the start of a span of width h raises the inner weight there by h e / 3, and lowers the one
// across the node to match, which is all that the paper's conditions (6) ask.
#pragma once

#include <array>
#include <map>
#include <string>
#include <utility>

#include "schemes/grid/tension.hpp"

namespace taut::scheme {

class LocalPatches {
 public:
  /// Throws if a weight would not be positive, or two patches ask different things of a corner.
  LocalPatches(const Keys& keys, const GridData& data, const Tensions& tensions);

  [[nodiscard]] bool empty() const { return corners_.empty(); }

  /// Fills the last channel of a Hermite net with the weight, and multiplies the others by it.
  template <class T>
  void weigh(kernels::Layer<T>& layer) const;

 private:
  struct Corner {
    std::array<double, 2> tilt;  ///< Along x and y.
    std::string patch;           ///< That asked for it, for messages.
  };

  void claim(const GridData& data, int column, int row, const Corner& corner);

  std::map<std::pair<int, int>, Corner> corners_;  ///< By column and row.
};

}  // namespace taut::scheme
