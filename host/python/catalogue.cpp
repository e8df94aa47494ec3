// What the library and the machine offer.
#include "binding.hpp"

namespace taut::python {

void bind_catalogue(nb::module_& module) {
  module.def("version", version);
  module.def("devices", [] {
    std::vector<std::tuple<std::string, std::string, std::string, unsigned, std::size_t>> rows;
    for (const DeviceInfo& info : list_devices().devices) {
      rows.emplace_back(info.device.name(), info.model, info.architecture, info.processors, info.memory);
    }
    return rows;
  });
  module.def("schemes", [] {
    using ParameterTuple =
        std::tuple<std::string_view, std::string_view, std::string_view, std::vector<std::string_view>>;
    std::vector<std::tuple<std::string_view, std::string_view, bool, std::vector<ParameterTuple>>> rows;
    for (const Scheme& scheme : schemes()) {
      std::vector<ParameterTuple> keys;
      for (const Parameter& key : scheme.parameters) {
        keys.emplace_back(key.name, key.shape, key.help, key.choices);
      }
      rows.emplace_back(scheme.name, scheme.help, scheme.curve, std::move(keys));
    }
    return rows;
  });
  module.def("locality", [](const nb::dict& keys) {
    const Locality locality = locality_of(scene_from(keys));
    return std::pair(locality.halo, locality.why_not_local);
  });
}

}  // namespace taut::python
