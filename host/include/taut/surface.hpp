#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "taut/sampling.hpp"
#include "taut/scene.hpp"

namespace taut {

namespace engine {
class SurfaceData;
}

template <class T>
class Evaluator;

/// A surface or a curve that is ready to sample, or several of the same dimension.
/// It is immutable, cheap to copy, and safe to share between threads.
class Surface {
 public:
  /// Throws an Error that names the key and the cause, if the scene is unsound. `threads` is as in Run.
  explicit Surface(const Scene& scene, unsigned threads = 0);
  /// The default scheme through [ny][nx] heights or [ny][nx][3] points. Empty axes are 0, 1, 2, ...
  explicit Surface(Array values, std::vector<double> x = {}, std::vector<double> y = {});

  /// How many surfaces the scene holds.
  [[nodiscard]] std::size_t count() const { return parts_.size(); }
  /// One of them, sharing its coefficients.
  [[nodiscard]] Surface operator[](std::size_t index) const;

  [[nodiscard]] bool is_curve() const;
  /// Numbers in a value: 1 for heights, 2 for a plane curve, 3 for points.
  [[nodiscard]] std::size_t dimension() const;
  /// Numbers in one sample of the field. Throws if this kind of surface has no such field.
  [[nodiscard]] std::size_t components(Field field) const;
  /// Whether all the surfaces have the same extents, so that a step means the same on each.
  [[nodiscard]] bool has_one_domain() const;
  /// Whether any value is missing.
  [[nodiscard]] bool has_holes() const;
  /// Whether rounding to f32 would lose the data's detail, because it is small beside their size.
  [[nodiscard]] bool needs_f64() const;

  // These describe the first surface.
  [[nodiscard]] const Scene& scene() const;
  [[nodiscard]] std::string_view scheme() const;
  /// The nodes, or the distinct knots of the domain, in the scene's order. A curve's y has the one node 0.
  [[nodiscard]] const std::vector<double>& nodes(Axis axis) const;
  /// From the first node to the last, so descending if the scene's axis is.
  [[nodiscard]] Interval extent(Axis axis) const;
  /// The same, ascending.
  [[nodiscard]] Interval domain(Axis axis) const;
  /// The coordinates of the samples.
  [[nodiscard]] std::vector<double> positions(Axis axis, const Positions& positions) const;

  /// Fills each output, in one pass; all have the same precision. Returns the device that did the work. To do
  /// that more than once, a Plan costs less.
  Device sample(const Grid& grid, std::span<const Output> outputs, const Run& run = {}) const;
  Device sample(const Grid& grid, std::initializer_list<Output> outputs, const Run& run = {}) const {
    return sample(grid, std::span(outputs.begin(), outputs.size()), run);
  }
  /// The same at scattered points of a single surface.
  Device sample(const Points& points, std::span<const Output> outputs, const Run& run = {}) const;
  Device sample(const Points& points, std::initializer_list<Output> outputs, const Run& run = {}) const {
    return sample(points, std::span(outputs.begin(), outputs.size()), run);
  }

  /// For one point at a time of a single surface, in float or double; include taut/evaluator.hpp. The first
  /// call for a device makes the coefficients, and waits while they go there. The automatic device is the
  /// CPU.
  template <class T>
  [[nodiscard]] Evaluator<T> evaluator(Device device = Device::cpu()) const;

  /// The least and the greatest finite sample of a scalar field, with no array of them all.
  /// Both are NaN if there is none.
  [[nodiscard]] Interval range(const Grid& grid, Field field, Precision precision, const Run& run = {}) const;

  /// Computes now whatever coefficients a grid of samples needs on the CPU, rather than in the first call.
  void prepare(Precision precision, unsigned threads = 0) const;

  // For the library's own use.
  using MakePart =
      std::function<std::shared_ptr<const engine::SurfaceData>(std::size_t index, const Scene& single)>;
  static Surface of_parts(const Scene& scene, const MakePart& make);
  [[nodiscard]] const std::vector<std::shared_ptr<const engine::SurfaceData>>& parts() const {
    return parts_;
  }

 private:
  Surface() = default;

  std::vector<std::shared_ptr<const engine::SurfaceData>> parts_;
};

/// The scene of all the surfaces: one's own, or a list of `surfaces`.
Scene whole_scene(const Surface& surface);

}  // namespace taut
