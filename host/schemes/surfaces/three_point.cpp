#include "schemes/surfaces/three_point.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "base/parallel.hpp"
#include "schemes/parameters.hpp"
#include "schemes/recipe.hpp"
#include "schemes/surfaces/convex.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

/// `value(node)` gives those that exist.
template <class Get>
double continued(const NodeAxis& axis, int node, Get value) {
  if (const std::optional<int> existing = axis.node_at(node)) {
    return value(*existing);
  }
  const int last = axis.spans();
  const double rise = value(last) - value(last - 1);
  if (last == 1) {
    return value(last) + rise;
  }
  const double h = axis.width(last - 1);
  const double before = axis.width(last - 2);
  const double half_bend = (rise / h - (value(last - 1) - value(last - 2)) / before) / (h + before);
  return value(last) + (rise + 2 * h * h * half_bend);
}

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
Layer<T> continued_net(const GridData& data, const Basis& x, const Basis& y) {
  Layer<T> layer = data.start_layer<T>(x, y);
  parallel_for(data.y.nodes() + 1, [&](int j) {
    for (int c = 0; c < data.dimension; ++c) {
      for (int i = 0; i <= data.x.nodes(); ++i) {
        layer.row(c, j)[i] = static_cast<T>(continued_value(data, c, j, i));
      }
    }
  });
  return layer;
}

Model build_three_point(const Keys& keys) {
  const GridData data(keys);
  data.refuse_holes(keys.scheme());
  return {data.info(),
          [data, parameters = read_parameters(keys, data), reuse = reuse_with_nodes(keys)]<class T>(T) {
            const Basis x = three_point_basis(data.x, parameters[0]);
            const Basis y = three_point_basis(data.y, parameters[1]);
            return data.form_of<T>({x, y, *reuse([&] { return continued_net<T>(data, x, y); })});
          }};
}

Parameter strip_key(std::string_view name, std::string_view shape, std::string_view help) {
  Parameter key = tension_key(name, shape, help);
  key.high = 1e6;
  key.slider_low = 0.01;
  key.slider_high = 100;
  return key;
}

}  // namespace

std::array<std::array<double, 4>, 4> three_point_functions(const NodeAxis& axis, int span, double parameter) {
  const double a = parameter;
  const double next = axis.width(span + 1);
  const double ratio = std::isnan(next) ? 1 : axis.width(span) / next;
  return {{{a, a + 1, 0, 0}, {0, a, a + 2 + ratio, 1}, {0, 0, -ratio, 0}, {a, 2 * a + 1, a + 2, 1}}};
}

double continued_value(const GridData& data, int channel, int row, int column) {
  return continued(data.y, row, [&](int j) {
    return continued(data.x, column, [&](int i) { return data.values(j, i, channel); });
  });
}

Recipe three_point() {
  return {
      {.name = "three-point",
       .help = "A C1 rational surface from the values alone, whose parameters steer its convexity.",
       .parameters = value_keys({
           strip_key("alpha", "[nx-1]", "For each column of patches: more keeps it nearer its chords."),
           strip_key("beta", "[ny-1]", "The same for each row of patches."),
           {.name = "convex",
            .kind = Parameter::Kind::flag,
            .shape = "a list of [x, y]",
            .help = "Chooses alpha and beta: for the largest convex share, or to be convex at these points."},
       })},
      build_three_point};
}

}  // namespace taut::scheme
