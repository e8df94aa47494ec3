// Bicubically blended Coons patches: Casciola and Romani, "Rational Interpolants with Tension Parameters",
// §3.2.
#include <vector>

#include "schemes/parameters.hpp"
#include "schemes/registry.hpp"
#include "schemes/slopes/hermite.hpp"
#include "schemes/splines/coons_form.hpp"

namespace taut::scheme {
namespace {

Model build_bicubic_coons(const Keys& keys) {
  return build_coons(keys, [tension = keys.numbers("blend_tension", {2})](const NodeAxis& axis, int index) {
    return hermite_basis(axis, std::vector<double>(axis.spans(), tension(index)));
  });
}

}  // namespace

SchemeDefinition coons_bicubic() {
  std::vector<Parameter> keys = coons_keys();
  keys.push_back(tension_key("blend_tension", kAxisPair, "The tension of the blending functions."));
  return {{.name = "coons-bicubic",
           .help = "As coons, and it follows the slopes across each edge too.",
           .parameters = keys},
          build_bicubic_coons};
}

}  // namespace taut::scheme
