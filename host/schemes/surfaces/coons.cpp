// Partially blended Coons patches: Casciola and Romani, "Rational Interpolants with Tension Parameters",
// §3.1.
#include "schemes/registry.hpp"
#include "schemes/splines/blending.hpp"
#include "schemes/splines/coons_form.hpp"

namespace taut::scheme {
namespace {

Model build_partial_coons(const Keys& keys) {
  return build_coons(keys, [](const NodeAxis& axis, int) { return blending_basis(axis.spans(), 1); });
}

}  // namespace

SchemeDefinition coons() {
  return {
      {.name = "coons",
       .help = "Coons patches over rational cubic edges, each with a tension of its own. Needs no twists.",
       .parameters = coons_keys()},
      build_partial_coons};
}

}  // namespace taut::scheme
