// The tensor product of rational cubics: Casciola and Romani, "Rational Interpolants with Tension
// Parameters", §3.3. The net is the Hermite data itself, and the strips' tensions live in the two bases.
#include "schemes/grid/rows.hpp"
#include "schemes/parameters.hpp"
#include "schemes/registry.hpp"
#include "schemes/slopes/hermite.hpp"
#include "schemes/surfaces/tensor/local_patches.hpp"

namespace taut::scheme {
namespace {

using kernels::NetLayout;

struct TensorSurface {
  GridData data;
  Tensions tensions;
  LocalPatches patches;
  Memoizer memoized;

  template <class T>
  kernels::Form<T> operator()(T /*precision*/, NetLayout layout) const {
    kernels::Basis x = hermite_basis(data.x, tensions.x.row(0));
    kernels::Basis y = hermite_basis(data.y, tensions.y.column(0));
    kernels::Form<T> form = data.form_of(
        layout == NetLayout::rows
            ? net_of_rows<T>(x, y)
            : kernels::Layer<T>(std::move(x), std::move(y), 1,
                                layout == NetLayout::nodes ? net_of_nodes<T>() : kernels::Buffer<T>()));
    form.layout = layout;
    if (layout == NetLayout::none) {
      form.values = node_values(data.values);
      form.slopes = local_slopes<T>(data);
    }
    if (patches.empty() && tensions.x.least() >= 1 && tensions.y.least() >= 1) {
      data.clamp_to_data_range(form);
    }
    return form;
  }

  template <class T>
  [[nodiscard]] kernels::Layer<T> net_of_rows(const kernels::Basis& x, const kernels::Basis& y) const {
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
    return {x, y, *net};
  }

  template <class T>
  [[nodiscard]] kernels::Buffer<T> net_of_nodes() const {
    return memoized([&] {
             const std::size_t columns = data.x.nodes();
             kernels::Buffer<T> net(4 * columns * data.y.nodes());
             for_each_node_row<T>(data, tensions, [&](const NodeRow<T>& row, const NodeRow<T>*) {
               const auto& terms = row.of[0];
               T* node = &net[4 * columns * row.index];
               for (std::size_t i = 0; i < columns; ++i, node += 4) {
                 node[0] = terms[kernels::kValue][i];
                 node[1] = terms[kernels::kDx][i];
                 node[2] = terms[kernels::kDy][i];
                 node[3] = terms[kernels::kDxy][i];
               }
             });
             return net;
           })
        ->shared();
  }
};

Model build_tensor(const Keys& keys) {
  const GridData data(keys);
  const Tensions tensions = read_strip_tensions(keys, data);
  check_spline_tensions(data, tensions);
  const LocalPatches patches(keys, data, tensions);
  const Memoizer memoized = node_memoizer(keys, data.slopes == Slopes::spline || !patches.empty());
  Model model(data.info(), TensorSurface{data, tensions, patches, memoized});
  if (data.dimension == 1 && patches.empty()) {
    model.other_layouts = {NetLayout::nodes};
    if ((data.slopes == Slopes::bounded || data.slopes == Slopes::smooth) && !data.has_given_slopes()) {
      model.other_layouts.push_back(NetLayout::none);
    }
  }
  return model;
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
