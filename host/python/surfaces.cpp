// Building and measuring surfaces, and choosing where to sample them.
#include "binding.hpp"

namespace taut::python {
namespace {

using Ends = std::pair<double, double>;

Surface build(const Scene& scene, const Run& run) {
  return without_gil(run, [&](const Run& heeded) { return Surface(scene, heeded.threads); });
}

Surface replaced(const Surface& surface, const nb::dict& keys, const Run& run) {
  const Scene changes = scene_from(keys);
  return without_gil(run, [&](const Run& heeded) {
    Scene scene = whole_scene(surface);
    override_keys(scene, changes.entries(), heeded.notify);
    return Surface(scene, heeded.threads);
  });
}

/// With no scale, one that is enough to measure by.
HeldSites lattice_on(const Surface& surface, std::vector<std::size_t> size, std::vector<double> step,
                     std::optional<double> scale, const std::vector<Ends>& window) {
  Lattice lattice{std::move(size), std::move(step)};
  lattice.check(surface);
  for (const auto& [from, to] : window) {
    lattice.window.push_back({from, to});
  }
  lattice.scale = scale ? *scale : lattice.scale_to_measure(surface);
  return {lattice.on(surface)};
}

Positions listed(const Tensor& positions) {
  const auto* first = static_cast<const double*>(positions.numbers.data());
  return Positions::listed({first, first + positions.numbers.size()});
}

/// Floats or doubles, which are packed or else lists of one stride. A curve has no y.
HeldSites points_at(const std::vector<Tensor>& axes, std::size_t stride) {
  const auto first = [](const Tensor& axis) {
    return axis.precision() == Precision::f32
               ? CoordinatePointer(static_cast<const float*>(axis.numbers.data()))
               : CoordinatePointer(static_cast<const double*>(axis.numbers.data()));
  };
  return {
      Points{first(axes.at(0)), axes.size() > 1 ? first(axes[1]) : nullptr, axes[0].numbers.size(), stride},
      axes};
}

nb::dict measures_of(const Surface& surface, const HeldSites& where, const Run& run) {
  const Measures found = without_gil(run, [&](const Run& heeded) {
    return std::visit([&](const auto& sites) { return measure(surface, sites, heeded); }, where.sites);
  });
  nb::dict measures;
  measures["min"] = found.min;
  measures["max"] = found.max;
  measures["overshoot"] = found.overshoot;
  measures["convex_share"] = found.convex_share;
  measures["area"] = found.area;
  measures["energy"] = found.energy;
  measures["data_along_x"] = name_of(found.data_along_x);
  measures["data_along_y"] = name_of(found.data_along_y);
  measures["surface_along_x"] = name_of(found.surface_along_x);
  measures["surface_along_y"] = name_of(found.surface_along_y);
  return measures;
}

}  // namespace

void bind_surfaces(nb::module_& module) {
  nb::class_<HeldSites>(module, "Sites")
      .def_static("lattice", lattice_on, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg())
      .def_static("grid",
                  [](const std::vector<Tensor>& axes) {
                    return HeldSites{
                        Grid{listed(axes.at(0)), axes.size() > 1 ? listed(axes[1]) : Positions::even(1)}};
                  })
      .def_static("points", points_at)
      .def_prop_ro("size", [](const HeldSites& self) {
        const Grid& grid = std::get<Grid>(self.sites);
        return std::pair(grid.x.size(), grid.y.size());
      });

  nb::class_<Surface>(module, "Surface")
      .def("__init__", [](Surface* surface, const nb::dict& keys,
                          const Run& run) { new (surface) Surface(build(scene_from(keys), run)); })
      .def_prop_ro("count", &Surface::count)
      .def_prop_ro("is_curve", &Surface::is_curve)
      .def_prop_ro("dimension", &Surface::dimension)
      .def_prop_ro("has_holes", &Surface::has_holes)
      .def_prop_ro("needs_f64", &Surface::needs_f64)
      .def_prop_ro("scheme", &Surface::scheme)
      .def("part", &Surface::operator[])
      .def("scene", [](const Surface& self) { return scene_to_python(whole_scene(self)); })
      .def("nodes", [](const Surface& self, int axis) { return self.nodes(static_cast<Axis>(axis)); })
      .def("positions",
           [](const Surface& self, const HeldSites& where) {
             const Grid& grid = std::get<Grid>(where.sites);
             return std::vector{self.positions(Axis::x, grid.x), self.positions(Axis::y, grid.y)};
           })
      .def("components",
           [](const Surface& self, std::string_view field) { return self.components(field_named(field)); })
      .def("replaced", replaced)
      .def("measure", measures_of)
      .def("continuity", [](const Surface& self, const Run& run) {
        return without_gil(run, [&](const Run& heeded) { return continuity(self, heeded.threads); });
      });
}

}  // namespace taut::python
