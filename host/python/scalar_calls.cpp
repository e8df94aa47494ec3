// A surface at one point, with no plan and no arrays.
#include <cstdlib>

#include "binding.hpp"
#include "taut/evaluator.hpp"

namespace taut::python {
namespace {

/// Answers what is common, and leaves all else, errors included, to the call that takes arrays.
class ScalarCalls {
 public:
  explicit ScalarCalls(nb::object surface)
      : owner_(std::move(surface)), surface_(nb::cast<const Surface&>(owner_)) {}

  [[nodiscard]] const nb::object& owner() const { return owner_; }

  /// A float, a tuple of them, or None.
  nb::object at(nb::handle given_x, nb::handle given_y, std::string_view name, std::string_view device,
                std::string_view outside) {
    if (surface_.count() != 1 || given_y.is_none() != surface_.is_curve() || !stays_on_cpu(device) ||
        (outside != "error" && outside != "clamp" && outside != "nan")) {
      return nb::none();
    }
    const Field field = name == "value" ? Field::value : field_named(name);
    const std::size_t components = surface_.components(field);
    const auto index = static_cast<int>(field);
    // Only the sampling kernels find a normal where an edge collapses.
    if (surface_.dimension() == 3 && kernels::has_field(kernels::kNormalFields, index)) {
      return nb::none();
    }
    // An integer may be too large for a double.
    double x = 0;
    double y = 0;
    if (!nb::try_cast(given_x, x) || !(given_y.is_none() || nb::try_cast(given_y, y))) {
      return nb::none();
    }
    const Evaluator<double>& e = evaluator();
    if (outside != "clamp" && !e.contains(x, y)) {
      return nb::none();
    }
    const Vector3<double> v = field == Field::value ? e.point(x, y) : derived(e.jet(x, y), index);
    if (components == 1) {
      return nb::float_(v.z);
    }
    return components == 2 ? nb::object(nb::make_tuple(v.x, v.y)) : nb::make_tuple(v.x, v.y, v.z);
  }

 private:
  static bool stays_on_cpu(std::string_view device) {
    return device == "cpu" || (device == "auto" && std::getenv("TAUT_PREFER_GPU") == nullptr);
  }

  /// Threads that come first together each make one, and they are all the same.
  const Evaluator<double>& evaluator() {
    if (!evaluator_) {
      evaluator_ = without_gil({}, [this](const Run& /*heeded*/) { return surface_.evaluator<double>(); });
    }
    return *evaluator_;
  }

  /// Any field but the value. One that is a single number is in z.
  [[nodiscard]] Vector3<double> derived(const PointJet<double>& jet, int field) const {
    const Vector3<double> terms[] = {jet.value, jet.dx, jet.dy, jet.dxx, jet.dxy, jet.dyy};
    if (field <= kernels::kDyy) {
      return terms[field];
    }
    kernels::SurfaceJet<double, 2, 3> surface;
    for (int term = 0; term <= kernels::kDyy; ++term) {
      surface.of[0].d[term] = terms[term].x;
      surface.of[1].d[term] = terms[term].y;
      surface.of[2].d[term] = terms[term].z;
    }
    Vector3<double> found{};
    const auto put = [&found](int /*field*/, auto value) {
      if constexpr (std::is_same_v<decltype(value), double>) {
        found.z = value;
      } else {
        found = value;
      }
    };
    kernels::put_curvature(surface, 1U << field, static_cast<int>(surface_.dimension()), put);
    kernels::put_geometry(surface, 1U << field, put);
    return found;
  }

  nb::object owner_;
  const Surface& surface_;
  std::optional<Evaluator<double>> evaluator_;
};

}  // namespace

void bind_scalar_calls(nb::module_& module) {
  nb::class_<ScalarCalls>(module, "ScalarCalls")
      .def(nb::init<nb::object>())
      .def_prop_ro("surface", &ScalarCalls::owner)
      .def("at", &ScalarCalls::at, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg());
}

}  // namespace taut::python
