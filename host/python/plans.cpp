// Filling arrays: once, or through a plan.
#include <algorithm>
#include <utility>

#include "binding.hpp"

namespace taut::python {
namespace {

/// A field's name, its array, and the pitch of that array's rows, which are packed.
using FieldArrays = std::vector<std::tuple<std::string, Tensor, std::size_t>>;

template <class Number>
std::span<Number> numbers_of(const Tensor& tensor) {
  std::size_t reach = tensor.numbers.size() > 0 ? 1 : 0;
  for (std::size_t axis = 0; reach > 0 && axis < tensor.numbers.ndim(); ++axis) {
    reach += (tensor.numbers.shape(axis) - 1) * tensor.numbers.stride(axis);
  }
  return {static_cast<Number*>(const_cast<void*>(tensor.numbers.data())), reach};
}

std::vector<Output> outputs_of(const FieldArrays& arrays) {
  std::vector<Output> outputs;
  outputs.reserve(arrays.size());
  for (const auto& [name, tensor, pitch] : arrays) {
    const Field field = field_named(name);
    outputs.push_back(tensor.precision() == Precision::f32
                          ? Output(field, numbers_of<float>(tensor), pitch)
                          : Output(field, numbers_of<double>(tensor), pitch));
  }
  return outputs;
}

void sample_once(const Surface& surface, const HeldSites& where, const FieldArrays& arrays, const Run& run) {
  const std::vector<Output> outputs = outputs_of(arrays);
  call_without_gil(run, [&](const Run& heeded) {
    std::visit([&](const auto& sites) { surface.sample(sites, outputs, heeded); }, where.sites);
  });
}

/// A plan's callbacks outlast any one call from Python, so they forward to those of the thread's current
/// call.
class PlanCall {
 public:
  template <class Work>
  static void run(Work work) {
    call_without_gil({}, [&](const Run& heeded) {
      const PlanCall call(heeded);
      work();
    });
  }

  static Run forwarding(Run run) {
    run.notify = [](const std::string& note) {
      if (current != nullptr) {
        current->notify(note);
      }
    };
    run.poll = [] {
      if (current != nullptr) {
        current->poll();
      }
    };
    return run;
  }

  PlanCall(const PlanCall&) = delete;
  PlanCall& operator=(const PlanCall&) = delete;
  ~PlanCall() { current = outer_; }

 private:
  explicit PlanCall(const Run& heeded) : outer_(std::exchange(current, &heeded)) {}

  static inline thread_local const Run* current = nullptr;
  const Run* outer_;  ///< A signal's handler may make a call within a call.
};

void make_plan(Plan* plan, const Surface& surface, const HeldSites& where,
               const std::vector<std::string>& names, bool in_f64, const Run& run) {
  std::vector<Field> fields(names.size());
  std::ranges::transform(names, fields.begin(), field_named);
  std::optional<Plan> made;
  PlanCall::run([&] {
    made.emplace(surface, where.sites, fields, in_f64 ? Precision::f64 : Precision::f32,
                 PlanCall::forwarding(run));
  });
  new (plan) Plan(*std::move(made));
}

/// The values are `count` packed sets.
void sample_plan(const Plan& plan, const FieldArrays& arrays, const std::optional<Tensor>& values,
                 std::size_t count) {
  const std::vector<Output> outputs = outputs_of(arrays);
  PlanCall::run([&] {
    if (!values) {
      plan.sample(outputs);
    } else if (values->precision() == Precision::f32) {
      plan.sample_stack(count, numbers_of<const float>(*values), outputs);
    } else {
      plan.sample_stack(count, numbers_of<const double>(*values), outputs);
    }
  });
}

}  // namespace

void bind_plans(nb::module_& module) {
  module.def("sample", sample_once);
  nb::class_<Plan>(module, "Plan")
      .def("__init__", make_plan, nb::keep_alive<1, 3>())
      .def_prop_ro("surface", &Plan::surface)
      .def_prop_ro("device", [](const Plan& self) { return self.device().name(); })
      .def("sample", sample_plan, nb::arg(), nb::arg().none(), nb::arg())
      .def("update", [](Plan& self, const Surface& other) { PlanCall::run([&] { self.update(other); }); })
      .def("update_keys", [](Plan& self, const nb::dict& keys) {
        const Scene changes = scene_from(keys);
        PlanCall::run([&] { self.update(changes); });
      });
}

}  // namespace taut::python
