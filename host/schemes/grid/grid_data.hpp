#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "core/fields.hpp"
#include "schemes/grid/axis.hpp"
#include "schemes/keys.hpp"
#include "schemes/model.hpp"

namespace taut::scheme {

enum class Slopes : std::uint8_t { bounded, monotone, smooth, spline };

/// The keys of `grid_keys`, checked and turned to ascend. Arrays are [ny][nx][dimension], and share the
/// scene's numbers. A scheme of curves gets a grid of one row.
class GridData {
 public:
  explicit GridData(const Keys& keys);

  Array values;
  int dimension;
  NodeAxis x;
  NodeAxis y;
  Bounds bounds;
  Slopes slopes;
  /// Derivatives that the scene gives, by kernels::Field, in the scene's own units.
  std::array<std::optional<Array>, kernels::term_count(2)> given;

  [[nodiscard]] int channels() const { return kernels::value_channels(dimension); }
  [[nodiscard]] SurfaceInfo info(int least_continuity = 1) const;
  /// The same numbers, [ny or ny - 1][nx or nx - 1]..., turned to ascend.
  [[nodiscard]] Array ascending(const Array& numbers) const {
    return x.ascending(y.ascending(numbers, 0), 1);
  }

  /// What a derivative in the scene's units is multiplied by, to be in the axes' units.
  [[nodiscard]] double unit_of(int term) const;
  /// For a scheme that reaches past a cell's corners.
  void refuse_holes(const Scheme& scheme) const;

  /// For cubics at tensions from 1 up: if the slopes promise the data's range, rounding keeps to it too.
  template <class T>
  void keep_promised_range(kernels::Form<T>& form) const {
    const bool estimated = !given[kernels::kDx] && !given[kernels::kDy] && !given[kernels::kDxy];
    if (estimated && (slopes == Slopes::bounded || slopes == Slopes::monotone)) {
      form.low = static_cast<T>(bounds.low[0]);
      form.high = static_cast<T>(bounds.high[0]);
    }
  }

  /// A row of values, or of a given derivative in the axes' units. A point that lacks any coordinate lacks
  /// all.
  template <class T>
  void load(int term, int row, int channel, T* to) const;

  /// A base with these bases, which is left to be filled.
  template <class T>
  [[nodiscard]] kernels::Layer<T> start_layer(kernels::Basis along_x, kernels::Basis along_y,
                                              bool rational = false) const {
    return {std::move(along_x), std::move(along_y), channels() + (rational ? 1 : 0)};
  }

  template <class T>
  [[nodiscard]] kernels::Form<T> form_of(kernels::Layer<T> base) const {
    return {.x = x.knots(),
            .y = y.knots(),
            .dimension = dimension,
            .base = std::move(base),
            .holes = bounds.holes};
  }

  template <class T>
  [[nodiscard]] kernels::Form<T> start_form(kernels::Basis along_x, kernels::Basis along_y,
                                            bool rational = false) const {
    return form_of(start_layer<T>(std::move(along_x), std::move(along_y), rational));
  }

 private:
  void check_seam(bool along_x) const;
  void read_given(const Keys& keys, int term, std::string_view key);
};

/// For something that is made from a GridData's keys, and from the tensions too if `tensioned`.
Reuse reuse_with_nodes(const Keys& keys, bool tensioned = false);

}  // namespace taut::scheme
