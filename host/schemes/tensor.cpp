// The tensor product of rational cubics: Casciola and Romani, "Rational Interpolants with Tension
// Parameters", §3.3. The net is the Hermite data itself, and the strips' tensions live in the two bases.
#include "schemes/hermite.hpp"
#include "schemes/local_patches.hpp"
#include "schemes/parameters.hpp"
#include "schemes/recipe.hpp"

namespace taut::scheme {
namespace {

Model build_tensor(const Keys& keys) {
  const GridData data(keys);
  const Tensions tensions = read_strip_tensions(keys, data);
  check_spline_tensions(data, tensions);
  const LocalPatches patches(keys, data, tensions);
  return {data.outline(), [data, tensions, patches]<class T>(T) {
            auto form = data.start_form<T>(hermite_basis(data.x, tensions.x.row(0)),
                                           hermite_basis(data.y, tensions.y.column(0)), !patches.empty());
            for_each_node_row<T>(data, tensions, [&](const NodeRow<T>& row, const NodeRow<T>*) {
              write_nodes(row, data.channels(), form.base);
            });
            if (!patches.empty()) {
              patches.weigh(form.base);
            } else if (tensions.x.least() >= 1 && tensions.y.least() >= 1) {
              data.keep_promised_range(form);
            }
            return form;
          }};
}

}  // namespace

Recipe tensor() {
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
