#include "binding.hpp"

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace taut::python;
  bind_calls(module);
  bind_tensors(module);
  bind_surfaces(module);
  bind_scalar_calls(module);
  bind_plans(module);
  bind_files(module);
  bind_sweeps(module);
  bind_benchmarks(module);
  bind_catalogue(module);
}
