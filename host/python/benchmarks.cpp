// A benchmark's results go to Python as the JSON that the command prints, so that both have the same keys.
#include "binding.hpp"

namespace taut::python {
namespace {

std::string run_benchmark(const Surface* surface, const std::filesystem::path& name,
                          const std::string& filter, std::size_t shrink, bool all, bool scaling,
                          const std::filesystem::path& plot, const std::filesystem::path& against,
                          bool in_f64, const Run& run) {
  BenchmarkOptions options{.precision = in_f64 ? Precision::f64 : Precision::f32,
                           .filter = filter,
                           .shrink = shrink,
                           .all = all,
                           .input = surface == nullptr ? std::nullopt : std::optional(whole_scene(*surface)),
                           .input_name = name.filename(),
                           .scaling = scaling,
                           .plot = plot,
                           .against = against};
  std::vector<BenchmarkResult> results;
  call_without_gil(run, [&](const Run& heeded) {
    options.run = heeded;
    benchmark(options, [&](const BenchmarkResult& result) { results.push_back(result); });
  });
  return benchmark_json(results);
}

}  // namespace

void bind_benchmarks(nb::module_& module) {
  const nb::arg any;
  module.def("benchmark", run_benchmark, nb::arg().none(), any, any, any, any, any, any, any, any, any);
}

}  // namespace taut::python
