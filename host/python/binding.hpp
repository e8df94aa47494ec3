// What the files of the extension `taut._core` share. It only carries arguments over: the package around it
// gives them their defaults and their documentation.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <functional>
#include <optional>
#include <string_view>
#include <type_traits>
#include <vector>

#include "taut/taut.hpp"

namespace taut::python {

namespace nb = nanobind;

/// Floats or doubles that belong to another library, in the host's memory or a GPU's.
struct Tensor {
  nb::ndarray<nb::ro> numbers;

  [[nodiscard]] Precision precision() const {
    return numbers.itemsize() == sizeof(float) ? Precision::f32 : Precision::f64;
  }
};

/// Sites, with what must last as long as they do.
struct HeldSites {
  Sites sites;
  std::vector<Tensor> positions;
  std::optional<std::array<double, 6>> geotransform;
};

/// Bytes that are not UTF-8, as a file's name may have, survive the way there and back.
nb::str text_to_python(std::string_view text);

/// A dict's values are flags, text, floats, arrays of floats, or lists of such dicts. No array is copied.
Scene scene_from(const nb::dict& keys);
nb::dict scene_to_python(const Scene& scene);

/// Calls `work(run)` with the GIL released. Its notes become warnings, and Ctrl-C stops it at its next poll.
void call_without_gil(Run run, const std::function<void(const Run&)>& work);

template <class Work>
auto without_gil(const Run& run, Work work) {
  std::optional<std::invoke_result_t<Work, const Run&>> result;
  call_without_gil(run, [&](const Run& heeded) { result.emplace(work(heeded)); });
  return *std::move(result);
}

void bind_calls(nb::module_& module);
void bind_tensors(nb::module_& module);
void bind_surfaces(nb::module_& module);
void bind_scalar_calls(nb::module_& module);
void bind_plans(nb::module_& module);
void bind_files(nb::module_& module);
void bind_sweeps(nb::module_& module);
void bind_benchmarks(nb::module_& module);
void bind_catalogue(nb::module_& module);

}  // namespace taut::python
