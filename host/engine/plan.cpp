#include "taut/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>
#include <variant>

#include "base/threads.hpp"
#include "engine/surface_builder.hpp"
#include "engine/typed_plan.hpp"
#include "engine/value_stack.hpp"
#include "taut/schemes.hpp"

namespace taut {
namespace {

using engine::TypedPlan;

/// Empty if a plan for `planned` can go over to `other`.
std::string mismatch(const Surface& planned, const Surface& other) {
  if (other.count() != planned.count()) {
    return fmt::format("the plan has {} surfaces, and this has {}", planned.count(), other.count());
  }
  for (std::size_t index = 0; index < planned.count(); ++index) {
    const engine::SurfaceData& own = *planned.parts()[index];
    const engine::SurfaceData& theirs = *other.parts()[index];
    const std::string which = planned.count() > 1 ? fmt::format("surface {}", index) : "this surface";
    if (scheme::name_in(theirs.scene()) != scheme::name_in(own.scene())) {
      return fmt::format("the plan is for scheme {}, and {} has {}", scheme::name_in(own.scene()), which,
                         scheme::name_in(theirs.scene()));
    }
    if (theirs.info().dimension != own.info().dimension) {
      return fmt::format("the plan's values have dimension {}, and those of {} have {}", own.info().dimension,
                         which, theirs.info().dimension);
    }
    for (const Axis axis : {Axis::x, Axis::y}) {
      if (theirs.nodes(axis) != own.nodes(axis)) {
        return fmt::format("{} has other nodes along {} than the plan", which, axis == Axis::x ? "x" : "y");
      }
    }
  }
  return {};
}

void require_match(const Surface& planned, const Surface& other) {
  if (const std::string cause = mismatch(planned, other); !cause.empty()) {
    throw Error(fmt::format("{}; make a new plan for it", cause));
  }
}

/// A build cache knows an array by its address, and the caller may have changed a view's numbers in place.
Value with_own_numbers(const Value& value) {
  const Array* numbers = value.numbers();
  if (numbers == nullptr || numbers->rank() == 0) {
    return value;
  }
  const std::vector<double> copy = numbers->to_vector();
  return numbers->precision() == Precision::f32
             ? Array(std::vector<float>(copy.begin(), copy.end()), numbers->shape())
             : Array(copy, numbers->shape());
}

}  // namespace

class Plan::State {
 public:
  /// A surface, and the plan that samples it. Neither changes, so a call needs no lock once it has one.
  struct Version {
    Surface surface;
    std::variant<std::shared_ptr<const TypedPlan<float>>, std::shared_ptr<const TypedPlan<double>>> plan;

    [[nodiscard]] const engine::PlanSpec& spec() const {
      return std::visit([](const auto& typed) -> const engine::PlanSpec& { return typed->spec(); }, plan);
    }

    [[nodiscard]] Version with_surface(const Surface& other) const {
      require_match(surface, other);
      return std::visit(
          [&](const auto& typed) {
            return Version{other, std::remove_cvref_t<decltype(typed)>(typed->with_surfaces(other.parts()))};
          },
          plan);
    }

    void check_outputs(std::span<const Output> outputs) const {
      const kernels::FieldSet given = engine::field_set(surface, outputs);
      if (const kernels::FieldSet odd = given ^ spec().fields; odd != 0) {
        const int field = std::countr_zero(odd);
        const std::string_view name = name_of(static_cast<Field>(field));
        throw Error(kernels::has_field(given, field)
                        ? fmt::format("the plan does not make the field {}", name)
                        : fmt::format("the plan makes the field {}, and there is no output for it", name));
      }
      const Precision precision = plan.index() == 0 ? Precision::f32 : Precision::f64;
      if (std::ranges::any_of(outputs, [=](const Output& output) { return output.precision != precision; })) {
        throw Error(fmt::format("the plan samples in {}, so its outputs must hold {}",
                                plan.index() == 0 ? "f32" : "f64", plan.index() == 0 ? "floats" : "doubles"));
      }
    }

