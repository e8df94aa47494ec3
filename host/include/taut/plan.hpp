// Sampling the same positions again and again.
#pragma once

#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include "taut/surface.hpp"

namespace taut {

/// Does once whatever does not depend on the call, and owns the result: the choice of device, the
/// coefficients, the basis tables and the staging buffers. Its samples are those of `Surface::sample`, to the
/// last bit.
///
///     taut::Plan plan(surface, taut::Grid::even(width, height));
///     for (const std::vector<float>& heights : frames) {
///       plan.sample(heights, {{taut::Field::value, out}});
///     }
///
/// Any number of threads may share a plan, and call any of its members at once. Calls on the CPU run side by
/// side, and those on a GPU take turns. A call that is under way during `update` finishes on the old surface.
class Plan {
 public:
  /// Scattered points are not copied, but read at each call. With `Memory::device` the automatic device is
  /// the first GPU, and `run.stream` must outlive the plan.
  Plan(const Surface& surface, Sites sites, const std::vector<Field>& fields = {Field::value},
       Precision precision = Precision::f32, Run run = {});
  Plan(Plan&& other) noexcept;
  Plan& operator=(Plan&& other) noexcept;
  ~Plan();

  /// There must be one output for each of the plan's fields, in its precision. Returns the device that did
  /// the work.
  Device sample(std::span<const Output> outputs) const;
  Device sample(std::initializer_list<Output> outputs) const {
    return sample(std::span(outputs.begin(), outputs.size()));
  }

  /// The same, as if the surface had these values, which it does not keep. They are in `run.memory`, packed
  /// in the shape of the surface's own heights, points or control points, one surface after another.
  Device sample(std::span<const float> values, std::span<const Output> outputs) const;
  Device sample(std::span<const double> values, std::span<const Output> outputs) const;
  Device sample(std::span<const float> values, std::initializer_list<Output> outputs) const {
    return sample(values, std::span(outputs.begin(), outputs.size()));
  }
  Device sample(std::span<const double> values, std::initializer_list<Output> outputs) const {
    return sample(values, std::span(outputs.begin(), outputs.size()));
  }

  /// The same for `count` sets of values, one after another, into outputs that hold the samples of each in
  /// turn. On the CPU the threads share the sets.
  Device sample_stack(std::size_t count, std::span<const float> values,
                      std::span<const Output> outputs) const;
  Device sample_stack(std::size_t count, std::span<const double> values,
                      std::span<const Output> outputs) const;
  Device sample_stack(std::size_t count, std::span<const float> values,
                      std::initializer_list<Output> outputs) const {
    return sample_stack(count, values, std::span(outputs.begin(), outputs.size()));
  }
  Device sample_stack(std::size_t count, std::span<const double> values,
                      std::initializer_list<Output> outputs) const {
    return sample_stack(count, values, std::span(outputs.begin(), outputs.size()));
  }

  /// Goes over to a surface of the same scheme and nodes. It keeps its buffers, its located samples, and each
  /// table whose basis has not changed. If it throws, the plan is as it was.
  void update(const Surface& other);
  /// The same for its own surface with these keys set, as by `override_key`. From one such update to the next
  /// it also keeps the coefficients that depend on none of the keys that changed.
  void update(const Scene& keys);
  /// Whether `update` would take that surface.
  [[nodiscard]] bool suits(const Surface& other) const;

  [[nodiscard]] Surface surface() const;
  /// Where its next call will run.
  [[nodiscard]] Device device() const;

 private:
  class State;

  std::unique_ptr<State> state_;
};

}  // namespace taut
