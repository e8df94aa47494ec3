#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "core/fields.hpp"
#include "schemes/axis.hpp"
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
  [[nodiscard]] Outline outline(int least_continuity = 1) const;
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

  /// A form with these axes, whose base has the given bases and is left to be filled.
  template <class T>
  [[nodiscard]] kernels::Form<T> start_form(kernels::Basis along_x, kernels::Basis along_y,
                                            bool rational = false) const {
    kernels::Layer<T> base(std::move(along_x), std::move(along_y), channels() + (rational ? 1 : 0));
    return {.x = x.knots(),
            .y = y.knots(),
            .dimension = dimension,
            .base = std::move(base),
            .holes = bounds.holes};
  }

 private:
  void check_seam(bool along_x) const;
  void read_given(const Keys& keys, int term, std::string_view key);
};

}  // namespace taut::scheme
