// The tensor product of rational cubics: Casciola and Romani, "Rational Interpolants with Tension
// Parameters", §3.3. The net is the Hermite data itself, and the strips' tensions live in the two bases.
#include "schemes/parameters.hpp"
#include "schemes/registry.hpp"
#include "schemes/slopes/hermite.hpp"
#include "schemes/surfaces/tensor/local_patches.hpp"

namespace taut::scheme {
namespace {

Model build_tensor(const Keys& keys) {
  const GridData data(keys);
  const Tensions tensions = read_strip_tensions(keys, data);
  check_spline_tensions(data, tensions);
  const LocalPatches patches(keys, data, tensions);
  const Memoizer memoized = node_memoizer(keys, data.slopes == Slopes::spline || !patches.empty());
  return {data.info(), [data, tensions, patches, memoized]<class T>(T) {
            const kernels::Basis x = hermite_basis(data.x, tensions.x.row(0));
            const kernels::Basis y = hermite_basis(data.y, tensions.y.column(0));
            const auto net = memoized([&] {
              kernels::Layer<T> layer = data.allocate_layer<T>(x, y, !patches.empty());
              for_each_node_row<T>(data, tensions, [&](const NodeRow<T>& row, const NodeRow<T>*) {
                write_nodes(row, data.channels(), layer);
              });
              if (!patches.empty()) {
                patches.apply_weight(layer);
              }
              return layer;
            });
            auto form = data.form_of<T>({x, y, *net});
            if (patches.empty() && tensions.x.least() >= 1 && tensions.y.least() >= 1) {
              data.clamp_to_data_range(form);
            }
            return form;
          }};
}

}  // namespace

SchemeDefinition tensor() {
  return {
      {.name = "tensor",
       .help =
           "Rational bicubic patches with a tension on each strip. With bounded slopes it never overshoots.",
       .parameters = grid_keys({
           tension_key("tension", "", "1 gives cubics; more pulls the patches toward bilinear ones."),
           tension_key("tension_x", "[nx-1]", "The tension of each column of patches."),
           tension_key("tension_y", "[ny-1]", "The tension of each row of patches."),
           local_key({"patch"}, "Tensions for single patches, which their neighbours make up for."),
       })},
      build_tensor};
}

}  // namespace taut::scheme
