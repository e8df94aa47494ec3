// The rational cubic with tension: Casciola and Romani, "Rational Interpolants with Tension Parameters", §2.
#include <cmath>

#include "schemes/parameters.hpp"
#include "schemes/registry.hpp"
#include "schemes/slopes/hermite.hpp"
#include "schemes/splines/curve_form.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

/// Replaces each "auto" by the tension that suits every coordinate.
std::vector<double> choose_tensions(const GridData& data, const NodeGrid& nodes,
                                    std::vector<double> tensions) {
  for (int i = 0; i < data.x.spans(); ++i) {
    const bool automatic = std::isnan(tensions[i]);
    for (int c = 0; automatic && c < data.dimension; ++c) {
      const auto end = [&](int node) {
        return std::pair(nodes(kValue, c, 0, node), data.x.width(i) * nodes(kDx, c, 0, node));
      };
      tensions[i] = std::fmax(tensions[i], auto_tension<double>(end(i), end(i + 1)));
    }
  }
  return tensions;
}

Model build_cubic_curve(const Keys& keys) {
  const GridData data(keys);
  const Tensions tensions = read_curve_tensions(keys, data);
  check_spline_tensions(data, tensions);
  return {data.info(), [data, tensions]<class T>(T) {
            const NodeGrid nodes(data, tensions);
            const std::vector<double> chosen = choose_tensions(data, nodes, tensions.x.row(0));
            Form<T> form = hermite_curve<T>(data, nodes, hermite_basis(data.x, chosen));
            if (std::ranges::min(chosen) >= 1) {
              data.clamp_to_data_range(form);
            }
            return form;
          }};
}

}  // namespace

SchemeDefinition cubic_curve() {
  return {{.name = "cubic-curve",
           .help = "A rational cubic curve with a tension on each interval: C1, or C2 with spline slopes.",
           .curve = true,
           .parameters = curve_keys({or_auto(tension_key(
               "tension", "[n-1]",
               "1 gives cubics; more pulls them straight. \"auto\" keeps each piece's shape."))})},
          build_cubic_curve};
}

}  // namespace taut::scheme
