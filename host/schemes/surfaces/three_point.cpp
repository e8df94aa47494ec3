// Zhang, Duan and Twizell, "Convexity control of a bivariate rational interpolating spline surfaces". A piece
// joins two nodes, and looks ahead to a third for the slope at its end.
#include <algorithm>
#include <cmath>
#include <iterator>

#include "base/parallel.hpp"
#include "schemes/parameters.hpp"
#include "schemes/registry.hpp"
#include "schemes/surfaces/three_point/convex.hpp"
#include "schemes/surfaces/three_point/interpolant.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

Basis three_point_basis(const NodeAxis& axis, const std::vector<double>& parameters) {
  Basis basis{.order = 3, .degree = 3};
  basis.rational = std::ranges::any_of(parameters, [](double parameter) { return parameter != 1; });
  for (int i = 0; i < axis.spans(); ++i) {
    basis.first.push_back(i);
    const auto functions = three_point_functions(axis, i, parameters[i]);
    for (int k = 0; k < (basis.rational ? 4 : 3); ++k) {
      std::ranges::copy(functions[k], std::back_inserter(basis.coefficients));
    }
  }
  return basis;
}

StripParameters read_parameters(const Keys& keys, const GridData& data) {
  const auto read = [&](const NodeAxis& axis, std::string_view key) {
    return axis.ascending(keys.numbers(key, {static_cast<std::size_t>(axis.spans())}), 0).to_vector();
  };
  StripParameters given{read(data.x, "alpha"), read(data.y, "beta")};
  if (keys.flag("convex")) {
    return most_convex(data);
  }
  return keys.has_numbers("convex") ? convex_at(data, keys.required("convex")) : given;
}

template <class T>
Layer<T> extrapolated_net(const GridData& data, const Basis& x, const Basis& y) {
  Layer<T> layer = data.allocate_layer<T>(x, y);
  parallel_for(data.y.nodes() + 1, [&](int j) {
    for (int c = 0; c < data.dimension; ++c) {
      for (int i = 0; i <= data.x.nodes(); ++i) {
        layer.row(c, j)[i] = static_cast<T>(extrapolated_value(data, c, j, i));
      }
    }
  });
  return layer;
}

Model build_three_point(const Keys& keys) {
  const GridData data(keys);
  data.refuse_holes(keys.scheme());
  return {data.info(),
          [data, parameters = read_parameters(keys, data), memoized = node_memoizer(keys)]<class T>(T) {
            const Basis x = three_point_basis(data.x, parameters[0]);
            const Basis y = three_point_basis(data.y, parameters[1]);
            return data.form_of<T>({x, y, *memoized([&] { return extrapolated_net<T>(data, x, y); })});
          }};
}

Parameter strip_key(std::string_view name, std::string_view shape, std::string_view help) {
  Parameter key = tension_key(name, shape, help);
  key.high = 1e6;
  key.slider_low = 0.01;
  key.slider_high = 100;
  return key;
}

std::string why_three_point_is_not_local(std::string_view key, const Value& value) {
  const bool convex = key == "convex" && (value.flag() == nullptr || *value.flag());
  return convex ? "\"convex\" is not local, as it is chosen for whole strips" : "";
}

}  // namespace

SchemeDefinition three_point() {
  return {
      .description =
          {.name = "three-point",
           .help = "A C1 rational surface from the values alone, whose parameters steer its convexity.",
           .parameters = value_keys({
               strip_key("alpha", "[nx-1]", "For each column of patches: more keeps it nearer its chords."),
               strip_key("beta", "[ny-1]", "The same for each row of patches."),
               {.name = "convex",
                .kind = Parameter::Kind::flag,
                .shape = "a list of [x, y]",
                .help =
                    "Chooses alpha and beta: for the largest convex share, or to be convex at these points."},
           })},
      .build = build_three_point,
      .why_not_local = why_three_point_is_not_local};
}

}  // namespace taut::scheme