    Device sample(std::span<const Output> outputs) const {
      return std::visit([&](const auto& typed) { return typed->sample(outputs); }, plan);
    }

    template <class Number>
    Device sample_stack(std::size_t count, std::span<const Number> values,
                        std::span<const Output> outputs) const {
      check_outputs(outputs);
      return std::visit(
          [&](const auto& typed) { return engine::sample_stack(*typed, surface, count, values, outputs); },
          plan);
    }
  };

  explicit State(Version first) : current_(std::move(first)) {}

  [[nodiscard]] Version current() const {
    const std::scoped_lock lock(current_mutex_);
    return current_;
  }

  /// `make(version)` gives the next surface.
  template <class Make>
  void update(Make make) {
    const std::scoped_lock turn(update_turn_);
    const Version old = current();
    // Isolated, so that a thread that waits in there takes up no other update, which would want its turn.
    Version next = tbb::this_task_arena::isolate([&] {
      Version made = old.with_surface(make(old));
      std::visit([&](const auto& typed) { typed->prepare(typed->spec().run.notify); }, made.plan);
      return made;
    });
    const std::scoped_lock lock(current_mutex_);
    current_ = std::move(next);
  }

  std::optional<engine::SurfaceBuilder> builder;  ///< Used within `update` alone.

 private:
  std::mutex update_turn_;
  mutable std::mutex current_mutex_;
  Version current_;
};

Plan::Plan(const Surface& surface, Sites sites, const std::vector<Field>& fields, Precision precision,
           Run run) {
  if (run.memory == Memory::device) {
    run.device = engine::gpu_for_device_memory(run.device);
  }
  engine::PlanSpec spec{std::move(sites), engine::field_set(surface, fields), std::move(run),
                        engine::PlanSpec::Use::repeatedly};
  engine::in_precision(precision, [&]<class T>(T) {
    const auto plan = std::make_shared<const TypedPlan<T>>(surface.parts(), std::move(spec));
    plan->prepare_whole(plan->spec().run.notify);
    state_ = std::make_unique<State>(State::Version{surface, plan});
  });
}

Plan::Plan(Plan&& other) noexcept = default;
Plan& Plan::operator=(Plan&& other) noexcept = default;
Plan::~Plan() = default;

Device Plan::sample(std::span<const Output> outputs) const {
  const State::Version version = state_->current();
  version.check_outputs(outputs);
  return version.sample(outputs);
}

Device Plan::sample(std::span<const float> values, std::span<const Output> outputs) const {
  return sample_stack(1, values, outputs);
}

Device Plan::sample(std::span<const double> values, std::span<const Output> outputs) const {
  return sample_stack(1, values, outputs);
}

Device Plan::sample_stack(std::size_t count, std::span<const float> values,
                          std::span<const Output> outputs) const {
  return state_->current().sample_stack(count, values, outputs);
}

Device Plan::sample_stack(std::size_t count, std::span<const double> values,
                          std::span<const Output> outputs) const {
  return state_->current().sample_stack(count, values, outputs);
}

void Plan::update(const Surface& other) {
  state_->update([&](const State::Version& /*old*/) {
    state_->builder.reset();
    return other;
  });
}

void Plan::update(const Scene& keys) {
  state_->update([&](const State::Version& old) {
    const Run& run = old.spec().run;
    Scene scene = whole_scene(old.surface);
    for (const auto& [key, value] : keys.entries()) {
      if (key == "surfaces") {
        throw Error(
            R"(a plan's keys are set on each of its surfaces, and cannot be "surfaces"; give it a Surface)");
      }
      override_key(scene, key, with_own_numbers(value), run.notify);
    }
    if (!state_->builder) {
      state_->builder.emplace(old.surface.count());
    }
    return with_threads(run.threads, [&] { return state_->builder->build(scene); });
  });
}

bool Plan::suits(const Surface& other) const { return mismatch(surface(), other).empty(); }

Surface Plan::surface() const { return state_->current().surface; }

Device Plan::device() const {
  return std::visit([](const auto& typed) { return typed->device(); }, state_->current().plan);
}

}  // namespace taut
