#include "engine/value_stack.hpp"

#include <fmt/format.h>

#include <optional>
#include <vector>

#include "base/threads.hpp"
#include "engine/surface_builder.hpp"
#include "schemes/grid/rows.hpp"

namespace taut::engine {
namespace {

template <class Number>
constexpr Precision kPrecisionOf = sizeof(Number) == sizeof(float) ? Precision::f32 : Precision::f64;

/// The key of the numbers that a call may replace.
std::string_view values_key(const Scene& scene) {
  for (const std::string_view key : {"values", "points"}) {
    if (const Value* value = scene.find(key); value != nullptr && value->numbers() != nullptr) {
      return key;
    }
  }
  throw Error(
      fmt::format(R"(this {} surface has no "values" or "points" to replace)", scheme::name_in(scene)));
}

std::size_t count_values(const Surface& surface) {
  std::size_t count = 0;
  for (const auto& part : surface.parts()) {
    count += part->scene().find(values_key(part->scene()))->numbers()->size();
  }
  return count;
}

/// It refers to the values.
template <class Number>
Surface with_values(const Surface& surface, std::span<const Number> values, unsigned threads) {
  std::vector<Scene> scenes = scenes_of(surface);
  for (Scene& scene : scenes) {
    const std::string_view key = values_key(scene);
    const Array replacement =
        Array::view(values.data(), kPrecisionOf<Number>, scene.find(key)->numbers()->shape());
    values = values.subspan(replacement.size());
    scene.set(key, replacement);
  }
  return Surface(scene_of_surfaces(std::move(scenes)), threads);
}

/// Checks a grid of heights. Unset if it has holes or is too large for T, which a surface must be built to
/// deal with.
template <class T, class Number>
std::optional<kernels::OtherValues> as_other_values(const SurfaceData& surface,
                                                    std::span<const Number> values) {
  Array heights = Array::view(values.data(), kPrecisionOf<Number>,
                              {surface.nodes(Axis::y).size(), surface.nodes(Axis::x).size(), 1});
  const scheme::Bounds bounds = scheme::Bounds::of(heights, "values");
  if (bounds.holes || (sizeof(T) == sizeof(float) && bounds.magnitude() > kLargestInF32)) {
    return std::nullopt;
  }
  for (const Axis axis : {Axis::x, Axis::y}) {
    if (surface.extent(axis).to < surface.extent(axis).from) {
      heights = heights.flipped(axis == Axis::x ? 1 : 0);
    }
  }
  return kernels::OtherValues{scheme::node_values(heights), bounds.low[0], bounds.high[0]};
}

}  // namespace

template <class T, class Number>
Device sample_stack(const TypedPlan<T>& plan, const Surface& surface, std::size_t count,
                    std::span<const Number> values, std::span<const Output> outputs) {
  const Run& run = plan.spec().run;
  const std::size_t each = count_values(surface);
  if (values.size() / each != count || values.size() % each != 0) {
    throw Error(fmt::format("the plan takes {}{} values, and was given {}",
                            count == 1 ? "" : fmt::format("{} times ", count), each, values.size()));
  }
  const kernels::Targets<T> targets = plan.targets_of(outputs, count);
  std::vector<Number> on_host;
  if (run.memory == Memory::device && count > 0) {
    if (!is_in_memory_of(run.device, values.data())) {
      throw Error(fmt::format("the values are not in the memory of {}, where the plan's outputs are",
                              run.device.name()));
    }
    on_host.resize(values.size());
    plan.fetch(on_host.data(), values.data(), values.size_bytes());
    values = on_host;
  }

  const bool direct = plan.takes_values();
  const auto sample_set = [&](std::size_t index) {
    const std::span<const Number> set = values.subspan(index * each, each);
    const kernels::Targets<T> within =
        targets.from(index * plan.whole().surfaces * plan.whole().rows, 0, plan.dimension());
    std::optional<kernels::OtherValues> other;
    std::unique_ptr<TypedPlan<T>> rebuilt;
    try {
      other = direct ? as_other_values<T>(*surface.parts().front(), set) : std::nullopt;
      rebuilt = other ? nullptr : plan.with_surfaces(with_values(surface, set, 0).parts());
    } catch (const DeviceError&) {
      throw;
    } catch (const Error& error) {
      throw count > 1 ? Error(fmt::format("set {} of the values: {}", index, error.what())) : error;
    }
    if (other) {
      plan.sample_values(*other, within);
    } else {
      rebuilt->sample(plan.whole(), within, run.notify);
    }
  };
  with_threads(run.threads, [&] {
    if (plan.device() == Device::cpu()) {
      parallel_for(count, sample_set);
      return;
    }
    for (std::size_t index = 0; index < count; ++index) {
      sample_set(index);
    }
  });
  return plan.device();
}

template Device sample_stack(const TypedPlan<float>&, const Surface&, std::size_t, std::span<const float>,
                             std::span<const Output>);
template Device sample_stack(const TypedPlan<float>&, const Surface&, std::size_t, std::span<const double>,
                             std::span<const Output>);
template Device sample_stack(const TypedPlan<double>&, const Surface&, std::size_t, std::span<const float>,
                             std::span<const Output>);
template Device sample_stack(const TypedPlan<double>&, const Surface&, std::size_t, std::span<const double>,
                             std::span<const Output>);

}  // namespace taut::engine
