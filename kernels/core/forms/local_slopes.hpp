// Local slopes come from the values within two steps of a node, so they can be made wherever they are needed.
// `smooth` ones are those of the polynomial through the nodes that exist; `bounded` ones are then limited, as
// slope_limiter.inl shows.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

namespace taut::kernels {

/// The steps from a node to the neighbours that count.
constexpr std::array<int, 4> kNeighbourSteps{-2, -1, 1, 2};

/// The two spans before a node and the two after it. One that lies past an open end is NaN.
using NearWidths = std::array<double, 4>;

/// A weight for each neighbour's difference from the node, which gives derivative `order`, 1 or 2. Neighbours
/// that do not exist, or lie past an open end, weigh 0.
std::array<double, 4> smooth_weights(const NearWidths& widths, int order,
                                     std::array<bool, 4> exists = {true, true, true, true});

/// Derivatives from the neighbours' differences, leaving out those that are NaN. It remembers its weights,
/// which on an even axis depend only on which neighbours exist.
class GappedDerivative {
 public:
  explicit GappedDerivative(int order) : order_(order) {}

  /// NaN if no neighbour exists.
  double operator()(const NearWidths& widths, const std::array<double, 4>& differences);

 private:
  struct Remembered {
    NearWidths widths{};
    std::array<double, 4> weights{};
  };

  int order_;
  std::array<Remembered, 16> by_neighbours_;
};

/// What local slopes need to know of one axis. Its arrays run from node -2 to node `nodes() + 1`.
template <class T>
class SlopeAxis {
 public:
  static constexpr int kHalo = 2;

  /// From the width of each span.
  SlopeAxis(const std::vector<double>& spans, bool closed);

  [[nodiscard]] int nodes() const { return nodes_; }
  /// The node that stands at an index. Past its ends a closed axis goes round, and an open one repeats its
  /// last node, which then weighs nothing.
  [[nodiscard]] int node_at(int index) const {
    const int spans = nodes_ - 1;
    return closed_ ? (index % spans + spans) % spans : std::clamp(index, 0, spans);
  }
  /// The nodes from 0 to below this stand for themselves.
  [[nodiscard]] int distinct_nodes() const { return closed_ ? nodes_ - 1 : nodes_; }

  [[nodiscard]] NearWidths widths_near(int node) const {
    const double* first = &exact_widths_[std::clamp(node, 0, nodes_ - 1)];
    return {first[0], first[1], first[2], first[3]};
  }
  /// Of neighbour k, for the first derivative.
  [[nodiscard]] const T* weights(int k) const { return array(k); }
  /// Of the span after each node.
  [[nodiscard]] const T* widths() const { return array(4); }
  [[nodiscard]] const T* inverse_widths() const { return array(5); }

 private:
  [[nodiscard]] std::size_t pitch() const { return nodes_ + 2 * kHalo; }
  [[nodiscard]] const T* array(int number) const { return &arrays_[number * pitch() + kHalo]; }

  int nodes_;
  bool closed_;
  std::vector<double> exact_widths_;
  std::vector<T> arrays_;
};

template <class T>
struct LocalSlopes {
  SlopeAxis<T> x;
  SlopeAxis<T> y;
  bool bounded;
};

/// A grid of heights where its owner keeps it, with both axes ascending.
struct NodeValues {
  const void* first = nullptr;
  bool single = true;  ///< Floats, or else doubles.
  std::ptrdiff_t row_step = 0;
  std::ptrdiff_t column_step = 1;

  /// Returns `take(address)`, with a pointer of the right type.
  template <class Take>
  decltype(auto) at(int row, int column, Take take) const {
    const std::ptrdiff_t offset = row * row_step + column * column_step;
    if (single) {
      return take(static_cast<const float*>(first) + offset);
    }
    return take(static_cast<const double*>(first) + offset);
  }

  template <class T>
  void load(int row, int column, int count, T* to) const {
    at(row, column, [=, step = column_step](const auto* from) {
      if (step == 1) {
        std::copy_n(from, count, to);
        return;
      }
      for (int i = 0; i < count; ++i) {
        to[i] = static_cast<T>(from[i * step]);
      }
    });
  }
};

}  // namespace taut::kernels
