// Reading and writing.
#include <algorithm>

#include "binding.hpp"

namespace taut::python {
namespace {

using Path = std::filesystem::path;

Surface load(const Path& path, const nb::dict& keys, const Run& run, std::string_view layout,
             std::optional<double> nodata, const std::string& variable, bool fill, bool untrimmed,
             const std::vector<double>& window) {
  ReadOptions options{.layout = layout_named(layout),
                      .nodata = nodata,
                      .variable = variable,
                      .fill = fill,
                      .untrimmed = untrimmed};
  if (!window.empty()) {
    options.excerpt = {
        .bounds = {Interval{window.at(0), window.at(1)}, Interval{window.at(2), window.at(3)}}};
  }
  const Scene changes = scene_from(keys);
  return without_gil(run, [&](const Run& heeded) {
    options.notify = heeded.notify;
    return build_surface(read_input(path, options, changes.entries()), heeded.threads);
  });
}

std::pair<Surface, HeldSites> laid_on(const Surface& surface, const Path& raster, const Run& run) {
  return without_gil(run, [&](const Run& heeded) {
    const RasterFrame frame = read_frame(raster, heeded.notify);
    const Surface aligned = aligned_with(surface, frame, heeded);
    return std::pair(aligned, HeldSites{grid_like(aligned, frame, heeded.notify), {}, frame.geotransform});
  });
}

void write_file(const Path& path, const Surface& surface, const HeldSites& where,
                const std::vector<std::string>& fields, std::optional<bool> in_f64,
                std::optional<double> tolerance, bool fit_view, const Run& run) {
  WriteOptions options{.fields = std::vector<Field>(fields.size()),
                       .tolerance = tolerance,
                       .geotransform = where.geotransform,
                       .fit_view = fit_view};
  std::ranges::transform(fields, options.fields.begin(), field_named);
  if (in_f64) {
    options.precision = *in_f64 ? Precision::f64 : Precision::f32;
  }
  call_without_gil(run, [&](const Run& heeded) {
    options.run = heeded;
    options.progress = [&](double /*share*/) { heeded.poll(); };
    write_samples(path, surface, where.sites, options);
  });
}

Surface as_nurbs(const Surface& surface, std::optional<double> tolerance) {
  return without_gil({}, [&](const Run& heeded) {
    return Surface(to_nurbs(whole_scene(surface), {tolerance, heeded.notify}));
  });
}

void export_file(const Path& path, const Surface& surface, std::optional<double> tolerance,
                 const std::string& unit) {
  call_without_gil({}, [&](const Run& heeded) {
    export_surface(path, surface, {tolerance, heeded.notify}, unit);
  });
}

}  // namespace

void bind_files(nb::module_& module) {
  const nb::arg any;
  const auto maybe = nb::arg().none();
  module.def("load", load, any, any, any, any, maybe, any, any, any, any);
  module.def("laid_on", laid_on);
  module.def("write", write_file, any, any, any, any, maybe, maybe, any, any);
  module.def("to_nurbs", as_nurbs, any, maybe);
  module.def("export", export_file, any, any, maybe, any);
  module.def("save", [](const Path& path, const Surface& surface) {
    call_without_gil({}, [&](const Run& /*heeded*/) { write_scene(path, whole_scene(surface)); });
  });
}

}  // namespace taut::python
