// A sweep goes to Python as plain lists, which can be pickled, and joined when a cluster has computed its
// parts.
#include <algorithm>

#include "binding.hpp"

namespace taut::python {
namespace {

using VariationLists = std::vector<std::pair<std::string, std::vector<double>>>;
/// A setting's values, its measures, and the reason for its refusal.
using SettingTuple = std::tuple<std::vector<double>, std::vector<double>, std::string>;
using Names = std::vector<std::string>;

std::vector<Variation> variations_of(const VariationLists& keys) {
  std::vector<Variation> variations;
  for (const auto& [key, values] : keys) {
    variations.push_back({key, values});
  }
  return variations;
}

std::vector<Measure> measures_named(const Names& names) {
  std::vector<Measure> measures(names.size());
  std::ranges::transform(names, measures.begin(), measure_named);
  return measures;
}

std::pair<Names, std::vector<SettingTuple>> run_sweep(const Surface& surface, const VariationLists& keys,
                                                      const HeldSites& where, const Names& measures,
                                                      const std::optional<nb::dict>& against, bool in_f64,
                                                      const Run& run) {
  SweepOptions options{measures_named(measures), against ? std::optional(scene_from(*against)) : std::nullopt,
                       in_f64 ? Precision::f64 : Precision::f32};
  const Sweep found = without_gil(run, [&](const Run& heeded) {
    options.run = heeded;
    options.progress = [&](double /*share*/) { heeded.poll(); };
    return std::visit(
        [&](const auto& sites) { return sweep(whole_scene(surface), variations_of(keys), sites, options); },
        where.sites);
  });
  Names names;
  std::vector<SettingTuple> rows;
  for (const Setting& setting : found.settings) {
    rows.emplace_back(setting.values, std::vector<double>(), setting.refusal);
  }
  for (const Measure measure : found.measures) {
    names.emplace_back(name_of(measure));
    for (std::size_t k = 0; k < rows.size(); ++k) {
      std::get<1>(rows[k]).push_back(found.settings[k][measure]);
    }
  }
  return {std::move(names), std::move(rows)};
}

Sweep sweep_of(const VariationLists& keys, const Names& names, const std::vector<SettingTuple>& rows,
               std::optional<std::size_t> best) {
  Sweep sweep{variations_of(keys), measures_named(names), {}, best};
  for (const auto& [values, measures, refusal] : rows) {
    Setting& setting = sweep.settings.emplace_back(Setting{values, refusal});
    setting.measures.fill(Measures::none);
    for (std::size_t k = 0; k < names.size(); ++k) {
      setting.measures[static_cast<std::size_t>(sweep.measures[k])] = measures.at(k);
    }
  }
  return sweep;
}

}  // namespace

void bind_sweeps(nb::module_& module) {
  const nb::arg any;
  const auto maybe = nb::arg().none();
  module.def("sweep", run_sweep, any, any, any, any, maybe, any, any);
  nb::class_<Sweep>(module, "Sweep")
      .def_static("of", sweep_of, any, any, any, maybe)
      .def("surface_at",
           [](const Sweep& self, const Surface& surface, std::size_t setting) {
             return Surface(self.scene_at(whole_scene(surface), setting));
           })
      .def("write", [](const Sweep& self, const std::filesystem::path& path) { write_sweep(path, self); })
      .def("plot", [](const Sweep& self, const std::filesystem::path& path, std::string_view measure) {
        plot_sweep(path, self, measure_named(measure));
      });
}

}  // namespace taut::python
