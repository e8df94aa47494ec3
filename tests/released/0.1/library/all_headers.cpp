// taut/taut.hpp alone declares something of every other header. In a unity build this file comes first.
#include <taut/taut.hpp>

#include <tuple>
#include <type_traits>

static_assert(
    std::is_class_v<std::tuple<taut::Array, taut::Device, taut::DeviceStream, taut::BenchmarkResult,
                               taut::Error, taut::Input, taut::Georeference, taut::Handles, taut::Lattice,
                               taut::Measures, taut::Unit, taut::RasterFrame, taut::Run, taut::Scene,
                               taut::Scheme, taut::Surface, taut::Sweep, taut::TrimLoop>>);
