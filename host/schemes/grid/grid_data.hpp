#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "core/fields.hpp"
#include "scene/keys.hpp"
#include "schemes/grid/axis.hpp"
#include "schemes/model.hpp"

namespace taut::scheme {

enum class Slopes : std::uint8_t { bounded, monotone, smooth, spline };

/// The keys of `grid_keys`, validated and flipped so that both axes ascend. Arrays are [ny][nx][dimension]
/// views of the scene's. A curve is a grid of one row.
class GridData {
 public:
  explicit GridData(const Keys& keys);

  Array values;
  int dimension;
  NodeAxis x;
  NodeAxis y;
  Bounds bounds;
  Slopes slopes;
  /// Derivatives that the scene gives, by kernels::FieldIndex, in the scene's own units.
  std::array<std::optional<Array>, kernels::term_count(2)> given;

  [[nodiscard]] bool has_given_slopes() const {
    return given[kernels::kDx] || given[kernels::kDy] || given[kernels::kDxy];
  }
  [[nodiscard]] int channels() const { return kernels::value_channels(dimension); }
  [[nodiscard]] SurfaceInfo info(int least_continuity = 1) const;
  /// A view of a [ny or ny - 1][nx or nx - 1]... array, flipped so that both axes ascend.
  [[nodiscard]] Array ascending(const Array& numbers) const {
    return x.ascending(y.ascending(numbers, 0), 1);
  }

  /// The factor that converts a derivative from the scene's units to the axes' units.
  [[nodiscard]] double unit_of(int term) const;
  /// Throws if a value is missing. For a scheme whose patches read more than their own corners.
  void refuse_holes(const Scheme& scheme) const;

  /// If the slopes guarantee the data's range, clamps samples to it, so that rounding cannot overshoot. Valid
  /// for cubics at tensions from 1 up.
  template <class T>
  void clamp_to_data_range(kernels::Form<T>& form) const {
    if (!has_given_slopes() && (slopes == Slopes::bounded || slopes == Slopes::monotone)) {
      form.low = static_cast<T>(bounds.low[0]);
      form.high = static_cast<T>(bounds.high[0]);
    }
  }

  /// Copies a row of values, or of a given derivative in the axes' units. If one coordinate of a point is
  /// missing, all become NaN.
  template <class T>
  void load(int term, int row, int channel, T* to) const;

  /// Allocates a base layer with these bases, for the caller to fill.
  template <class T>
  [[nodiscard]] kernels::Layer<T> allocate_layer(kernels::Basis along_x, kernels::Basis along_y,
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
  [[nodiscard]] kernels::Form<T> allocate_form(kernels::Basis along_x, kernels::Basis along_y,
                                               bool rational = false) const {
    return form_of(allocate_layer<T>(std::move(along_x), std::move(along_y), rational));
  }

 private:
  void check_seam(bool along_x) const;
  void read_given(const Keys& keys, int term, std::string_view key);
};

/// Memoizes results that depend on a GridData's keys, and on the tensions too if `tensioned`.
Memoizer node_memoizer(const Keys& keys, bool tensioned = false);

}  // namespace taut::scheme
